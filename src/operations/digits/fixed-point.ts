/**
 * Fixed-point numbers whose precision the RAM chooses, for the preprocessing only.
 * They live in free memory as one doubly linked list, with a record for each base-B position and a field in it for
 * each number. A list needs no counter, so nothing limits its length but the register bound.
 */
import type { Bound, Builder, Variable, Word } from "../../compiler/index.js";
import { repeat } from "../tables/base.js";
import { productIn, productRow } from "../tables/product.js";
import { largestDigit } from "../tables/small-words.js";
import { divide } from "./divide.js";
import { type Digits, RADIX_B } from "./radix.js";
import { DigitsVariable } from "./vector.js";

const UP = 0;
const DOWN = 1;
/** Where a product is built. */
const PRODUCT = 2;
export const FIRST_FIELD = 3;

export class FixedPoint {
  private readonly lowest: Word;
  private readonly highest: Word;
  /** The record of the units digit. */
  private readonly units: Word;

  /**
   * Lays out records of `fields` cells over `span` cells of free memory, which makes at most `mostDigits` of them.
   * The top `wholeDigits` are the whole part.
   */
  constructor(
    private readonly code: Builder,
    private readonly fields: number,
    span: Word,
    private readonly wholeDigits: number,
    private readonly mostDigits: Bound,
  ) {
    this.lowest = code.program.freeCell;
    const end = code.add(this.lowest, span);
    const record = code.variable(this.lowest);
    code.store(end, 1);
    code.loopAtMost(mostDigits, (exit) => {
      const above = code.add(record.value, fields);
      code.ifNonzero(code.load(above), exit);
      this.set(record.value, UP, above);
      this.set(above, DOWN, record.value);
      record.value = above;
    });
    code.store(end, 0);
    this.highest = record.value;
    repeat(code, wholeDigits - 1, () => (record.value = this.get(record.value, DOWN)));
    this.units = record.value;
  }

  /** Leaves free memory zero again. */
  release(): void {
    this.walk(UP, (record) => {
      for (let field = 0; field < this.fields; field++) this.set(record, field, 0);
    });
  }

  /** Sets a number that is still 0 to 1. */
  setToOne(field: number): void {
    this.set(this.units, field, 1);
  }

  wholePart(field: number): Word[] {
    return Array.from({ length: this.wholeDigits }, (_, at) =>
      this.get(this.code.add(this.units, at * this.fields), field),
    );
  }

  ifIsZero(field: number, then: () => void): void {
    this.code.block((nonzero) => {
      this.walk(UP, (record) => this.code.ifNonzero(this.get(record, field), nonzero));
      then();
    });
  }

  /** target += source + ulps, where an ulp is one in the last place. */
  add(target: number, source: number, ulps: number): void {
    const carry = this.code.variable(ulps);
    this.walk(UP, (record) =>
      this.set(record, target, this.digitOf(carry, this.get(record, target), this.get(record, source))),
    );
  }

  /** Rounds down. */
  divide(field: number, divisor: Digits): void {
    const rest = new DigitsVariable(this.code, divisor.length);
    this.walk(DOWN, (record) => {
      const { quotient, remainder } = divide(this.code, [this.get(record, field), ...rest.value], divisor);
      this.set(record, field, quotient[0]);
      rest.value = remainder;
    });
  }

  /** target *= factor, by Horner's rule from the factor's lowest digit. The factor is below B. */
  multiply(target: number, factor: number, rounding: "down" | "up"): void {
    const { code } = this;
    const withRow = (factorRecord: Word): ((carry: Variable, record: Word) => Word) => {
      const row = productRow(code, this.get(factorRecord, factor));
      return (carry, record) =>
        this.digitOf(carry, this.get(record, PRODUCT), productIn(code, row, this.get(record, target)));
    };
    const addAndShiftDown = (factorRecord: Word): void => {
      const digitAt = withRow(factorRecord);
      const carry = code.variable(rounding === "up" ? largestDigit(code) : 0);
      digitAt(carry, this.lowest);
      const below = code.variable(this.lowest);
      const shiftDown = (record: Word): void => {
        this.set(below.value, PRODUCT, digitAt(carry, record));
        below.value = record;
      };
      this.walk(UP, shiftDown, this.get(this.lowest, UP));
      this.set(this.highest, PRODUCT, carry.value);
    };
    // One pointer climbs the factor's fraction while another, going down from its top, counts the digits.
    const factorRecord = code.variable(this.lowest);
    const remaining = code.variable(this.get(this.units, DOWN));
    code.loopAtMost(this.mostDigits, (exit) => {
      addAndShiftDown(factorRecord.value);
      factorRecord.value = this.get(factorRecord.value, UP);
      remaining.value = this.get(remaining.value, DOWN);
      code.ifZero(remaining.value, exit);
    });
    const digitAt = withRow(this.units);
    const carry = code.variable(0);
    this.walk(UP, (record) => {
      this.set(record, target, digitAt(carry, record));
      this.set(record, PRODUCT, 0);
    });
  }

  /** The digit of carry + terms, which leaves the new carry behind. */
  private digitOf(carry: Variable, ...terms: Word[]): Word {
    const [digit, next] = RADIX_B.columns(this.code).split(this.code, this.code.add(carry.value, ...terms));
    carry.value = next;
    return digit;
  }

  private walk(
    direction: number,
    visit: (record: Word) => void,
    from = direction === UP ? this.lowest : this.highest,
  ): void {
    const { code } = this;
    const record = code.variable(from);
    code.loopAtMost(this.mostDigits, (exit) => {
      const next = this.get(record.value, direction);
      visit(record.value);
      record.value = next;
      code.ifZero(next, exit);
    });
  }

  private get(record: Word, field: number): Word {
    return this.code.load(this.code.add(record, field));
  }

  private set(record: Word, field: number, value: Word): void {
    this.code.store(this.code.add(record, field), value);
  }
}
