/** What a sweep tells: its points, how each count grows, and on which lines. */
import { certifyDelay } from "../../language/delay.js";
import { countByLine, type RunAnswer } from "../../language/execute.js";
import type { Prepared, Run, RunRequest } from "../../language/prepared.js";
import { grouped, type ProblemCode } from "../problem.js";
import { type Class, type Growth, GROWTHS, growthOf, type Series, type Terms } from "./fit.js";
import { fitSum, lineOf, type Part, partOf, riseOf, trusted, withTables } from "./parts.js";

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

const CAVEAT = "A fit describes these sizes and inputs. It is not a proof.";
const MOST_LINES = 5;
const POWERS: Partial<Record<number, Class>> = { 0.5: "sqrt N", 1: "N", 2: "N^2", 3: "N^3" };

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

/** A term without its sign, as in "41 N log2 N". */
export function termText({ growth, coefficient }: Terms[number]): string {
  const size = Number(Math.abs(coefficient).toPrecision(3));
  const number = size >= 1000 ? grouped(BigInt(size)) : String(size);
  const factor: Partial<Record<Class, string>> = { "1": "", "log N": "log2 N", "N log N": "N log2 N" };
  return `${number} ${factor[growth] ?? growth}`.trimEnd();
}

function describe(fitted: { readonly terms: Terms } | undefined): Fit | null {
  if (!fitted) return null;
  const { terms } = fitted;
  const [leading, ...rest] = terms;
  const shown = rest.filter(({ growth, coefficient }) => Math.abs(coefficient) >= (growth === "1" ? 0.5 : 1e-6));
  const formula =
    termText(leading) + shown.map((term) => ` ${term.coefficient < 0 ? "-" : "+"} ${termText(term)}`).join("");
  return { terms, formula };
}

type LinePart = Part & { readonly line: number };

function fastestLines(parts: readonly LinePart[], own: number): LineGrowth[] {
  const lines = parts.map((part) => {
    const { line, fitted, counts } = part;
    return { line, growth: growthOf(fitted), fitted, count: counts.at(-1)!, rise: riseOf(part) };
  });
  return lines
    .filter(({ fitted, count, rise }) => rise > 1 && (fitted || count >= own / 100))
    .sort((a, b) => b.rise - a.rise || b.count - a.count)
    .slice(0, MOST_LINES)
    .map(({ line, growth, fitted, count }) => ({ line, growth, fit: describe(fitted), count }));
}

const seriesOf = (runs: readonly Measured[], countOf: (run: Measured) => number): Series => ({
  sizes: runs.map(({ point }) => point.N),
  counts: runs.map(countOf),
});

/** The set-up builds tables of N^(power/root) cells, and reads the arguments. */
function expectedOfSetup(runs: readonly Measured[], { power = 1, image }: Prepared): Growth {
  const read = growthOf(partOf(seriesOf(runs, ({ argumentWords }) => argumentWords)).fitted);
  const tables = POWERS[power / (image?.root ?? 1)] ?? "unclear";
  return GROWTHS.findLast((growth) => growth === read || growth === tables)!;
}

/** For the runs of one program, by rising N. */
export function growthOver(runs: readonly Measured[], prepared: Prepared) {
  const { delayBound } = certifyDelay(prepared);
  const points = runs.map(({ point }) => point);
  const over = (countOf: (run: Measured) => number) => partOf(seriesOf(runs, countOf));
  const of = (name: Measure) => over(({ point }) => point[name]);
  const lines = Object.keys(runs.at(-1)?.byLine ?? {})
    .map(Number)
    .map((line) => {
      const [cost, rounds] = (["byLine", "roundsByLine"] as const).map((name) => over((run) => run[name][line] ?? 0));
      return { line, ...lineOf(cost, rounds) };
    });
  const expected = expectedOfSetup(runs, prepared);
  const tables = withTables(
    seriesOf(runs, ({ point, ownSpace }) => point.space - ownSpace),
    expected,
  );
  const delays = of("maxDelay");
  const proved = { terms: [{ growth: "1", coefficient: Math.max(0, ...delays.counts) }] } as const;
  const fits: Record<Measure, Fit | null> = {
    own: describe(fitSum(of("own"), lines)),
    setup: describe(withTables(of("setup"), expected).fitted),
    maxDelay: describe(delayBound === null ? delays.fitted : proved),
    space: describe(fitSum(withTables(of("space"), expected), [tables, trusted(over(({ ownSpace }) => ownSpace))])),
    spaceAfterFirstOutput: describe(of("spaceAfterFirstOutput").fitted),
  };
  const growth = Object.fromEntries(MEASURE_NAMES.map((name) => [name, growthOf(fits[name])])) as Record<
    Measure,
    Growth
  >;
  return { points, growth, fits, lines: fastestLines(lines, points.at(-1)?.own ?? 0), delayBound, caveat: CAVEAT };
}
