import type { Builder, Word } from "../../compiler/index.js";
import { bitsIn, lowBits } from "../tables/small-words.js";
import { multiply, multiplyWithin } from "./multiply.js";
import type { Digits } from "./radix.js";
import { changeIf, fit, trim } from "./vector.js";

/**
 * x^exponent in `length` digits of base B, by squaring and multiplying, for an exponent of at most `mostExponent`.
 * If it needs more digits `tooLong` runs, and must jump away; leave that out where it cannot happen.
 * With i bits still to go the power so far is at most the 2^i-th root of the result, so the early rounds are narrow.
 */
export function power(
  code: Builder,
  x: Digits,
  exponent: Word,
  { mostExponent, length, tooLong }: { mostExponent: number; length: number; tooLong?: () => void },
): Digits {
  const { bits } = lowBits(code, exponent, bitsIn(mostExponent));
  return bits.reduceRight<Digits>(
    (soFar, bit, toGo) => {
      const room = Math.ceil(length / 2 ** toGo);
      const times = (a: Digits, b: Digits): Digits =>
        trim(tooLong ? multiplyWithin(code, a, b, room, tooLong) : multiply(code, a, b, room));
      const square = times(soFar, soFar);
      return changeIf(code, bit, square, () => times(square, tooLong ? fit(code, x, room, tooLong) : x.slice(0, room)));
    },
    [1],
  );
}
