/** Fits that draw on what a count is made of, where its figures alone would mislead. */
import { CLASS_NAMES, CLASSES, EXACT, fit, fitAs, fitBelow, type Fitted, growthOf, type Series } from "./fit.js";

/** A series with its own fit. */
export interface Part extends Series {
  readonly fitted: Fitted | undefined;
}

/** Relative errors that chance does not give: the first not to a curve of another class, the second to no other curve. */
const TIGHT = 0.01;
const NEARLY_EXACT = 0.0005;

const isTight = ({ fitted, roughness = 0 }: Part): boolean => fitted !== undefined && fitted.error <= TIGHT + roughness;
const isExact = ({ fitted }: Part): boolean => fitted !== undefined && fitted.error <= EXACT;
export const isNearlyExact = (fitted?: Fitted): boolean => fitted !== undefined && fitted.error <= NEARLY_EXACT;

export const partOf = (series: Series): Part => ({ ...series, fitted: fit(series) });

/**
 * A line's cost lies between its `rounds`, the count of its most executed instruction, and a constant times that. So
 * they have one class, and the rounds show it better: an operation may take a shorter way while its operands are small.
 */
export function lineOf(cost: Part, rounds: Part): Part {
  const growth = growthOf(rounds.fitted);
  if (growth === "unclear" || !isTight(rounds) || isExact(cost)) return cost;
  return { ...cost, fitted: { terms: fitAs(cost, growth), error: rounds.fitted!.error } };
}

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
  const coefficient = leaders.reduce((total, { fitted }) => total + fitted!.terms[0].coefficient, 0);
  return { terms: fitBelow(sum, { growth, coefficient }), error: TIGHT };
}
