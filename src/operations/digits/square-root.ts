/** The square root in base B, by one Newton step for each doubling of the number of digits. */
import { type Builder, Cursor, Table, type Word } from "../../compiler/index.js";
import { BASE, BASE_SQUARED, repeat } from "../tables/base.js";
import { HALVES, TIMES_B } from "../tables/small-words.js";
import { add, decrement, less } from "./add.js";
import { divideByDigit } from "./divide-by-digit.js";
import { divideNormalised, SCALE } from "./divide.js";
import { multiply } from "./multiply.js";
import { type Digits, RADIX_B } from "./radix.js";
import { alignToTop, changeIf, resize, shiftDownBy, shiftUp } from "./vector.js";

const SQRT = new Table({
  name: "SQRT",
  summary: "The square root of each x < B^2, rounded down.",
  size: BASE_SQUARED,
  fill(code, self) {
    const cursor = new Cursor(code, self);
    repeat(code, BASE.word(code), (root) => repeat(code, code.add(root, root, 1), () => cursor.put(root)));
  },
});

/** The root of the two leading digits. */
const leadingRoot = (code: Builder, x: Digits): Word =>
  SQRT.get(code, code.add(TIMES_B.get(code, x[x.length - 1]), x[x.length - 2]));

/** x div 2. B is even, so that is x * (B / 2) without its lowest digit. */
export const halve = (code: Builder, x: Digits): Word[] =>
  multiply(code, [HALVES.get(code, BASE.word(code), 1)], x).slice(1);

/**
 * The root of x, which has 2n digits and a leading root of at least B / 2.
 * The root s of all but its 2 * low lowest digits gives a = s * B^low, less than B^low under the real root.
 * Newton's step is then less than B^low / 2s <= 1 over it, so one comparison settles the floor.
 */
function normalisedRoot(code: Builder, x: Digits): Digits {
  const length = x.length / 2;
  if (length === 1) return [leadingRoot(code, x)];
  const low = Math.floor(length / 2);
  const leading = normalisedRoot(code, x.slice(2 * low));
  return code.step(`Newton step to ${length} digits`, () => {
    const { quotient } = divideNormalised(code, [...x.slice(low), 0], leading);
    const mean = halve(code, add(code, RADIX_B, quotient, shiftUp(leading, low)).slice(0, length + 1));
    const isOver = less(code, RADIX_B, x, multiply(code, mean, mean, 2 * length + 1));
    const floor = mean.slice(0, length);
    return resize(
      changeIf(code, isOver, floor, () => decrement(code, RADIX_B, floor)),
      length,
    );
  });
}

export function squareRoot(code: Builder, x: Digits): Digits {
  const length = 2 * Math.max(1, Math.ceil(x.length / 2));
  if (length === 2) return [leadingRoot(code, resize(x, 2))];
  const { scaled, scale, stages } = code.step("normalise", () => {
    const { aligned, stages } = alignToTop(code, resize(x, length), 2);
    const scale = [SCALE.get(code, leadingRoot(code, aligned))];
    return { scaled: multiply(code, multiply(code, scale, scale), aligned, length), scale: scale[0], stages };
  });
  const root = normalisedRoot(code, scaled);
  return code.step("undo the normalisation", () =>
    shiftDownBy(code, divideByDigit(code, root, scale).quotient, stages),
  );
}
