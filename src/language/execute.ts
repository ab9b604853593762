/** Runs a user's program from its source to its counts. */
import { type OpcodeCounts, unpack } from "../machine/instructions.js";
import type { Program } from "../machine/program.js";
import { finish, runInSlices, type RunResult, type RunSoFar } from "../machine/run.js";
import { certifyDelay } from "./delay.js";
import { failureOf } from "./failure.js";
import { prepareFor, runOptionsFor, tapeFor } from "./prepare.js";
import {
  type Json,
  type Language,
  lineAt,
  type Prepared,
  type Run,
  type RunRequest,
  type SourceRequest,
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
    /** The user's code alone: `total - setup`. */
    readonly own: number;
    readonly total: number;
    /** The preprocessing in front of the user's code. */
    readonly setup: number;
    /** For a listing or a textbook program: its instructions that were executed, each counted 1. */
    readonly source?: number;
    readonly byOpcode: OpcodeCounts;
    /** By source line, without the zeros. They add up to `own`. */
    readonly byLine: Record<number, number>;
  };
  /** With `instructions.source`: the most instructions that one of those can take, for any N. */
  readonly lag?: number | null;
  /** How many of the input's numbers were read, each counted once. */
  readonly cellsRead: number;
  /** `delays[i]` counts from the previous output, or the start, through output i. */
  readonly delays: number[];
  /** From the last output, or the start, through the end. With `delays` it adds up to the total. */
  readonly finalDelay: number;
  /** No delay after the first output, nor `finalDelay`, is longer, for any N and input. */
  readonly delayBound: number | null;
  /** The distinct registers written, the set-up's too. */
  readonly space: number;
  /** Those that were first written after the first output had begun. */
  readonly spaceAfterFirstOutput: number;
  readonly warnings: Warning[];
  /** What to know of the language, such as how a script's `/` rounds. */
  readonly notes?: readonly string[];
  readonly program?: Program;
  /** The words that the RAM wrote, and its input up to the last word read. With the program, another RAM can repeat the run. */
  readonly tape?: { readonly input: readonly number[]; readonly output: readonly number[] };
}

export function programOf(prepared: Prepared, N: number): Program {
  const { language: op, codes, d = 1, primitives = ["Add"] as const, image } = prepared;
  const { registers } = prepared.memory(N);
  const entry = image?.entry ?? 0;
  return { op, operands: [], d, primitives, registers, entry, code: codes.flatMap(unpack) };
}

/** On the line where the run ended. A program that takes its input as an array is meant to leave some unread. */
function unreadInput({ prepared, tape, result: { input: use, haltedAt } }: Run, { input = [] }: RunRequest): Warning[] {
  const wordsRead = use.isRead.length;
  const read = tape.starts?.filter((start) => start < wordsRead).length ?? wordsRead;
  if (read >= input.length || use.isIndexed) return [];
  const line = haltedAt === null ? prepared.lines[prepared.lines.length - 1] : lineAt(prepared, haltedAt);
  const detail = `The run ended with input left unread: it read ${read} of ${input.length} words, and the next is ${input[read]}.`;
  return [{ line: line ?? 1, detail }];
}

function cellsRead({ tape: { starts, records }, result }: Run): number {
  const { isRead } = result.input;
  if (!starts) return isRead.reduce((sum, bit) => sum + bit, 0);
  return starts.filter((start, at) => isRead[start] || (records && isRead[records[at]])).length;
}

/** How far the present attempt at a run has come. It holds until the run is taken further. */
export interface Progress extends Omit<RunSoFar, "result"> {
  /** The run as it would be if its budget ran out here. */
  readonly soFar: () => Run;
}

/** Runs the program once, whether or not it outgrows what it has. Yields after at most `slice` instructions. */
export function* attempt(prepared: Prepared, request: RunRequest, slice?: number): Generator<Progress, Run, void> {
  const tape = tapeFor(prepared, request);
  const runOf = (result: RunResult) => ({ prepared, tape, result, transcript: prepared.transcribe(result, request.N) });
  for (const slices = runInSlices(prepared.codes, runOptionsFor(prepared, request, tape), slice); ;) {
    const { done, value } = slices.next();
    if (done) return runOf(value);
    yield {
      total: value.total,
      setup: value.setup,
      wordsOutput: value.wordsOutput,
      soFar: () => runOf(value.result()),
    };
  }
}

/** Runs the program, and again with more room for as long as it outgrows what it has. To cancel, stop calling `next`. */
export function* runToTheEnd(first: Prepared, request: RunRequest, slice?: number): Generator<Progress, Run, void> {
  for (let prepared = first; ;) {
    const run = yield* attempt(prepared, request, slice);
    const enlarged = prepared.enlarge?.(run.result, request.N);
    if (!enlarged) return run;
    prepared = enlarged;
  }
}

/** Throws the failure that the run amounts to, if any. */
export function answerOf(run: Run, request: RunRequest): RunAnswer {
  const failure = failureOf(run, request);
  if (failure) throw failure;
  return answerSoFar(run, request);
}

/** Combines the counts of each source line's instructions. A line that did not run is left out. */
export function countByLine({ prepared: { codes, lines }, result }: Run, combine: (a: number, b: number) => number) {
  const byLine: Record<number, number> = {};
  result.byInstruction.subarray(codes[codes.length - 1].origin).forEach((count, at) => {
    if (count > 0) byLine[lines[at]] = combine(byLine[lines[at]] ?? 0, count);
  });
  return byLine;
}

/** The outputs and counts of a run, however it ended. */
export function answerSoFar(run: Run, request: RunRequest): RunAnswer {
  const { prepared, tape, result, transcript } = run;
  const { language, lockStep } = prepared;
  const { output, ends, returned } = transcript;
  const { total, setup, byOpcode, space } = result;
  const byLine = countByLine(run, (sum, count) => sum + count);
  const delays = ends.map((end, at) =>
    result.delays.slice(at === 0 ? 0 : ends[at - 1] + 1, end + 1).reduce((sum, delay) => sum + delay),
  );
  const source = lockStep?.starts.reduce((sum, start) => sum + result.byInstruction[start], 0);
  const { delayBound, warnings } = certifyDelay(prepared);
  return {
    language,
    output,
    ...(returned?.json !== undefined && { result: returned.json }),
    ...(returned?.text !== undefined && { resultText: returned.text }),
    instructions: { own: total - setup, setup, total, ...(lockStep && { source }), byOpcode, byLine },
    ...(lockStep && { lag: lockStep.lag }),
    cellsRead: cellsRead(run),
    delays,
    finalDelay: delays.reduce((rest, delay) => rest - delay, total),
    delayBound,
    space,
    spaceAfterFirstOutput: output.length > 0 ? result.spaceAfterFirstOutput : 0,
    warnings: [...prepared.warnings, ...unreadInput(run, request), ...warnings],
    ...(prepared.notes?.length && { notes: prepared.notes }),
    ...(request.program && {
      program: programOf(prepared, request.N),
      tape: { input: tape.words.slice(0, result.input.isRead.length), output: result.output },
    }),
  };
}

/** `runToTheEnd`, then `answerOf`. */
export function* runPrepared(
  prepared: Prepared,
  request: RunRequest,
  slice?: number,
): Generator<Progress, RunAnswer, void> {
  return answerOf(yield* runToTheEnd(prepared, request, slice), request);
}

/** Throws `SourceError`, `LimitExceeded` or `RunFailure`, and `RangeError` for a setting that makes no sense. */
export const execute = (request: ExecuteRequest): RunAnswer => finish(runPrepared(prepareFor(request), request));
