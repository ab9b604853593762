/** Roots of every degree. docs/beyond-the-paper.md has the proof. */
import type { Builder, Word } from "../../compiler/index.js";
import { decrement, less } from "../digits/add.js";
import { RADIX_W, shiftRight } from "../digits/binary.js";
import { divideByDigit } from "../digits/divide-by-digit.js";
import { divide } from "../digits/divide.js";
import { multiply } from "../digits/multiply.js";
import { oneDigitRoot } from "../digits/one-digit-root.js";
import { power } from "../digits/power.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { squareRoot } from "../digits/square-root.js";
import { changeIf, ifAllZero, resize } from "../digits/vector.js";
import { asDigit, digitsIn, inBaseB, natural, type Natural } from "../numbers/natural.js";
import { BINARY, ifIsZero, type Operation, UNARY } from "../operation.js";
import { Powers } from "../tables/powers.js";
import { BITS, monus, predecessor, requireLengthsFit } from "../tables/small-words.js";
import { lengthOf } from "./bits.js";

export const sqrt: Operation = {
  name: "sqrt",
  operands: UNARY,
  summary: "The square root of x, rounded down",
  apply: (code, [x]) => natural(RADIX_B, squareRoot(code, inBaseB(code, x)), rootWidth(x, 2)),
};

const rootWidth = ({ width }: Natural, degree: number) => ({
  n: Math.ceil(width.n / degree),
  b: Math.ceil(width.b / degree),
});

/**
 * The highest degree from 3 on whose root of a `length`-digit number can pass k - 1 bits, and the Newton steps that
 * take a start within 2^(2 - k) of such a root to within 1 of it. Both are worst at the least k.
 */
function newtonPlan(code: Builder, length: number): { mostDegree: number; steps: number } {
  const k = Math.ceil(Math.log2(requireLengthsFit(code, length + 1)));
  const mostDegree = Math.ceil((length * k) / (k - 1)) - 1;
  let steps = 0;
  for (let degree = 3; degree <= mostDegree; degree++) {
    while (2 ** steps * (k - 1 - Math.log2(degree - 1)) < (length * k) / degree + 1) steps++;
  }
  return { mostDegree, steps };
}

/** The root of x, from a start above it as `newtonPlan` asks, for a degree from 3 on. */
function refine(code: Builder, x: Digits, degree: Word, start: Digits): Digits {
  const { length } = x;
  const { mostDegree, steps } = newtonPlan(code, length);
  const lower = predecessor(code, degree);
  let estimate = start;
  for (let step = 1; step <= steps; step++) {
    estimate = code.step(`Newton step ${step}`, () => {
      const divisor = power(code, estimate, lower, { mostExponent: mostDegree - 1, length });
      const { quotient } = divide(code, x, divisor, 1, start.length);
      const total = multiply(code, [lower], estimate, start.length + 1, quotient.slice(0, start.length));
      return divideByDigit(code, total, degree).quotient.slice(0, start.length);
    });
  }
  return code.step("correct by one", () =>
    code.merge((give) => {
      code.block((tooLong) => {
        const reached = power(code, estimate, degree, { mostExponent: mostDegree, length, tooLong });
        code.ifZero(less(code, RADIX_B, x, reached), () => give(estimate));
      });
      give(decrement(code, RADIX_B, estimate));
    }),
  );
}

/** The root of x for 3 <= degree < bits = length(x). */
function higherRoot(code: Builder, x: Natural, degree: Word, bits: Word): Digits {
  const digits = inBaseB(code, x);
  const { length } = digits;
  if (newtonPlan(code, length).steps === 0)
    return [code.step("one-digit root", () => oneDigitRoot(code, digits, degree))];

  // Dropping `shift` bits from the root, and degree * shift from x, leaves a root of k - 1 bits.
  const { shift, leading } = code.step("take the leading bits", () => {
    const [rootBits] = divideByDigit(code, [predecessor(code, bits)], degree).quotient;
    const shift = monus(code, code.add(rootBits, 2), BITS.word(code));
    const leading = changeIf(code, shift, digits, () => {
      const [dropped] = multiply(code, [shift], [degree], 1);
      return inBaseB(code, natural(RADIX_W, shiftRight(code, RADIX_W, digitsIn(code, x, RADIX_W), dropped), x.width));
    });
    return { shift, leading: resize(leading, length) };
  });
  const first = code.step("one-digit root", () => oneDigitRoot(code, leading, degree));
  return changeIf(code, shift, [first], () => {
    const rootLength = Math.ceil((length + 1) / 3);
    const scale = new Powers(length).get(code, 2, shift).slice(0, rootLength);
    return refine(code, digits, degree, multiply(code, [first], scale, rootLength, scale));
  });
}

export const root: Operation = {
  name: "root",
  operands: BINARY,
  summary: "x^(1/y), rounded down",
  undefinedWhen: "y = 0",
  apply(code, [x, y], context) {
    ifIsZero(code, y, context.undefined);
    const digits = inBaseB(code, x);
    const result = code.merge((give) => {
      ifAllZero(code, digits, () => give([]));
      const degree = asDigit(code, y, () => give([1]));
      code.ifZero(monus(code, degree, 1), () => give(digits));
      code.ifZero(monus(code, degree, 2), () => give(squareRoot(code, digits)));
      const bits = lengthOf(code, x);
      code.ifZero(monus(code, bits, degree), () => give([1]));
      if (code.reachable) give(higherRoot(code, x, degree, bits));
    });
    const [degree] = y.digits;
    const isLiteral = y.digits.length === 1 && typeof degree === "number";
    return natural(RADIX_B, result, rootWidth(x, isLiteral ? degree : 1));
  },
};
