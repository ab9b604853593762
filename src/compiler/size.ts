import type { GrowthTerm } from "../machine/image.js";
import type { Builder } from "./builder.js";
import type { Word } from "./graph.js";

/** A number that depends on N, such as a table's length. The RAM computes it; the host knows only how fast it grows. */
export interface Size {
  readonly word: (code: Builder) => Word;
  /** An upper bound for every N, as a sum of terms in the working base B. */
  readonly atMost: readonly GrowthTerm[];
}

export const growth = (coefficient: number, power: number, logPower = 0): GrowthTerm[] => [
  { coefficient, power, logPower },
];

export const constantSize = (value: number): Size => ({ word: () => value, atMost: growth(value, 0) });

/** Fractions such as 2/5 must add up to exactly 2, which is where linear ends. */
function addPowers(left: number, right: number): number {
  const sum = left + right;
  return Math.abs(sum - Math.round(sum)) < 1e-9 ? Math.round(sum) : sum;
}

export const multiplyGrowth = (left: readonly GrowthTerm[], right: readonly GrowthTerm[]): GrowthTerm[] =>
  left.flatMap((a) =>
    right.flatMap((b) => growth(a.coefficient * b.coefficient, addPowers(a.power, b.power), a.logPower + b.logPower)),
  );

/** factor * size + extra. */
export const scaled = (size: Size, factor: number, extra = 0): Size => ({
  word: (code) => code.add(code.times(size.word(code), factor), extra),
  atMost: [...multiplyGrowth(size.atMost, growth(factor, 0)), ...growth(extra, 0)],
});
