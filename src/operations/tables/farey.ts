/**
 * The fractions from 0 to 1 with a denominator below B, in order. Neighbours u/v < u'/v' have u'v - uv' = 1 and
 * v + v' >= B, and so lie more than 1/B^2 apart.
 */
import { type Builder, Cursor, growth, quantity, Table, type Word } from "../../compiler/index.js";
import { dividerBy } from "../digits/divide-by-digit.js";
import { BASE, BASE_SQUARED, productSize } from "./base.js";
import { productIn, productRow } from "./product.js";
import { HALVES, largestDigit, monus, predecessor, TIMES_B } from "./small-words.js";

const HALF_BASE = quantity("B / 2", growth(1 / 2, 1), (code) => HALVES.get(code, BASE.word(code), 1));

const FAREY = new Table({
  name: "FAREY",
  summary:
    "The i-th least fraction in [0, 1] with a denominator below B, in lowest terms and from i = 0. Zeros follow.",
  // A denominator v >= 2 has at most v - 1 numerators.
  size: productSize(BASE, HALF_BASE),
  planes: ["NUMERATOR", "DENOMINATOR"],
  fill(code, self) {
    const order = largestDigit(code);
    const [u, v, nextU, nextV] = [0, 1, 1, order].map((word) => code.variable(word));
    const cursor = new Cursor(code, self);
    cursor.put(u.value, v.value);
    code.loopAtMost(cursor.allowance, (exit) => {
      cursor.put(nextU.value, nextV.value);
      code.ifZero(predecessor(code, nextV.value), exit);
      // After u/v and u'/v' comes (q u' - u) / (q v' - v), with q = (B - 1 + v) div v'.
      const { quotient, remainder } = dividerBy(code, nextV.value)(0, code.add(order, v.value));
      const numerator = monus(code, productIn(code, productRow(code, quotient), nextU.value), u.value);
      [u.value, v.value] = [nextU.value, nextV.value];
      [nextU.value, nextV.value] = [numerator, monus(code, order, remainder)];
    });
  },
});

const FAREY_AT = new Table({
  name: "FAREY_AT",
  summary: "For j < B^2, the greatest i such that the fraction FAREY[i] is below (j + 1) / B^2.",
  size: BASE_SQUARED,
  fill(code, self) {
    const cursor = new Cursor(code, self);
    const i = code.variable(0);
    code.loopAtMost(FAREY.length(code), (exit) => {
      const next = code.add(i.value, 1);
      const [u, v] = FAREY.row(code, next);
      cursor.fillTo(slotOf(code, u, v), () => cursor.put(i.value));
      code.ifZero(predecessor(code, v), exit);
      i.value = next;
    });
  },
});

/** floor(B^2 * u / v), for digits u <= v. */
export function slotOf(code: Builder, u: Word, v: Word): Word {
  const divide = dividerBy(code, v);
  const high = divide(u, 0);
  return code.add(TIMES_B.get(code, high.quotient), divide(high.remainder, 0).quotient);
}

/** [u, v] and [u', v']: the last fraction u/v below (slot + 1) / B^2, and the next. */
export function fractionsAt(code: Builder, slot: Word): Word[][] {
  const i = FAREY_AT.get(code, slot);
  return [i, code.add(i, 1)].map((at) => FAREY.row(code, at));
}
