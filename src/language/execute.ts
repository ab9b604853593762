/** Runs a script or a listing from its source to its counts. */
import { type OpcodeCounts, unpack } from "../machine/instructions.js";
import type { Program } from "../machine/program.js";
import { runInSlices, type RunResult } from "../machine/run.js";
import { failureOf } from "./failure.js";
import { withDefaults } from "./limits.js";
import { prepare, type Prepared, registersOf, runOptionsFor, type RunRequest, type SourceRequest } from "./prepare.js";

export { RunFailure } from "./failure.js";
export { LimitExceeded } from "./limits.js";

export type ExecuteRequest = SourceRequest & RunRequest;

/** Something about a run that is no error, but is likely not what was meant. */
export interface Warning {
  readonly line: number;
  readonly detail: string;
}

export interface RunAnswer {
  readonly output: string[];
  readonly instructions: {
    readonly total: number;
    /** The preprocessing in front of a script. */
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
  readonly program?: Program;
}

function programOf(prepared: Prepared, N: number): Program {
  const { codes, d = 1, image } = prepared;
  const [op, entry, registers] = [image ? "script" : "listing", image?.entry ?? 0, registersOf(prepared, N)];
  return { op, operands: [], d, primitives: ["Add"], registers, entry, code: codes.flatMap(unpack) };
}

/** On the line where the run ended. */
function unreadInput(
  { codes, lines }: Prepared,
  { input = [] }: RunRequest,
  { byOpcode, haltedAt }: RunResult,
): Warning[] {
  const read = byOpcode.Input ?? 0;
  if (read >= input.length) return [];
  const at = haltedAt === null ? lines.length - 1 : haltedAt - codes[codes.length - 1].origin;
  const detail = `The run ended with input left unread: it read ${read} of ${input.length} words, and the next is ${input[read]}.`;
  return [{ line: lines[at] ?? 1, detail }];
}

/** Yields the count so far after at most `slice` instructions. To cancel, stop calling `next`. */
export function* runPrepared(
  prepared: Prepared,
  request: RunRequest,
  slice?: number,
): Generator<number, RunAnswer, void> {
  const { codes, lines } = prepared;
  const result = yield* runInSlices(codes, runOptionsFor(prepared, request), slice);
  const failure = failureOf(prepared, request.N, result, withDefaults(request.limits));
  if (failure) throw failure;
  const { output, total, setup, byOpcode, byInstruction, delays, space } = result;
  const byLine: Record<number, number> = {};
  byInstruction.subarray(codes[codes.length - 1].origin).forEach((count, at) => {
    if (count > 0) byLine[lines[at]] = (byLine[lines[at]] ?? 0) + count;
  });
  const instructions = { total, setup, byOpcode, byLine };
  const warnings = unreadInput(prepared, request, result);
  const answer = { output: output.map(String), instructions, delays, space, warnings };
  return request.program ? { ...answer, program: programOf(prepared, request.N) } : answer;
}

/** Throws `SourceError`, `LimitExceeded` or `RunFailure`, and `RangeError` for a setting that makes no sense. */
export function execute(request: ExecuteRequest): RunAnswer {
  const slices = runPrepared(prepare(request), request);
  for (;;) {
    const next = slices.next();
    if (next.done) return next.value;
  }
}
