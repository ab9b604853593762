/** What a sweep tells: its points, how each count grows, and on which lines. */
import { countByLine, type RunAnswer } from "../../language/execute.js";
import type { Run } from "../../language/prepared.js";
import { grouped, type ProblemCode } from "../problem.js";
import { areEnough, type Class, type Fitted, type Growth, growthOf, type Terms } from "./fit.js";
import { fitSum, isNearlyExact, lineOf, type Part, partOf, riseOf } from "./parts.js";

/** Each count of a point, with its name in a table. */
export const MEASURES = {
  own: "own cost",
  setup: "set-up",
  maxDelay: "longest delay",
  space: "space",
  ownSpace: "own space",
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
  readonly warnings: RunAnswer["warnings"];
}

const CAVEAT = "A fit describes these sizes and inputs. It is not a proof.";
const MOST_LINES = 5;
/** Tables are sized by the working base and by powers of two near it, which rise in steps. */
const ROUGHNESS_OF_TABLES = 0.01;

export function measure(N: number, run: Run, answer: RunAnswer): Measured {
  const { instructions, space, ownSpace, spaceAfterFirstOutput, warnings } = answer;
  const { total, setup, own, byLine } = instructions;
  return {
    point: { N, total, setup, own, maxDelay: maxDelayOf(answer), space, ownSpace, spaceAfterFirstOutput },
    byLine,
    roundsByLine: countByLine(run, Math.max),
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

const over = (runs: readonly Measured[], countOf: (run: Measured) => number, roughness?: number): Part =>
  partOf({ sizes: runs.map(({ point }) => point.N), counts: runs.map(countOf), roughness });

/**
 * The counts that include the tables. Some tables keep their size up to `tablesGrowFrom`, and a curve through that
 * bend would look steeper than it is. So smaller sizes are left out or, if too few would be left, must fit exactly.
 */
function fitWithTables(all: readonly Measured[], tablesGrowFrom: number) {
  const past = all.filter(({ point }) => point.N >= tablesGrowFrom);
  const isPast = areEnough(past.map(({ point }) => point.N));
  const [runs, roughness] = isPast ? [past, ROUGHNESS_OF_TABLES] : [all, undefined];
  const trusted = (fitted?: Fitted) => (isPast || isNearlyExact(fitted) ? fitted : undefined);
  const tables = over(runs, ({ point }) => point.space - point.ownSpace, roughness);
  const parts = [{ ...tables, fitted: trusted(tables.fitted) }, over(runs, ({ point }) => point.ownSpace)];
  const space = fitSum(
    over(runs, ({ point }) => point.space, roughness),
    parts,
  );
  return {
    setup: trusted(over(runs, ({ point }) => point.setup, roughness).fitted),
    space: parts[0].fitted ? space : trusted(space),
  };
}

/** For the runs of one program, by rising N. */
export function growthOver(runs: readonly Measured[], delayBound: number | null, tablesGrowFrom: number) {
  const points = runs.map(({ point }) => point);
  const of = (name: Measure) => over(runs, ({ point }) => point[name]);
  const lines = Object.keys(runs.at(-1)?.byLine ?? {})
    .map(Number)
    .map((line) => {
      const [cost, rounds] = (["byLine", "roundsByLine"] as const).map((name) =>
        over(runs, (run) => run[name][line] ?? 0),
      );
      return { line, ...lineOf(cost, rounds) };
    });
  const { setup, space } = fitWithTables(runs, tablesGrowFrom);
  const delays = of("maxDelay");
  const proved = { terms: [{ growth: "1", coefficient: Math.max(0, ...delays.counts) }] } as const;
  const fits: Record<Measure, Fit | null> = {
    own: describe(fitSum(of("own"), lines)),
    setup: describe(setup),
    maxDelay: describe(delayBound === null ? delays.fitted : proved),
    space: describe(space),
    ownSpace: describe(of("ownSpace").fitted),
    spaceAfterFirstOutput: describe(of("spaceAfterFirstOutput").fitted),
  };
  const growth = Object.fromEntries(MEASURE_NAMES.map((name) => [name, growthOf(fits[name])])) as Record<
    Measure,
    Growth
  >;
  return { points, growth, fits, lines: fastestLines(lines, points.at(-1)?.own ?? 0), caveat: CAVEAT };
}
