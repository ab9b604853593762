/** From bounds in the working base B to lines perN * N + fixed that hold for every N. */
import {
  type Footprint,
  type Growth,
  growthAt,
  type GrowthTerm,
  type Image,
  type Line,
  type TableSection,
} from "../machine/image.js";
import { collectTerms } from "./growth.js";

/** The base at N = 2^20, where a line is made to be tight. */
const TIGHT_AT_BASE = 1024;
/** Past this many, bases are searched in runs whose length is this fraction of the base. */
const BASES_SEARCHED_SINGLY = 1024;

/**
 * The base from which a term that is O(B^2) no longer rises relative to B^2.
 * The derivative of B^(power - 2) (log2(B) + 1)^logPower has the sign of logPower - (2 - power) (ln B + ln 2).
 */
const fallsFrom = ({ power, logPower }: GrowthTerm): number =>
  logPower > 0 ? Math.exp(logPower / (2 - power)) / 2 : 0;

const linearPart = (terms: Growth): number =>
  terms.reduce((sum, { coefficient, power }) => sum + (power === 2 ? coefficient : 0), 0);

/** The rise for each unit of N = B^2. A term that still gains on B^2 at the tight base is taken where it stops. */
function slopeOf({ terms, leastBase }: Footprint): number {
  const slope = terms.reduce((sum, term) => {
    const base = Math.max(TIGHT_AT_BASE, leastBase, fallsFrom(term));
    const perBase = (growthAt([term], base) / base) * (term.power + term.logPower / Math.log(2 * base));
    return sum + perBase / (2 * base);
  }, 0);
  // B^2 is above N by up to 4B, which only a steeper line makes up for.
  return terms.some(({ power }) => power > 0) ? Math.max(slope, linearPart(terms) + 1) : slope;
}

/**
 * The line of that slope above the terms. A base B above the least one is used only for N > (B - 2)^(2 root).
 * Once every term falls relative to B^2 and the slope alone covers their sum, it does so for every larger base.
 */
function lineAbove({ terms, leastBase }: Footprint, perN: number, root: number): Line {
  if (terms.every(({ power, logPower }) => power + logPower === 0)) return { perN, fixed: growthAt(terms, leastBase) };
  const settled = Math.max(...terms.map(fallsFrom));
  // The terms less this multiple of (B - 2)^2 still rise, and so does the line. Each is bounded at one end of a run.
  const shared = Math.min(perN, linearPart(terms));
  let fixed = growthAt(terms, leastBase);
  for (let first = leastBase + 2; ;) {
    const last = first + 2 * Math.floor(first / BASES_SEARCHED_SINGLY);
    const excess =
      growthAt(terms, last) - shared * (last - first) * (last + first - 4) - perN * (first - 2) ** (2 * root);
    if (Number.isNaN(excess)) throw new RangeError("A table's size is too close to superlinear to bound by a line.");
    fixed = Math.max(fixed, excess);
    if (excess <= 0 && first >= settled) return { perN, fixed: Math.ceil(fixed) };
    first = last + 2;
  }
}

/** A line above the footprint, and above `valuesPerN * N`. */
export function registerBound(footprint: Footprint, root: number, valuesPerN: number): Line {
  return lineAbove(footprint, Math.ceil(Math.max(valuesPerN, root > 1 ? 0 : slopeOf(footprint))), root);
}

/**
 * A line above the instructions that the sections take together, or null if one of them is not certified.
 * With reduced preprocessing it holds at the reference integer ceil(N^(1/root)), and so at N too.
 */
export function preprocessingBound(
  { preprocessing, footprint: { leastBase } }: Pick<Image, "preprocessing" | "footprint">,
  sections: readonly TableSection[] = preprocessing,
): Line | null {
  const each = sections.map(({ atMost }): Growth | undefined => atMost?.instructions);
  if (!each.every((terms) => terms !== undefined)) return null;
  const terms = collectTerms(each.flat());
  const inBase = { terms: terms.filter(({ ofReference }) => !ofReference), leastBase };
  const { perN, fixed } = lineAbove(inBase, Math.ceil(slopeOf(inBase)), 1);
  return { perN: perN + Math.ceil(linearPart(terms.filter(({ ofReference }) => ofReference))), fixed };
}
