import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { BASE, BASE_SQUARED, repeat } from "../tables/base.js";
import { putQuotients } from "../tables/patterns.js";
import { largestDigit, TIMES_B } from "../tables/small-words.js";
import type { Digits } from "./radix.js";

const forEachDivisor = (code: Builder, body: (divisor: Word) => void): void =>
  repeat(code, largestDigit(code), (below) => body(code.add(below, 1)));

/** Row 0 of both tables is zero, so dividing by 0 gives 0 and stays in range. */
const SHORT_DIVISION = new Table({
  name: "SHORT_DIVISION",
  summary: "x mod v and x div v at 2B * v + x, for v < B and x < 2B.",
  size: scaled(BASE_SQUARED, 2),
  planes: ["REMAINDER", "QUOTIENT"],
  fill(code, self) {
    const rowLength = code.times(BASE.word(code), 2);
    const cursor = new Cursor(code, self, rowLength);
    forEachDivisor(code, (divisor) => putQuotients(code, self, cursor, divisor, code.add(cursor.index, rowLength)));
  },
});

const shortRow = (code: Builder, divisor: Word): Word =>
  SHORT_DIVISION.address(code, code.times(TIMES_B.get(code, divisor), 2));

const SHIFTED_DIVISION = new Table({
  name: "SHIFTED_DIVISION",
  summary: "(u * B) div v and (u * B) mod v at B * v + u, for u <= v < B.",
  size: BASE_SQUARED,
  planes: ["SHIFTED_QUOTIENT", "SHIFTED_REMAINDER"],
  fill(code, self) {
    forEachDivisor(code, (divisor) => {
      const cursor = new Cursor(code, self, TIMES_B.get(code, divisor));
      const plusBase = code.add(shortRow(code, divisor), BASE.word(code));
      const [quotient, remainder] = [code.variable(0), code.variable(0)];
      repeat(code, code.add(divisor, 1), () => {
        cursor.put(quotient.value, remainder.value);
        const [rest, more] = SHORT_DIVISION.readRow(code, code.add(plusBase, remainder.value));
        remainder.value = rest;
        code.increase(quotient, more);
      });
    });
  },
});

/** Divides the two digits (high, low), where high <= the divisor. The quotient is below 2B, and a digit if high is less. */
export type DigitDivider = (high: Word, low: Word) => { quotient: Word; remainder: Word };

export function dividerBy(code: Builder, divisor: Word): DigitDivider {
  const short = shortRow(code, divisor);
  const shifted = SHIFTED_DIVISION.address(code, TIMES_B.get(code, divisor));
  return (high, low) => {
    const [first, rest] = high === 0 ? [0, 0] : SHIFTED_DIVISION.readRow(code, code.add(shifted, high));
    const [remainder, second] = SHORT_DIVISION.readRow(code, code.add(short, rest, low));
    return { quotient: code.add(first, second), remainder };
  };
}

/** The paper's "dividing by a one-digit integer", in base B. */
export function divideByDigit(code: Builder, x: Digits, divisor: Word): { quotient: Word[]; remainder: Word } {
  const divide = dividerBy(code, divisor);
  let remainder: Word = 0;
  const quotient = x.toReversed().map((digit) => {
    const step = divide(remainder, digit);
    remainder = step.remainder;
    return step.quotient;
  });
  return { quotient: quotient.reverse(), remainder };
}
