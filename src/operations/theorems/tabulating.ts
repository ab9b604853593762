/** Running an operation inside the preprocessing, to tabulate it. */
import type { Builder } from "../../compiler/index.js";
import type { Digits } from "../digits/radix.js";
import { fit } from "../digits/vector.js";
import { inBaseB, withinLimit } from "../numbers/natural.js";
import { call, type Operation } from "../operation.js";

/** Each emits code that jumps away. */
export interface NoValue {
  /** The value is known to be too long. */
  readonly tooLarge: () => void;
  /** Nothing is known of it: it is undefined, or a part of the operation overflowed. */
  readonly giveUp: () => void;
}

/** False if `valueInTable` never gives up on f. */
export const mayGiveUp = (f: Operation): boolean => !f.overflows || !!f.hasParts || f.undefinedWhen !== undefined;

/** f(x) in `length` digits of base B. Its parts may be twice as long, as in a quotient of two such numbers. */
export function valueInTable(code: Builder, f: Operation, x: Digits, length: number, { tooLarge, giveUp }: NoValue) {
  if (f.operands.length !== 1) throw new RangeError(`${f.name} must have one operand to be inverted.`);
  const limit = mayGiveUp(f) ? 2 * length + 1 : length;
  const context = { limit, isTabulating: true, overflow: tooLarge, undefined: giveUp, giveUp } as const;
  return fit(code, inBaseB(code, call(code, f, [withinLimit(x, x.length)], context)), length, tooLarge);
}
