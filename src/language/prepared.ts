/** What a language gives to the code that runs it. Each front end makes a `Prepared` from a `SourceRequest`. */
import type { Image, RegisterBound } from "../machine/image.js";
import type { Code, Primitive } from "../machine/instructions.js";
import type { RunResult } from "../machine/run.js";
import type { Operation } from "../operations/operation.js";
import type { Limits } from "./limits.js";

export const LANGUAGES = ["script", "listing", "javascript", "textbook"] as const;
export type Language = (typeof LANGUAGES)[number];

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface SourceRequest {
  /** Recognised from the source if it is left out. */
  readonly language?: Language;
  readonly source: string;
  /** A word is below c * N. */
  readonly c?: number;
  /** If given, stored values may also be anything below N^d. */
  readonly d?: number;
  /** The set-up takes O(N^(1/root)), on RAM(+, div, mod). */
  readonly root?: number;
  /** N^power stands for N in every bound, and in the sizes of the tables. */
  readonly power?: number;
  /** Constructed operations, which the source may name like the built-in ones. */
  readonly ops?: readonly Operation[];
  /** The top-level function to call. Its program depends on the types of the `arguments`, never on their values. */
  readonly call?: string;
  readonly arguments?: readonly Json[];
  /** Leaves out the tables that only make it faster. `prepareFor` sets it where they do not fit. */
  readonly savesMemory?: boolean;
  /** For a stepper: gives the image's procedure a `trail`. The code stays the same. */
  readonly namesVariables?: boolean;
  readonly limits?: Partial<Limits>;
}

export interface RunRequest extends Pick<SourceRequest, "arguments" | "limits"> {
  readonly N: number;
  readonly input?: readonly number[];
  /** The budget, set-up included. Left out, the program's own instructions have the limit `defaultInstructions`. */
  readonly maxInstructions?: number;
  /** Adds the whole program and its tape to the answer. */
  readonly program?: boolean;
}

/** Something about a run that is no error, but is likely not what was meant. */
export interface Warning {
  readonly line: number;
  readonly detail: string;
  /** On the one that says why there is no `delayBound`. That matters only to someone who wants one. */
  readonly about?: "delayBound";
}

/** How a run ended, or how far it has come. A host that steps through a program itself can give these too. */
export type Ending = Pick<RunResult, "trap" | "haltedAt" | "output" | "total">;

export type FailureCode =
  "register_bound" | "input_exhausted" | "budget_exceeded" | "undefined" | "not_an_integer" | "thrown";

export interface Cause {
  readonly code: FailureCode;
  /** It continues "On line 3, ". */
  readonly message: string;
  readonly value?: bigint | number;
}

/** The words that a run has output, in the terms of its language. */
export interface Transcript {
  readonly output: string[];
  /** For each output, the position of its last word on the tape. */
  readonly ends: number[];
  /** What the called function returned, as JSON has it. Where that is null or nothing for another value, also as text. */
  readonly returned?: { readonly json: Json | undefined; readonly text?: string };
  /** Given if one of the language's own checks has stopped the run. */
  readonly cause?: Cause;
}

/** The words that the RAM is given to read. */
export interface Tape {
  readonly words: readonly number[];
  /** For each of the request's inputs, the position of its first word. Left out if they are the words. */
  readonly starts?: readonly number[];
  /** The same for its second copy, if the program reads its input by position. */
  readonly records?: readonly number[];
}

/** How a program follows the instructions of another RAM. */
export interface LockStep {
  /** The indexes of instructions of which exactly one is executed for each source instruction, first of its stretch. */
  readonly starts: readonly number[];
  /** The longest stretch, for every N. Null if none is proved, as for a constructed operation with a loop. */
  readonly lag: number | null;
}

/** A program that is ready to run at any N. */
export interface Prepared {
  readonly language: Language;
  /** Back to back from index 0: the set-up's sections, then the user's code. */
  readonly codes: readonly Code[];
  /** The source line of each instruction of the user's code, from the first. */
  readonly lines: ArrayLike<number>;
  readonly c: number;
  readonly d?: number;
  /** Addition alone if left out. */
  readonly primitives?: readonly Primitive[];
  /** A front end that gives one takes N^power for N in the methods below. `prepare` then has them take N. */
  readonly power?: number;
  readonly lockStep?: LockStep;
  /** Absent for a listing that runs as it stands. */
  readonly image?: Image;
  /** What is known of it before it runs. */
  readonly warnings: readonly Warning[];
  /** What its reader should know of the language, as far as this source uses it. */
  readonly notes?: readonly string[];
  /** Its register bound, and the cells that a host must provide. Without `cells`, it takes what there is. */
  memory(N: number): { readonly registers: RegisterBound; readonly cells?: number };
  /** By default the input is the tape. */
  tape?(request: RunRequest): Tape;
  /** How many words the RAM may write, so that the program can give this many outputs. */
  wordsFor(outputs: number): number;
  transcribe(ending: Ending, N: number): Transcript;
  /** If the run ended for want of wider values or more memory: the same program with them, to run again. */
  enlarge?(ending: Ending, N: number): Prepared | undefined;
}

/** A run that has come to its end, by whatever way. */
export interface Run {
  /** The program that ran last. It may have wider values or more memory than the one that was started. */
  readonly prepared: Prepared;
  readonly tape: Tape;
  readonly result: RunResult;
  readonly transcript: Transcript;
}

export interface FrontEnd {
  /** True if a source that names no language is plainly in this one. */
  readonly claims: (request: SourceRequest) => boolean;
  /** True if its inputs may be negative. */
  readonly isSigned?: boolean;
  /** Throws `SourceError` or `LimitExceeded`, and `RangeError` for an option that it cannot take. */
  readonly prepare: (request: SourceRequest) => Prepared;
}

/** For a language in which each word is an output. */
export const wordByWord = (words: readonly number[]): Transcript => ({
  output: words.map(String),
  ends: [...words.keys()],
});

/** The line of the instruction at `at`. Undefined in the set-up. */
export const lineAt = ({ codes, lines }: Pick<Prepared, "codes" | "lines">, at: number): number | undefined =>
  lines[at - codes[codes.length - 1].origin];
