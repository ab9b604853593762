/** Two monotone keys that place a base-B number on a logarithmic scale, without a change of base. */
import type { Builder, Word } from "../../compiler/index.js";
import { BIT_LENGTH } from "../tables/small-words.js";
import { atLeadingDigit, bitLength, bitsOfDigits, RADIX_W } from "./binary.js";
import { divideByDigit } from "./divide-by-digit.js";
import { type Digits, RADIX_B } from "./radix.js";
import { resize } from "./vector.js";

/**
 * k * p + length(t), for the leading digit t at position p. It is at most k * x.length.
 * Two numbers with the same rough length differ by a factor below 2.
 * In base N a digit counts as its two halves, so that it is at most 2k * x.length.
 */
export function roughLength(code: Builder, x: Digits, radix = RADIX_B): Word {
  if (radix.piecesPerDigit === 1) return bitLength(code, RADIX_W, x);
  const [below = 0, leading = 0] = atLeadingDigit(code, x, (at) => [
    bitsOfDigits(code, RADIX_W, radix.piecesPerDigit * at),
    x[at],
  ]);
  return code.add(below, bitLength(code, RADIX_W, radix.pieces(code, leading)));
}

/**
 * The digits [fraction, rough length] of a two-digit key, where x is 1 + fraction / B times the least number of its
 * rough length, rounded down. Before rounding, the key grows by at least B for each unit of ln x.
 */
export function fineLength(code: Builder, x: Digits): Digits {
  const [places, leading, next] = resize(
    atLeadingDigit(code, x, (at) => [bitsOfDigits(code, RADIX_W, at), x[at], x[at - 1] ?? 0]),
    3,
  );
  const [bits, topBit] = BIT_LENGTH.row(code, leading);
  return [divideByDigit(code, [next, leading], topBit).quotient[0], code.add(places, bits)];
}
