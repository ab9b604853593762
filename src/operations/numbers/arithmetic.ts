/** The four operations and the comparisons, on numbers of any width. */
import type { Builder, Word } from "../../compiler/index.js";
import * as vectors from "../digits/add.js";
import { divideByReciprocal } from "../digits/divide-by-reciprocal.js";
import { divide } from "../digits/divide.js";
import { byDivisorLength } from "../digits/long-division.js";
import { multiplyIn } from "../digits/multiply-in.js";
import { type Digits, followsPaper, type Radix, RADIX_B, RADIX_N } from "../digits/radix.js";
import { fit } from "../digits/vector.js";
import {
  arithmeticRadix,
  commonRadix,
  digitsIn,
  narrower,
  natural,
  type Natural,
  productWidth,
  sumWidth,
} from "./natural.js";

function aligned(code: Builder, x: Natural, y: Natural): [Radix, Digits, Digits] {
  const radix = commonRadix(code, x, y);
  return [radix, digitsIn(code, x, radix), digitsIn(code, y, radix)];
}

export function sum(code: Builder, x: Natural, y: Natural): Natural {
  const [radix, a, b] = aligned(code, x, y);
  return natural(
    radix,
    code.step("add with carries", () => vectors.add(code, radix, a, b)),
    sumWidth(x.width, y.width),
  );
}

/** max(0, x - y) */
export function difference(code: Builder, x: Natural, y: Natural): Natural {
  const [radix, a, b] = aligned(code, x, y);
  return code.step("add the complement", () => {
    const { difference, fits } = vectors.subtract(code, radix, a, b);
    return natural(
      radix,
      code.merge((give) => code.ifNonzero(fits, () => give(difference))),
      x.width,
    );
  });
}

export function product(code: Builder, x: Natural, y: Natural): Natural {
  const radix = arithmeticRadix(code, x, y);
  const a = digitsIn(code, x, radix);
  const b = x === y ? a : digitsIn(code, y, radix);
  return natural(radix, multiplyIn(code, radix, a, b), productWidth(x.width, y.width));
}

/**
 * An operand has half as many digits in base N as in base B. But as N may be 2, a literal has a base-N digit for each
 * of its bits, and a number made from one is better divided in base B.
 */
const isCompactInN = ({ width }: Natural): boolean => 3 * width.n <= 2 * width.b;

/** For y > 0. The half that is not used costs nothing. */
export function division(code: Builder, x: Natural, y: Natural): { quotient: Natural; remainder: Natural } {
  const radix = followsPaper(code) || ![x, y].every(isCompactInN) ? RADIX_B : arithmeticRadix(code, x, y);
  const [a, b] = [x, y].map((operand) => digitsIn(code, operand, radix));
  const { quotient, remainder } = followsPaper(code)
    ? divide(code, a, b)
    : byDivisorLength(code, a, b, radix === RADIX_N ? divideByReciprocal : divide);
  return {
    quotient: natural(radix, quotient, x.width),
    remainder: natural(radix, remainder, narrower(x.width, y.width)),
  };
}

/** 1 if x < y, else 0. */
export function isLess(code: Builder, x: Natural, y: Natural): Word {
  const [radix, a, b] = aligned(code, x, y);
  return code.step("compare", () => {
    if (a.length <= b.length || code.program.settings.form === "expression") return vectors.less(code, radix, a, b);
    // In a procedure, a test for 0 is far shorter than a step of the comparison.
    const [isLess = 0] = code.merge((give) =>
      give([
        vectors.less(
          code,
          radix,
          fit(code, a, b.length, () => give([0])),
          b,
        ),
      ]),
    );
    return isLess;
  });
}

/** 1 if x = y, else 0. */
export function isEqual(code: Builder, x: Natural, y: Natural): Word {
  const operands = aligned(code, x, y);
  return code.step("compare", () => vectors.equal(code, ...operands));
}
