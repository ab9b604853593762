/**
 * Multiplication that never leaves base N, as in the paper's appendix. With each digit cut into halves,
 * a column of the product is highs * B^2 + mixed * B + lows, each a sum of mini-table products.
 * The tables T0 and T1 multiply by B and split the result at N.
 */
import { type Builder, Cursor, scaled, Table, tabulate, type Word } from "../../compiler/index.js";
import { BASE, REFERENCE } from "../tables/base.js";
import { multiplesTable } from "../tables/patterns.js";
import { productIn, SPLIT, SPLIT_ROWS } from "../tables/product.js";
import { Columns } from "./columns.js";
import { type Digits, pairsPerColumn, radixN } from "./radix.js";

const timesBase = (pairs: number): Table =>
  new Table({
    name: "T",
    summary: "v * B = T1[v] * N + T0[v].",
    size: scaled(REFERENCE, 2 * pairs + 1),
    planes: ["T0", "T1"],
    fill(code, self) {
      const carrier = radixN(code).columns(code);
      const [low, high] = [code.variable(0), code.variable(0)];
      const cursor = new Cursor(code, self);
      cursor.fillRest(() => {
        cursor.put(low.value, high.value);
        const [digit, carry] = carrier.split(code, code.add(low.value, BASE.word(code)));
        low.value = digit;
        code.increase(high, carry);
      });
    },
  });

const highTimesBase = (pairs: number): Table =>
  new Table({
    name: "T1_TIMES_B",
    summary: "T1[v] * B.",
    size: scaled(REFERENCE, pairs),
    fill(code, self) {
      const multiples = multiplesTable("B_LONG", BASE, scaled(BASE, pairs), "B");
      tabulate(code, self, (v) => [multiples.get(code, timesBase(pairs).get(code, v, 1))]);
    },
  });

/** The four products of the halves of two digits. lowHigh and highLow are below N, and highHigh below N^2 / B^2. */
type HalfProducts = readonly [lowLow: Word, lowHigh: Word, highLow: Word, highHigh: Word];

function halfProducts(code: Builder, x: Digits, y: Digits): HalfProducts[][] {
  const halves = code.step("split the digits", () => y.map((digit) => SPLIT.row(code, digit)));
  const columns = Array.from({ length: x.length + y.length - 1 }, (): HalfProducts[] => []);
  code.step("look up the products of halves", () =>
    x.forEach((digit, i) => {
      const [byLow, byHigh] = SPLIT_ROWS.row(code, digit).map((row) =>
        halves.map((pair) => pair.map((half) => productIn(code, row, half))),
      );
      y.forEach((_, j) => columns[i + j].push([byLow[j][0], byLow[j][1], byHigh[j][0], byHigh[j][1]]));
    }),
  );
  return columns;
}

/** x * y, for nonempty x and y. */
export function multiplyByHalves(code: Builder, x: Digits, y: Digits): Word[] {
  const pairs = pairsPerColumn(code);
  const T = timesBase(pairs);
  const columns = new Columns(code, radixN(code), x.length + y.length);
  const products = halfProducts(code, x, y);
  code.step("sum the columns", () =>
    products.forEach((all, column) => {
      for (let start = 0; start < all.length; start += pairs) {
        const group = all.slice(start, start + pairs);
        const highs = code.add(...group.map((halves) => halves[3]));
        const shifted = T.get(code, highs);
        const highsAbove = highTimesBase(pairs).get(code, highs);
        const [low, mixedAbove] = T.row(code, code.add(shifted, ...group.flatMap((halves) => [halves[1], halves[2]])));
        for (const [lowLow] of group) columns.addTerm(column, lowLow);
        columns.addTerm(column, low);
        // Each pair of digits is below N^2, so it sends less than N to the next column.
        columns.addTerm(column + 1, code.add(highsAbove, mixedAbove), group.length);
      }
    }),
  );
  return code.step("carry", () => columns.carry(true));
}
