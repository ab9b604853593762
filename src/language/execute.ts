/** Runs a user's program from its source to its counts. */
import { type OpcodeCounts, unpack } from "../machine/instructions.js";
import type { Program } from "../machine/program.js";
import { runInSlices, type RunResult } from "../machine/run.js";
import { failureOf } from "./failure.js";
import { withDefaults } from "./limits.js";
import { prepareFor, runOptionsFor, tapeFor } from "./prepare.js";
import {
  type Json,
  type Language,
  lineAt,
  type Prepared,
  type RunRequest,
  type SourceRequest,
  type Tape,
  type Transcript,
  type Warning,
} from "./prepared.js";

export { RunFailure } from "./failure.js";
export { LimitExceeded } from "./limits.js";

export type ExecuteRequest = SourceRequest & RunRequest;

export interface RunAnswer {
  readonly language: Language;
  readonly output: string[];
  /** What the called function returned, as `JSON.stringify` has it. */
  readonly result?: Json;
  /** The same as `console.log` shows it, if JSON cannot: "undefined", "Infinity" or "-Infinity". */
  readonly resultText?: string;
  readonly instructions: {
    readonly total: number;
    /** The preprocessing in front of the user's code. */
    readonly setup: number;
    readonly byOpcode: OpcodeCounts;
    /** By source line, without the zeros. They add up to `total - setup`. */
    readonly byLine: Record<number, number>;
  };
  /** `delays[i]` counts from the previous output, or the start, through output i. */
  readonly delays: number[];
  /** The distinct registers written, the set-up's too. */
  readonly space: number;
  readonly warnings: Warning[];
  /** What to know of the language, such as how a script's `/` rounds. */
  readonly notes?: readonly string[];
  readonly program?: Program;
  /** The words that the RAM read and wrote. With the program, another RAM can repeat the run. */
  readonly tape?: { readonly input: readonly number[]; readonly output: readonly number[] };
}

/** A run that has come to its end, by whatever way. */
export interface Run {
  /** The program that ran last. It may have wider values or more memory than the one that was started. */
  readonly prepared: Prepared;
  readonly tape: Tape;
  readonly result: RunResult;
  readonly transcript: Transcript;
}

export function programOf(prepared: Prepared, N: number): Program {
  const { language: op, codes, d = 1, image } = prepared;
  const { registers } = prepared.memory(N);
  const { primitives = ["Add"] as const, entry = 0 } = image ?? {};
  return { op, operands: [], d, primitives, registers, entry, code: codes.flatMap(unpack) };
}

/** On the line where the run ended. */
function unreadInput({ prepared, tape, result: { byOpcode, haltedAt } }: Run, { input = [] }: RunRequest): Warning[] {
  const wordsRead = byOpcode.Input ?? 0;
  const read = tape.starts?.filter((start) => start < wordsRead).length ?? wordsRead;
  if (read >= input.length) return [];
  const line = haltedAt === null ? prepared.lines[prepared.lines.length - 1] : lineAt(prepared, haltedAt);
  const detail = `The run ended with input left unread: it read ${read} of ${input.length} words, and the next is ${input[read]}.`;
  return [{ line: line ?? 1, detail }];
}

/**
 * Runs the program, and again with more room for as long as it outgrows what it has. Yields the count of the present
 * attempt after at most `slice` instructions. To cancel, stop calling `next`.
 */
export function* runToTheEnd(first: Prepared, request: RunRequest, slice?: number): Generator<number, Run, void> {
  for (let prepared = first; ;) {
    const tape = tapeFor(prepared, request);
    const result = yield* runInSlices(prepared.codes, runOptionsFor(prepared, request, tape), slice);
    const enlarged = prepared.enlarge?.(result, request.N);
    if (!enlarged) return { prepared, tape, result, transcript: prepared.transcribe(result, request.N) };
    prepared = enlarged;
  }
}

/** Throws the failure that the run amounts to, if any. */
export function answerOf(run: Run, request: RunRequest): RunAnswer {
  const { prepared, tape, result, transcript } = run;
  const failure = failureOf(prepared, request.N, result, transcript, withDefaults(request.limits));
  if (failure) throw failure;
  const { language, codes, lines } = prepared;
  const { output, ends, returned } = transcript;
  const { total, setup, byOpcode, byInstruction, space } = result;
  const byLine: Record<number, number> = {};
  byInstruction.subarray(codes[codes.length - 1].origin).forEach((count, at) => {
    if (count > 0) byLine[lines[at]] = (byLine[lines[at]] ?? 0) + count;
  });
  const delays = ends.map((end, at) =>
    result.delays.slice(at === 0 ? 0 : ends[at - 1] + 1, end + 1).reduce((sum, delay) => sum + delay),
  );
  return {
    language,
    output,
    ...(returned?.json !== undefined && { result: returned.json }),
    ...(returned?.text !== undefined && { resultText: returned.text }),
    instructions: { total, setup, byOpcode, byLine },
    delays,
    space,
    warnings: [...prepared.warnings, ...unreadInput(run, request)],
    ...(prepared.notes?.length && { notes: prepared.notes }),
    ...(request.program && {
      program: programOf(prepared, request.N),
      tape: { input: tape.words.slice(0, byOpcode.Input ?? 0), output: result.output },
    }),
  };
}

/** `runToTheEnd`, then `answerOf`. */
export function* runPrepared(
  prepared: Prepared,
  request: RunRequest,
  slice?: number,
): Generator<number, RunAnswer, void> {
  return answerOf(yield* runToTheEnd(prepared, request, slice), request);
}

/** Throws `SourceError`, `LimitExceeded` or `RunFailure`, and `RangeError` for a setting that makes no sense. */
export function execute(request: ExecuteRequest): RunAnswer {
  const slices = runPrepared(prepareFor(request), request);
  for (;;) {
    const next = slices.next();
    if (next.done) return next.value;
  }
}
