/** The paper's theorem that preprocessing in O(N^c) gives no more than preprocessing in O(N). */
import { type Builder, growth, quantity, type Size, Table } from "../../compiler/index.js";
import { less } from "../digits/add.js";
import { power } from "../digits/power.js";
import { type Digits, type Radix, RADIX_B, smallRadix, type Width } from "../digits/radix.js";
import { referenceDigits } from "../numbers/constants.js";
import { digitsIn, natural } from "../numbers/natural.js";
import type { Context, Operation } from "../operation.js";
import { BASE } from "../tables/base.js";
import { monus } from "../tables/small-words.js";

/** The reference integer that an operation is run for, and the base of its operands, which is the same number. */
export interface Reference {
  readonly size: Size;
  readonly radix: Radix;
}

/** An operation whose tables may have O(R^exponent) cells, for its reference integer R. */
export interface PolynomialOperation extends Omit<Operation, "apply"> {
  readonly exponent: number;
  readonly resultWidth: (operands: readonly Width[]) => Width;
  /** Operands and result are in base R. Its tables' names must include `reference.radix.name`. */
  readonly apply: (code: Builder, reference: Reference, operands: readonly Digits[], context: Context) => Digits;
}

/** R = ceil(N^(1/c)), for c >= 2. */
function rootOfReference(code: Builder, c: number): Reference {
  const name = `R${c}`;
  const table = new Table({
    name: `REFERENCE_${name}`,
    summary: `ceil(N^(1/${c})).`,
    registers: [name],
    fill(code, self) {
      const reference = referenceDigits(code);
      const root = code.variable(2);
      code.loopAtMost(BASE, (exit) => {
        code.ifZero(monus(code, BASE.word(code), root.value), exit);
        const reached = power(code, [root.value], c, { mostExponent: c, length: reference.length, tooLong: exit });
        code.ifZero(less(code, RADIX_B, reached, reference), exit);
        code.increase(root);
      });
      code.define(self.register(code), root.value);
    },
  });
  const size = quantity(name, [...growth(1, 2 / c), ...growth(1, 0)], (code) => table.register(code));
  const digitsPerN = c * code.program.settings.root;
  const radix = smallRadix(name, size, {
    digitsFor: ({ n }) => digitsPerN * n,
    pieceWidth: (position) => ({ n: position + 1, b: position + 1 }),
  });
  return { size, radix };
}

/** Runs the operation for the reference integer ceil(N^(1/c)), at c times the degree, and converts on the way in and out. */
export function withLinearPreprocessing({ exponent, resultWidth, apply, ...about }: PolynomialOperation): Operation {
  if (!Number.isInteger(exponent) || exponent < 2) throw new RangeError("The exponent must be a whole number from 2.");
  return {
    ...about,
    apply(code, operands, context) {
      const reference = rootOfReference(code, exponent);
      const digits = operands.map((x) => digitsIn(code, x, reference.radix));
      return natural(
        reference.radix,
        apply(code, reference, digits, context),
        resultWidth(operands.map((x) => x.width)),
      );
    },
  };
}
