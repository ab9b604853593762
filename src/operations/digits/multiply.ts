import type { Builder, Word } from "../../compiler/index.js";
import { productIn, productRow } from "../tables/product.js";
import { Columns } from "./columns.js";
import { type Digits, RADIX_B } from "./radix.js";
import { fit } from "./vector.js";

/** (x * y + addend) mod B^length, in base B. */
export function multiply(
  code: Builder,
  x: Digits,
  y: Digits,
  length = x.length + y.length,
  addend: Digits = [],
): Word[] {
  if (x.length > y.length) return multiply(code, y, x, length, addend);
  // In a square, each product off the diagonal is looked up once and counted twice.
  const isSquare = x === y && !x.includes(1);
  const columns = new Columns(code, RADIX_B, length);
  x.slice(0, length).forEach((factor, i) => {
    if (factor === 0) return;
    // The row's address stays in R[1] while the other factor's digits pass through R[0].
    const row = factor === 1 ? 0 : productRow(code, factor);
    y.slice(0, length - i).forEach((digit, j) => {
      if (factor === 1 || digit === 0) return columns.addDigit(i + j, digit);
      if (isSquare && j < i) return;
      const product = productIn(code, row, digit);
      columns.addTerm(i + j, product);
      if (isSquare && j > i) columns.addTerm(i + j, product);
    });
  });
  addend.forEach((digit, column) => columns.addDigit(column, digit));
  return columns.carry(x.length > 0 && addend.length <= y.length && length >= x.length + y.length);
}

/** x * y in `length` digits. If it needs more, `tooLong` runs, and must jump away. */
export const multiplyWithin = (code: Builder, x: Digits, y: Digits, length: number, tooLong: () => void): Word[] =>
  fit(code, multiply(code, x, y), length, tooLong);
