import type { Builder, Word } from "../../compiler/index.js";
import type { Radix } from "./radix.js";

/** The paper's pseudo-representation: a number whose "digits" are sums of terms, before it is normalised. */
export class Columns {
  private readonly columns: { word: Word; weight: number; isDigit: boolean }[][];
  private readonly constants = new Map<number, { origin: Word; weight: number }>();

  /** Terms for column `length` and beyond are dropped. */
  constructor(
    private readonly code: Builder,
    private readonly radix: Radix,
    readonly length: number,
  ) {
    this.columns = Array.from({ length }, () => []);
  }

  addDigit(column: number, word: Word): void {
    if (word !== 0) this.columns.at(column)?.push({ word, weight: this.radix.digitWeight, isDigit: true });
  }

  /** Adds a word below weight * B^2. In base N it is at most weight * N, or in the paper's product below weight * N^2. */
  addTerm(column: number, word: Word, weight = 1): void {
    if (word !== 0) this.columns.at(column)?.push({ word, weight, isDigit: false });
  }

  /** Adds a constant for no instruction, given its address in the carry table. At most one, to a column with other terms. */
  addConstant(column: number, origin: Word, weight: number): void {
    this.constants.set(column, { origin, weight });
  }

  /**
   * The digits, modulo base^length. `isWhole` promises that nothing is cut off for any digits at all,
   * which saves the top column its look-up.
   *
   * A column heavier than the carry table's capacity is carried in several goes. With at most T terms or units of
   * weight in a column, the carries into one come to at most 2T * B where terms are products, and 2T where they are digits.
   * So B >= 2T keeps them, and the weightless digits of base B, within the part of the table kept for that.
   */
  carry(isWhole = false): Word[] {
    const { code, radix } = this;
    const carrier = radix.columns(code);
    let carries: Word[] = [];
    return this.columns.map((terms, column) => {
      code.program.requireBase(2 * terms.reduce((total, { weight }) => total + Math.max(1, weight), 0));
      let pending = carries;
      carries = [];
      if (pending.length === 0 && terms.length <= 1 && terms.every(({ isDigit }) => isDigit))
        return terms[0]?.word ?? 0;
      if (isWhole && column === this.length - 1) return code.add(...pending, ...terms.map(({ word }) => word));
      let { origin, weight: load = 0 } = this.constants.get(column) ?? {};
      const carryPending = (): Word => {
        const [digit, carry] = carrier.split(code, code.add(...pending), origin);
        origin = undefined;
        carries.push(carry);
        pending = [digit];
        load = radix.digitWeight;
        return digit;
      };
      for (const { word, weight } of terms) {
        if (load + weight > carrier.capacity) carryPending();
        pending.push(word);
        load += weight;
      }
      return carryPending();
    });
  }
}
