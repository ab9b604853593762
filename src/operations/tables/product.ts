import { type Builder, Cursor, scaled, sumSize, Table, tabulate, type Word } from "../../compiler/index.js";
import { BASE, BASE_SQUARED, REFERENCE, repeat } from "./base.js";
import { longQuotientTable, putMultiples } from "./patterns.js";

const PRODUCT = new Table({
  name: "PRODUCT",
  summary: "The mini-table: x * y at B * x + y, for x, y < B.",
  size: BASE_SQUARED,
  fill(code, self) {
    const cursor = new Cursor(code, self);
    repeat(code, BASE.word(code), (x) => {
      const product = code.variable(0);
      repeat(code, BASE.word(code), () => {
        cursor.put(product.value);
        code.increase(product, x);
      });
    });
  },
});

const PRODUCT_ROW = new Table({
  name: "PRODUCT_ROW",
  summary: "The address of the mini-table's row x.",
  size: scaled(BASE, 1, 1),
  fill: (code, self) => putMultiples(code, self, BASE.word(code), PRODUCT.address(code)),
});

export const productRow = (code: Builder, digit: Word): Word => PRODUCT_ROW.get(code, digit);

/** x * y, given `productRow` of x. */
export const productIn = (code: Builder, row: Word, y: Word): Word => code.read(code.add(y, row));

/** The two base-B halves of each x <= N. */
export const SPLIT = longQuotientTable(
  "HALVES",
  BASE,
  sumSize(BASE_SQUARED, BASE),
  { forEach: (code, body) => repeat(code, code.add(BASE.word(code), 1), body) },
  "B",
);

export const SPLIT_ROWS = new Table({
  name: "SPLIT_ROWS",
  summary: "The addresses of the mini-table's rows for the two halves of each x < N.",
  size: REFERENCE,
  planes: ["LOW_ROW", "HIGH_ROW"],
  fill: (code, self) => tabulate(code, self, (x) => SPLIT.row(code, x).map((half) => productRow(code, half))),
});
