/** The options of a sweep, read and checked. */
import { nameOf } from "../../language/advice.js";
import type { Limits } from "../limits.js";
import { readNumber } from "../operands.js";
import { grouped, Problem, quote } from "../problem.js";
import { readRunRequest, type RunJob, type RunRequest } from "../requests.js";
import { LARGEST_N } from "../settings.js";

type PerRun = "N" | "input" | "arguments" | "program";

export type ScaleRequest = Omit<RunRequest, PerRun> & {
  readonly sizes?: readonly unknown[];
  readonly generate?: string;
  readonly seed?: unknown;
};

export interface ScaleJob {
  /** Its N is the largest of the sizes, or else the first of those that double. */
  readonly run: RunJob;
  /** Rising. Left out, N doubles until the budget is spent. */
  readonly sizes?: readonly number[];
  readonly generate: string;
  readonly seed: number;
  /** For all the runs together, their set-ups included. */
  readonly budget: number;
}

const FIRST_SIZE = 16;
const MOST_SIZES = 64;

const refusal = (parameter: string, complaint: string) =>
  new Problem("invalid_request", `${nameOf(parameter)} ${complaint}.`, { parameter });

function readSizes(typed: readonly unknown[], limits: Limits): number[] {
  if (!Array.isArray(typed) || typed.length === 0 || typed.length > MOST_SIZES) {
    throw refusal("sizes", `must be a list of 1 to ${MOST_SIZES} values of N`);
  }
  const sizes = typed.map((size) => readNumber("sizes", size, limits.operandLength, "invalid_request"));
  const wrong = sizes.find((N) => N < 2 || N > LARGEST_N);
  if (wrong !== undefined)
    throw refusal("sizes", `must be from 2 to ${grouped(LARGEST_N)}, but has ${quote(`${wrong}`)}`);
  return [...new Set(sizes.map(Number))].sort((a, b) => a - b);
}

export function readScaleRequest(request: ScaleRequest, limits: Limits): ScaleJob {
  const { sizes: typedSizes, generate = "", seed: typedSeed = 1, ...rest } = request;
  if (typeof generate !== "string") throw refusal("generate", 'must be a text such as "array(N)"');
  const seed = readNumber("seed", typedSeed, limits.operandLength, "invalid_request");
  if (seed >= 2 ** 32) throw refusal("seed", "must be below 2^32");
  const sizes = typedSizes === undefined ? undefined : readSizes(typedSizes, limits);
  const run = readRunRequest({ ...rest, N: undefined }, { N: sizes?.at(-1) ?? FIRST_SIZE }, limits);
  // A sweep that doubles spends all that it has. Sizes that were asked for get at least what one run would.
  const usual = Math.max(limits.scaleInstructions, sizes ? limits.defaultInstructions : 0);
  return {
    run,
    sizes,
    generate,
    seed: Number(seed),
    budget: run.maxInstructions ?? Math.min(usual, limits.maxInstructions),
  };
}
