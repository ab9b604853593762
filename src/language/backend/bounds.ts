/** What the compiler knows of a word without knowing N. */
import { type Builder, growth, type Size, type Table, type Word } from "../../compiler/index.js";
import type { GrowthTerm } from "../../machine/image.js";
import type { Width } from "../../operations/digits/radix.js";
import { bitsIn } from "../../operations/tables/small-words.js";

/** The number perN * N + fixed. `fixed` is negative only in an upper bound, such as c * N - 1. */
export interface Linear {
  readonly perN: number;
  readonly fixed: number;
}

export const constant = (fixed: number): Linear => ({ perN: 0, fixed });

export const plus = (x: Linear, y: Linear): Linear => ({ perN: x.perN + y.perN, fixed: x.fixed + y.fixed });

export const times = (x: Linear, factor: number): Linear => ({ perN: x.perN * factor, fixed: x.fixed * factor });

/** The least bound on both x and y for every N from 2. */
export function larger(x: Linear, y: Linear): Linear {
  const perN = Math.max(x.perN, y.perN);
  return { perN, fixed: Math.max(2 * x.perN + x.fixed, 2 * y.perN + y.fixed) - 2 * perN };
}

/** The larger of each coefficient. */
export const above = (x: Linear, y: Linear): Linear => ({
  perN: Math.max(x.perN, y.perN),
  fixed: Math.max(x.fixed, y.fixed),
});

/** True if x < c * N for every N from 2. */
export const isBelow = ({ perN, fixed }: Linear, c: number): boolean => perN <= c && fixed < 2 * (c - perN);

export const compute = (code: Builder, { perN, fixed }: Linear): Word => code.add(code.times(code.getN(), perN), fixed);

export const describe = ({ perN, fixed }: Linear): string => `${perN}N + ${fixed}`;

/** Rather than raise the working base past this, a word gets another digit. */
const LARGEST_REQUIRED_BASE = 64;

/** A width that holds every word up to `most`, since N >= 2 and N <= B^(2 root). It may raise the least base. */
export function widthOf(code: Builder, { perN, fixed }: Linear): Width {
  const n = Math.max(1, bitsIn(2 * perN + Math.max(fixed, -1)));
  const digitsOfN = perN > 0 ? 2 * code.program.settings.root : 0;
  const holds = (base: number, b: number): boolean => perN * base ** digitsOfN + Math.max(fixed, -1) < base ** b;
  let b = Math.max(1, digitsOfN);
  while (!holds(LARGEST_REQUIRED_BASE, b)) b++;
  let base = 2;
  while (!holds(base, b)) base += 2;
  code.program.requireBase(base);
  return { n, b };
}

/** Sizes are stated in the working base, where N counts as B^2. At a small N that can be far too much. */
interface MultipleOfN extends GrowthTerm {
  readonly isMultipleOfN: true;
}

/** The part of a table's size that is a multiple of N itself, whatever B is. */
export const cellsPerN = ({ size, planes }: Table): number =>
  planes.length * (size?.atMost ?? []).reduce((sum, term) => sum + ("isMultipleOfN" in term ? term.coefficient : 0), 0);

/** The greatest word that a table is asked about. It grows while a script is compiled, and tables are built after that. */
export class Reach implements Size {
  most = constant(0);

  cover(most: Linear): void {
    this.most = above(this.most, most);
  }

  word(code: Builder): Word {
    return compute(code, this.most);
  }

  get atMost(): Size["atMost"] {
    const multipleOfN: MultipleOfN = { coefficient: this.most.perN, power: 2, logPower: 0, isMultipleOfN: true };
    return [multipleOfN, ...growth(this.most.fixed, 0)];
  }
}

/** The sum of some sizes and a constant. It follows those that still grow. */
export const total = (sizes: readonly Size[], extra: number): Size => ({
  word: (code) => code.add(...sizes.map((size) => size.word(code)), extra),
  get atMost() {
    return [...sizes.flatMap(({ atMost }) => atMost), ...growth(extra, 0)];
  },
});

export function sizeOf(length: Linear): Size {
  const size = new Reach();
  size.cover(length);
  return size;
}
