/** From the runs of a sweep to the growth of each count, and of each source line. */
import { certifyDelay } from "../../language/delay.js";
import type { Prepared } from "../../language/prepared.js";
import { type Fit, type LineGrowth, type Measure, MEASURE_NAMES, type Measured, termText } from "./answer.js";
import { type Class, type Growth, GROWTHS, growthOf, type Series, type Terms } from "./fit.js";
import { fitSum, lineOf, type Part, partOf, riseOf, trusted, withTables } from "./parts.js";

const CAVEAT = "A fit describes these sizes and inputs. It is not a proof.";
const MOST_LINES = 5;
/** A fit takes a millisecond, and a listing may have a million lines. */
const FITTED_LINES = 100;
const POWERS: Partial<Record<number, Class>> = { 0.5: "sqrt N", 1: "N", 2: "N^2", 3: "N^3" };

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
  const risesOfClasses = parts.filter(({ fitted }) => fitted).map((part) => riseOf(part));
  const lines = parts.map((part) => {
    const { line, fitted, counts } = part;
    // An unclear line that rises about as a class does is ranked with that class, and not by its noise.
    const near = risesOfClasses.filter((rise) => !fitted && Math.abs(Math.log(riseOf(part) / rise)) < 0.25);
    const rise = near.length > 0 ? Math.max(...near) : riseOf(part);
    return { line, growth: growthOf(fitted), fitted, count: counts.at(-1)!, rise };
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

/** The dearest at the largest N, and those that rose most on the way there. */
function linesWorthFitting(runs: readonly Measured[]): number[] {
  const [before, last] = [runs.at(-2)?.byLine ?? {}, runs.at(-1)?.byLine ?? {}];
  const lines = Object.keys(last).map(Number);
  const first = (by: (line: number) => number) => lines.toSorted((a, b) => by(b) - by(a)).slice(0, FITTED_LINES);
  return [...new Set([...first((line) => last[line]), ...first((line) => last[line] / (before[line] ?? 1))])];
}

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
  const lines = linesWorthFitting(runs).map((line) => {
    const [cost, rounds] = (["byLine", "roundsByLine"] as const).map((name) => over((run) => run[name][line] ?? 0));
    return { line, ...lineOf(cost, rounds) };
  });
  const otherLines = over(({ point, byLine }) =>
    lines.reduce((rest, { line }) => rest - (byLine[line] ?? 0), point.own),
  );
  const expected = expectedOfSetup(runs, prepared);
  const tables = withTables(
    seriesOf(runs, ({ point, ownSpace }) => point.space - ownSpace),
    expected,
  );
  const delays = of("maxDelay");
  const proved = { terms: [{ growth: "1", coefficient: Math.max(0, ...delays.counts) }] } as const;
  const fits: Record<Measure, Fit | null> = {
    own: describe(fitSum(of("own"), [...lines, otherLines])),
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
