import type { Builder } from "../../compiler/index.js";
import { power } from "../digits/power.js";
import { type Digits, RADIX_N } from "../digits/radix.js";
import { fit, ifAllZero } from "../digits/vector.js";
import { arithmeticRadix, asDigit, convertedTo, digitsIn, natural, widthBelow } from "../numbers/natural.js";
import { BINARY, ifIsZero, type Operation } from "../operation.js";
import { Powers } from "../tables/powers.js";
import { monus, predecessor } from "../tables/small-words.js";

/** Runs `then` if the base-B number x is 0 or 1. */
export const ifBelowTwo = (code: Builder, x: Digits, then: () => void): void =>
  ifAllZero(code, x.slice(1), () => code.ifZero(predecessor(code, x[0] ?? 0), then));

/** A one-digit x is looked up. A longer one allows only exponents below `limit`. */
export const pow: Operation = {
  name: "pow",
  operands: BINARY,
  summary: "x^y, with 0^0 = 1",
  overflows: true,
  apply(code, operands, { limit, overflow }) {
    const radix = arithmeticRadix(code, ...operands);
    const [x, y] = operands.map((operand) => convertedTo(code, operand, radix));
    const width = radix === RADIX_N ? widthBelow(code, code.program.settings.d) : { n: Infinity, b: limit };
    const digits = code.merge((give) => {
      ifIsZero(code, y, () => give([1]));
      // For a long base, any number but 0 and 1 will do.
      const [base = 0, isLong = 0] = code.merge((found) => found([asDigit(code, x, () => found([2, 1]))]));
      code.ifZero(predecessor(code, base), () => give([base]));
      const exponent = asDigit(code, y, overflow);
      code.step("look up the power of a digit", () =>
        code.ifZero(isLong, () => give(new Powers(limit).resultIn(code, radix, base, exponent, overflow).digits)),
      );
      code.step("square and multiply", () => {
        code.ifZero(monus(code, limit, exponent), overflow);
        const [digits, length] = [digitsIn(code, x, radix), radix.digitsFor(width)];
        if (limit > 2) {
          const options = { mostExponent: limit - 1, length, tooLong: overflow, radix };
          code.ifNonzero(predecessor(code, exponent), () => give(power(code, digits, exponent, options)));
        }
        give(fit(code, digits, length, overflow));
      });
    });
    return natural(radix, digits, width);
  },
};
