import type { Builder } from "../../compiler/index.js";
import { power } from "../digits/power.js";
import type { Digits } from "../digits/radix.js";
import { fit, ifAllZero } from "../digits/vector.js";
import { inBaseB, withinLimit } from "../numbers/natural.js";
import { BINARY, type Context, type Operation } from "../operation.js";
import { Powers } from "../tables/powers.js";
import { monus, predecessor } from "../tables/small-words.js";

/** Runs `then` if the base-B number x is 0 or 1. */
export const ifBelowTwo = (code: Builder, x: Digits, then: () => void): void =>
  ifAllZero(code, x.slice(1), () => code.ifZero(predecessor(code, x[0] ?? 0), then));

/** x^y in base B. A one-digit x is looked up. A longer one allows only exponents below `limit`. */
export function raise(code: Builder, x: Digits, y: Digits, { limit, overflow }: Context): Digits {
  return code.merge((give) => {
    code.step("trivial cases", () => {
      ifAllZero(code, y, () => give([1]));
      ifBelowTwo(code, x, () => give(x.slice(0, 1)));
    });
    const [exponent = 0] = fit(code, y, 1, overflow);
    code.step("look up the power of a digit", () =>
      ifAllZero(code, x.slice(1), () => give(new Powers(limit).getWithin(code, x[0] ?? 0, exponent, overflow))),
    );
    code.step("square and multiply", () => {
      code.ifZero(monus(code, limit, exponent), overflow);
      give(power(code, x, exponent, { mostExponent: limit - 1, length: limit, tooLong: overflow }));
    });
  });
}

export const pow: Operation = {
  name: "pow",
  operands: BINARY,
  summary: "x^y, with 0^0 = 1",
  overflows: true,
  apply: (code, [x, y], context) =>
    withinLimit(raise(code, inBaseB(code, x), inBaseB(code, y), context), context.limit),
};
