/** The inverse of a fixed polynomial. docs/beyond-the-paper.md has the proof. */
import type { Builder } from "../../compiler/index.js";
import { subtract } from "../digits/add.js";
import { RADIX_B } from "../digits/radix.js";
import { root } from "../library/root.js";
import { division, isLess, product, sum } from "../numbers/arithmetic.js";
import { literal } from "../numbers/constants.js";
import { bit, inBaseB, mergeNumbers, natural, type Natural } from "../numbers/natural.js";
import { type Operation, UNARY } from "../operation.js";

const evaluate = (code: Builder, coefficients: readonly Natural[], x: Natural): Natural =>
  coefficients.reduceRight((value, coefficient) => sum(code, product(code, value, x), coefficient));

/** The operation x -> least k with a0 + a1 k + ... + an k^n >= x. It is undefined where a constant polynomial is below x. */
export function polynomialInverse(coefficients: readonly (bigint | number)[], name = "polyinv"): Operation {
  if (coefficients.some((a) => a < 0 || (typeof a === "number" && !Number.isSafeInteger(a)))) {
    throw new RangeError("The coefficients of a polynomial must be natural numbers.");
  }
  const degree = Math.max(
    0,
    coefficients.findLastIndex((a) => a > 0),
  );
  const lower = coefficients.slice(0, degree);
  // The answer is in [r - K, r + 1], where K is the largest lower coefficient. The search covers 2^depth > K + 1.
  const depth = 1 + Math.max(0, ...lower.map((a) => (a > 0 ? a.toString(2).length : 0)));
  return {
    name,
    operands: UNARY,
    summary: `The least k with ${coefficients.map((a, power) => `${a} k^${power}`).join(" + ")} >= x`,
    undefinedWhen: degree === 0 ? `x > ${coefficients[0] ?? 0}` : undefined,
    apply(code, [operand], context) {
      const x = natural(RADIX_B, inBaseB(code, operand), operand.width);
      const polynomial = [...lower, coefficients[degree] ?? 0].map((a) => literal(code, a));
      if (degree === 0) {
        code.ifNonzero(isLess(code, polynomial[0], x), context.undefined);
        return bit(0);
      }
      let k = code.step("root of the leading term", () => {
        const { quotient } = division(code, x, polynomial[degree]);
        return sum(code, root.apply(code, [quotient, literal(code, degree)], context), bit(1));
      });
      // P(k) >= x throughout.
      for (let exponent = depth - 1; exponent >= 0; exponent--) {
        k = code.step(`try 2^${exponent} less`, () =>
          mergeNumbers(code, RADIX_B, (give) => {
            const stride = literal(code, BigInt(`0b1${"0".repeat(exponent)}`));
            const { difference, fits } = subtract(code, RADIX_B, k.digits, stride.digits);
            const lesser = natural(RADIX_B, difference, k.width);
            code.ifNonzero(fits, () =>
              code.ifZero(isLess(code, evaluate(code, polynomial, lesser), x), () => give(lesser)),
            );
            give(k);
          }),
        );
      }
      return k;
    },
  };
}
