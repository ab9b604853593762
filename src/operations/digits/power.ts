import type { Builder, Word } from "../../compiler/index.js";
import { bitsIn, lowBits, predecessor } from "../tables/small-words.js";
import { multiplyIn } from "./multiply-in.js";
import { type Digits, type Radix, RADIX_B } from "./radix.js";
import { changeIf, fit, trim } from "./vector.js";

export interface PowerOptions {
  readonly mostExponent: number;
  /** The digits of the result. */
  readonly length: number;
  /** Runs if it needs more, and must jump away. Leave it out where that cannot happen. */
  readonly tooLong?: () => void;
  /** B by default. */
  readonly radix?: Radix;
}

/**
 * x^exponent for an exponent from 2 on, by squaring and multiplying. With i bits still to go the power so far is at most
 * the 2^i-th root of the result, so the early rounds are narrow. And a square times x is at least x^3, so x is narrower still.
 */
export function power(code: Builder, x: Digits, exponent: Word, options: PowerOptions): Digits {
  const { mostExponent, length, tooLong, radix = RADIX_B } = options;
  const within = (digits: Digits, room: number): Digits =>
    trim(tooLong ? fit(code, digits, room, tooLong) : digits.slice(0, room));

  /** x^e in `room` digits, for 2 <= e < 2^bits. */
  const raised = (e: Word, bits: number, room: number): Digits => {
    const times = (a: Digits, b: Digits): Digits =>
      within(multiplyIn(code, radix, a, b, tooLong ? Infinity : room), room);
    const {
      bits: [isOdd],
      rest: half,
    } = lowBits(code, e, 1);
    const root = code.merge((give) => {
      const rootRoom = Math.ceil(room / 2);
      if (bits > 2) code.ifNonzero(predecessor(code, half), () => give(raised(half, bits - 1, rootRoom)));
      give(within(x, rootRoom));
    });
    const square = times(root, root);
    return times(
      square,
      changeIf(code, isOdd, [1], () => within(x, Math.ceil(room / 3))),
    );
  };
  return raised(exponent, bitsIn(mostExponent), length);
}
