import { decrement } from "../digits/add.js";
import { PRED_N } from "../digits/radix.js";
import { difference, division, isEqual, isLess, product, sum } from "../numbers/arithmetic.js";
import { bit, commonRadix, digitsIn, natural } from "../numbers/natural.js";
import { BINARY, ifIsZero, type Operation, UNARY } from "../operation.js";

export const pred: Operation = {
  name: "pred",
  operands: UNARY,
  summary: "max(0, x - 1)",
  apply(code, [x]) {
    const radix = commonRadix(code, x);
    const digits = digitsIn(code, x, radix);
    const result = code.step("borrow", () =>
      code.merge((give) => {
        if (radix.name !== "N" || digits.length > LONGEST_BRANCHING) {
          ifIsZero(code, x, () => give([]));
          return give(decrement(code, radix, digits));
        }
        // The paper's first example: the lowest nonzero digit goes down by one, and the zeros below it become N - 1.
        digits.forEach((digit, lowest) =>
          code.ifNonzero(digit, () =>
            give(digits.map((kept, at) => (at > lowest ? kept : PRED_N.get(code, at < lowest ? code.getN() : digit)))),
          ),
        );
      }),
    );
    return natural(radix, result, x.width);
  },
};

/** Branching on the lowest nonzero digit takes code quadratic in the length. */
const LONGEST_BRANCHING = 32;

export const add: Operation = {
  name: "add",
  operands: BINARY,
  summary: "x + y",
  apply: (code, [x, y]) => sum(code, x, y),
};

export const sub: Operation = {
  name: "sub",
  operands: BINARY,
  summary: "max(0, x - y)",
  apply: (code, [x, y]) => difference(code, x, y),
};

export const mult: Operation = {
  name: "mult",
  operands: BINARY,
  summary: "x * y",
  apply: (code, [x, y]) => product(code, x, y),
};

const divisionPart = (name: string, part: "quotient" | "remainder"): Operation => ({
  name,
  operands: BINARY,
  summary: `The ${part} of x divided by y`,
  undefinedWhen: "y = 0",
  apply(code, [x, y], context) {
    code.step("check the divisor", () => ifIsZero(code, y, context.undefined));
    return division(code, x, y)[part];
  },
});

export const div = divisionPart("div", "quotient");
export const mod = divisionPart("mod", "remainder");

export const lt: Operation = {
  name: "lt",
  operands: BINARY,
  summary: "1 if x < y, else 0",
  apply: (code, [x, y]) => bit(isLess(code, x, y)),
};

export const eq: Operation = {
  name: "eq",
  operands: BINARY,
  summary: "1 if x = y, else 0",
  apply: (code, [x, y]) => bit(isEqual(code, x, y)),
};
