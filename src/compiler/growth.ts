/** Upper bounds that hold for every N, as sums of terms in the working base B. */
import type { Growth, GrowthTerm } from "../machine/image.js";
import type { Word } from "./graph.js";

/** coefficient * B^power * (log2(B) + 1)^logPower */
export const growth = (coefficient: number, power: number, logPower = 0): Growth => [{ coefficient, power, logPower }];

export const isLinear = ({ power, logPower }: GrowthTerm): boolean => power < 2 || (power === 2 && logPower === 0);

export function collectTerms(terms: Growth): Growth {
  const collected = new Map<string, GrowthTerm>();
  for (const { coefficient, power, logPower, ofReference } of terms) {
    const key = `${power} ${logPower} ${!ofReference}`;
    const sum = coefficient + (collected.get(key)?.coefficient ?? 0);
    collected.set(key, { coefficient: sum, power, logPower, ...(ofReference && { ofReference }) });
  }
  return [...collected.values()].filter(({ coefficient }) => coefficient !== 0);
}

/** Fractions such as 2/5 must add up to exactly 2, which is where linear ends. */
function addPowers(left: number, right: number): number {
  const sum = left + right;
  return Math.abs(sum - Math.round(sum)) < 1e-9 ? Math.round(sum) : sum;
}

const isConstant = ({ power, logPower }: GrowthTerm): boolean => power === 0 && logPower === 0;

const multiplyTerms = (a: GrowthTerm, b: GrowthTerm): GrowthTerm => ({
  coefficient: a.coefficient * b.coefficient,
  power: addPowers(a.power, b.power),
  logPower: a.logPower + b.logPower,
  ofReference: (a.ofReference && isConstant(b)) || (b.ofReference && isConstant(a)),
});

export const multiplyGrowth = (left: Growth, right: Growth): Growth =>
  collectTerms(left.flatMap((a) => right.map((b) => multiplyTerms(a, b))));

/** What an upper bound can be read from: a `Size`, a sum of terms, or a word made of sizes and constants. */
export type Bound = { readonly atMost: Growth } | Growth | Word;

/** Undefined for a word that nothing is known of. */
export function growthOf(bound: Bound): Growth | undefined {
  if (typeof bound === "number") return growth(bound, 0);
  if (!("atMost" in bound)) return bound;
  if (bound.atMost || !("kind" in bound) || bound.kind !== "sum") return bound.atMost;
  const terms = bound.args.map(growthOf);
  return (bound.atMost = terms.every((term) => term !== undefined) ? collectTerms(terms.flat()) : undefined);
}

/** Gives `word` back, and records that it is at most `bound`, for the loops that it counts. It emits nothing. */
export function knownAtMost(word: Word, bound: Bound): Word {
  if (typeof word !== "number") word.atMost ??= growthOf(bound);
  return word;
}
