/** Fits that draw on what a count is made of, where its figures alone would mislead. */
import {
  areEnough,
  CLASS_NAMES,
  CLASSES,
  EXACT,
  fit,
  fitAs,
  fitBelow,
  type Fitted,
  type Growth,
  growthOf,
  type Series,
  type Terms,
  valueAt,
} from "./fit.js";

/** A series with its own fit. */
export interface Part extends Series {
  readonly fitted: Fitted | undefined;
}

/** Relative errors that chance does not give: the first not to a curve of another class, the second to no other curve. */
const TIGHT = 0.01;
const NEARLY_EXACT = 0.0005;
const TABLE_SIZES = 5;

const isTight = ({ fitted }: Part): boolean => fitted !== undefined && fitted.error <= TIGHT;
const isExact = ({ fitted }: Part): boolean => fitted !== undefined && fitted.error <= EXACT;
const isNearlyExact = (fitted?: Fitted): boolean => fitted !== undefined && fitted.error <= NEARLY_EXACT;

export const partOf = (series: Series): Part => ({ ...series, fitted: fit(series) });

/**
 * A line's cost lies between its `rounds`, the count of its most executed instruction, and a constant times that. So
 * they have one class, and the rounds show it better: an operation may take a shorter way while its operands are small.
 */
export function lineOf(cost: Part, rounds: Part): Part {
  const growth = growthOf(rounds.fitted);
  if (growth === "unclear" || !isTight(rounds) || isExact(cost)) return cost;
  const throughLast = { growth, coefficient: cost.counts.at(-1)! / CLASSES[growth](cost.sizes.at(-1)!) };
  return { ...cost, fitted: { terms: fitAs(cost, growth)?.terms ?? [throughLast], error: rounds.fitted!.error } };
}

/**
 * For a count that includes the tables. They are sized by the working base, which stays at its least value up to some
 * N and then rises in steps, and a free fit would take that bend for a faster growth. So the class that they are built
 * to have is tried first, on the largest sizes, and another is believed only if it fits all but exactly.
 */
export function withTables(series: Series, expected: Growth): Part {
  const { sizes, counts } = series;
  const largest = { sizes: sizes.slice(-TABLE_SIZES), counts: counts.slice(-TABLE_SIZES) };
  const terms = expected !== "unclear" && areEnough(sizes) ? fitAs(largest, expected)?.terms : undefined;
  const [before, last] = sizes.slice(-2);
  const gain = (curve: Terms) => valueAt(curve, last) - valueAt(curve, before);
  if (terms && gain([terms[0]]) > gain(terms) / 2) return { ...series, fitted: { terms, error: TIGHT } };
  const fitted = fit(series);
  return { ...series, fitted: isNearlyExact(fitted) ? fitted : undefined };
}

/** Takes a part's fit on trust, for a sum that cannot speak for it. */
export const trusted = (part: Part): Part => ({ ...part, fitted: part.fitted && { ...part.fitted, error: TIGHT } });

/** How many times larger it became over the last sizes. Those of one class count as equal, whatever their noise. */
export function riseOf({ sizes, counts, fitted }: Part, growth = growthOf(fitted)): number {
  const [from, to] = [Math.max(0, sizes.length - 3), sizes.length - 1];
  if (growth === "unclear") return counts[to] / Math.max(1, counts[from]);
  return CLASSES[growth](sizes[to]) / CLASSES[growth](sizes[from]);
}

/**
 * A sum grows as its fastest part does, and a part may show clearly what the others drown. So the parts that fit
 * tightly set the least class. The sum's own fit speaks for the rest, unless a large one of those outgrows it.
 */
export function fitSum(sum: Part, parts: readonly Part[]): Fitted | undefined {
  const shareOf = ({ counts }: Series) => counts.at(-1)! / sum.counts.at(-1)!;
  const loose = parts.filter((part) => !isTight(part) && shareOf(part) >= 0.01);
  const claims = [...parts.filter(isTight), ...(loose.length > 0 ? [sum] : [])].map(({ fitted }) => growthOf(fitted));
  const growth = CLASS_NAMES.findLast((name) => claims.includes(name));
  if (growth === undefined) return sum.fitted;
  const isOutgrown = (leastShare: number, factor: number) =>
    loose.some((part) => shareOf(part) >= leastShare && riseOf(part) > factor * riseOf(sum, growth));
  const agrees = growth === growthOf(sum.fitted);
  if (agrees ? isOutgrown(0.1, 1.4) : isOutgrown(0, 1)) return undefined;
  const leaders = parts.filter(({ fitted }) => growthOf(fitted) === growth);
  if (agrees && (isExact(sum) || loose.length > 0 || leaders.length === 0)) return sum.fitted;
  // A part that keeps up, but has no fit of its own, would be missing from the leading term.
  if (loose.some((part) => !part.fitted && riseOf(part) > 0.9 * riseOf(sum, growth))) return fitAs(sum, growth);
  const coefficient = leaders.reduce((total, { fitted }) => total + fitted!.terms[0].coefficient, 0);
  return { terms: fitBelow(sum, { growth, coefficient }), error: TIGHT };
}
