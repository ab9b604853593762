import { type Footprint, type GrowthTerm, growthAt, type RegisterBound } from "../machine/image.js";

/** The base at N = 2^20, where the bound is made to be tight. */
const TIGHT_AT_BASE = 1024;
/** From this base on, every term that is o(B^2) falls relative to B^2. */
const MONOTONE_FROM_BASE = 64;

export const isLinear = ({ power, logPower }: GrowthTerm): boolean => power < 2 || (power === 2 && logPower === 0);

export function collectTerms(terms: readonly GrowthTerm[]): GrowthTerm[] {
  const collected = new Map<string, GrowthTerm>();
  for (const term of terms) {
    const key = `${term.power} ${term.logPower}`;
    collected.set(key, { ...term, coefficient: term.coefficient + (collected.get(key)?.coefficient ?? 0) });
  }
  return [...collected.values()];
}

/**
 * A line perN * N + fixed above the footprint for every N, and above `valuesPerN * N`.
 * A base B above the least one is used only for N > (B - 2)^(2 root). Once the line is above the footprint there
 * by its slope alone, it stays so, which ends the search for `fixed`.
 */
export function registerBound({ terms, leastBase }: Footprint, root: number, valuesPerN: number): RegisterBound {
  const linear = terms.find((term) => term.power === 2)?.coefficient ?? 0;
  const tight = Math.max(TIGHT_AT_BASE, leastBase);
  const slope = (growthAt(terms, tight + 1) - growthAt(terms, tight)) / (2 * tight);
  const perN = Math.ceil(root > 1 ? valuesPerN : Math.max(valuesPerN, linear + 1, slope));
  let fixed = growthAt(terms, leastBase);
  for (let base = leastBase + 2; ; base += 2) {
    const excess = growthAt(terms, base) - perN * (base - 2) ** (2 * root);
    fixed = Math.max(fixed, excess);
    if (excess <= 0 && base >= MONOTONE_FROM_BASE) return { perN, fixed: Math.ceil(fixed) };
  }
}
