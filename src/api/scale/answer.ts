/** What a sweep tells: its points, how each count grows, and on which lines. */
import { countByLine, type RunAnswer } from "../../language/execute.js";
import { FRONT_ENDS } from "../../language/prepare.js";
import type { Run, RunRequest } from "../../language/prepared.js";
import { grouped, type ProblemCode } from "../problem.js";
import type { Class, Growth, Terms } from "./fit.js";

/** Each count of a point, with its name in a table. */
export const MEASURES = {
  own: "own cost",
  setup: "set-up",
  maxDelay: "longest delay",
  space: "space",
  spaceAfterFirstOutput: "space after the first output",
} as const;

export type Measure = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

/** `maxDelay` is the longest delay after the first output, the final one included, and 0 without an output. */
export type Point = Readonly<Record<"N" | "total" | Measure, number>>;

export interface Fit {
  /** The curve is their sum. Logarithms are to base 2. */
  readonly terms: Terms;
  /** The same to three digits, as in "41 N log2 N - 12.5 N + 300". */
  readonly formula: string;
}

export interface LineGrowth {
  readonly line: number;
  readonly growth: Growth;
  readonly fit: Fit | null;
  /** At the largest N. */
  readonly count: number;
}

/** Why a sweep that doubles went no further. */
export interface Stop {
  readonly N: number;
  readonly code: ProblemCode;
  readonly detail: string;
  readonly line?: number;
}

export interface ScaleAnswer extends Pick<RunAnswer, "language" | "delayBound" | "warnings" | "notes"> {
  readonly points: Point[];
  readonly growth: Record<Measure, Growth>;
  /** Null where the growth is unclear. */
  readonly fits: Record<Measure, Fit | null>;
  /** The lines whose cost grows fastest, and of equally fast ones the dearest first. */
  readonly lines: LineGrowth[];
  /** Executed by the whole sweep. */
  readonly instructions: number;
  readonly stopped?: Stop;
  readonly caveat: string;
}

/** What is kept of one run. */
export interface Measured {
  readonly point: Point;
  readonly byLine: RunAnswer["instructions"]["byLine"];
  /** The count of each line's most executed instruction. */
  readonly roundsByLine: Record<number, number>;
  /** The cells that the set-up had not written. */
  readonly ownSpace: number;
  /** The words of the tape that the set-up read. */
  readonly argumentWords: number;
  readonly warnings: RunAnswer["warnings"];
}

export function measure({ N, arguments: given }: RunRequest, run: Run, answer: RunAnswer): Measured {
  const { instructions, space, spaceAfterFirstOutput, warnings } = answer;
  const { total, setup, own, byLine } = instructions;
  return {
    point: { N, total, setup, own, maxDelay: maxDelayOf(answer), space, spaceAfterFirstOutput },
    byLine,
    roundsByLine: countByLine(run, Math.max),
    ownSpace: run.result.ownSpace,
    argumentWords: given ? run.tape.words.length : 0,
    warnings,
  };
}

export const maxDelayOf = ({ delays, finalDelay }: RunAnswer): number =>
  delays.reduce((most, delay, at) => Math.max(most, at === 0 ? finalDelay : delay), 0);

export function describeDelayBound(answer: Pick<RunAnswer, "language" | "delayBound" | "warnings">): string {
  const { language, delayBound, warnings } = answer;
  // Wider values are run by another program, which has a bound of its own.
  const inputs = FRONT_ENDS[language].isSigned ? "every input that needs no wider values" : "input";
  if (delayBound !== null) return `The delay is at most ${grouped(delayBound)}, for every N and ${inputs}.`;
  return warnings.find(({ about }) => about === "delayBound")?.detail ?? "";
}

/** A term without its sign, as in "41 N log2 N". */
export function termText({ growth, coefficient }: Terms[number]): string {
  const size = Number(Math.abs(coefficient).toPrecision(3));
  const number = size >= 1000 ? grouped(BigInt(size)) : String(size);
  const factor: Partial<Record<Class, string>> = { "1": "", "log N": "log2 N", "N log N": "N log2 N" };
  return `${number} ${factor[growth] ?? growth}`.trimEnd();
}
