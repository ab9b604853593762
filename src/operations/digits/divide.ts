/**
 * Pope and Stein's long division, in base B.
 *
 * Each quotient digit is q = floor(u / v), where the window u has one digit more than the divisor v and u < B * v.
 * The trial digit divides the two leading digits of u by the leading digit of v. By the paper's Approximation Lemma,
 * if that digit is at least B / 2, then q <= trial <= q + 2. So trial * v is subtracted, and v added back at most twice.
 */
import { type Builder, scaled, Table, tabulate, type Word } from "../../compiler/index.js";
import { BASE } from "../tables/base.js";
import { productIn, productRow } from "../tables/product.js";
import { largestDigit, minimum, monus, predecessor } from "../tables/small-words.js";
import { add, complement } from "./add.js";
import { type DigitDivider, divideByDigit, dividerBy } from "./divide-by-digit.js";
import { digitsThatMatter, type Division, longDivision } from "./long-division.js";
import { multiply } from "./multiply.js";
import { type Digits, RADIX_B } from "./radix.js";
import { alignToTop, resize, shiftDownBy, shiftUpBy } from "./vector.js";

const CLAMP = new Table({
  name: "CLAMP",
  summary: "min(x, B - 1), for x < 2B.",
  size: scaled(BASE, 2),
  fill: (code, self) => tabulate(code, self, (x) => [minimum(code, x, largestDigit(code))]),
});

export const SCALE = new Table({
  name: "SCALE",
  summary: "B div (v + 1), which raises a leading digit v >= 1 to at least B / 2.",
  size: BASE,
  fill(code, self) {
    tabulate(code, self, (leading) =>
      code.merge((give) => {
        code.ifZero(leading, () => give([1]));
        code.ifZero(monus(code, largestDigit(code), leading), () => give([1]));
        give([dividerBy(code, code.add(leading, 1))(1, 0).quotient]);
      }),
    );
  },
});

interface Divisor {
  readonly digits: Digits;
  readonly complement: Digits;
  readonly byLeadingDigit: DigitDivider;
}

/** [floor(u / v), ...digits of u mod v], where v is the leading `window.length - 1` digits of the divisor. */
function divideWindow(code: Builder, window: Digits, divisor: Divisor): Word[] {
  const length = window.length - 1;
  const estimate = code.step("trial digit", () => divisor.byLeadingDigit(window[length], window[length - 1]));
  const trial = code.step("trial digit", () => CLAMP.get(code, estimate.quotient));
  if (length === 1) return [trial, estimate.remainder];

  // u - trial * v = u + trial * (complement of v + 1) - trial * B^length, which is rest - deficit * B^length.
  const { rest, deficit } = code.step("subtract", () => {
    const row = productRow(code, trial);
    const products = divisor.complement.slice(-length).map((digit) => productIn(code, row, digit));
    let carry = trial;
    const rest = products.map((product, at) => {
      const [digit, next] = RADIX_B.columns(code).split(code, code.add(carry, product, window[at]));
      carry = next;
      return digit;
    });
    return { rest, deficit: monus(code, trial, code.add(carry, window[length])) };
  });

  const addBack = ([digit, ...digits]: Digits): Word[] => {
    const sum = add(code, RADIX_B, digits.slice(0, length), divisor.digits.slice(-length));
    return [predecessor(code, digit), ...sum];
  };
  return code.merge((give) => {
    code.ifZero(deficit, () => give([trial, ...rest]));
    const once = code.step("first correction", () => {
      const corrected = addBack([trial, ...rest]);
      code.ifZero(monus(code, deficit, corrected[length + 1]), () => give(corrected.slice(0, -1)));
      return corrected;
    });
    code.step("second correction", () => give(addBack(once).slice(0, -1)));
  });
}

/**
 * u divided by v, whose leading digit is at least B / 2 and which is above the leading `v.length` digits of u.
 * Quotient digit `place` is found from the leading `digitsUsed(place)` digits of v alone.
 */
export function divideNormalised(
  code: Builder,
  u: Digits,
  v: Digits,
  digitsUsed?: (place: number) => number,
): Division {
  const divisor = code.step("normalise", () => ({
    digits: v,
    complement: complement(code, RADIX_B, v),
    byLeadingDigit: dividerBy(code, v[v.length - 1]),
  }));
  return longDivision(code, u, v.length, (window) => divideWindow(code, window, divisor), digitsUsed);
}

/** x divided by y, for a y > 0 with at least `shortest` digits, and a quotient of at most `length`. */
export function divide(code: Builder, x: Digits, y: Digits, shortest = 1, length = x.length + 1 - shortest): Division {
  if (y.length <= 1) {
    const { quotient, remainder } = divideByDigit(code, x, y[0] ?? 0);
    return { quotient, remainder: [remainder] };
  }
  const { u, v, scale, stages } = code.step("normalise", () => {
    const { aligned, stages } = alignToTop(code, y, 1, y.length - shortest);
    const scale = SCALE.get(code, aligned[y.length - 1]);
    const u = resize(shiftUpBy(code, multiply(code, [scale], x), stages), length + y.length);
    return { u, v: multiply(code, [scale], aligned, y.length), scale, stages };
  });
  const { quotient, remainder } = divideNormalised(code, u, v, digitsThatMatter(x));
  return {
    quotient,
    remainder: code.step(
      "undo the normalisation",
      () => divideByDigit(code, shiftDownBy(code, remainder, stages), scale).quotient,
    ),
  };
}
