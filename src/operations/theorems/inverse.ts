/** The paper's inverse theorem: a non-decreasing, exponentially growing f is in CstPP exactly when its inverse is. */
import { type Builder, scaled, type Size } from "../../compiler/index.js";
import { add, equal, less } from "../digits/add.js";
import { RADIX_B } from "../digits/radix.js";
import { halve } from "../digits/square-root.js";
import { DigitsVariable, fit, resize, shiftUp } from "../digits/vector.js";
import { arithmeticRadix, digitsIn, logarithmic } from "../numbers/natural.js";
import { rank, type Thresholds } from "../numbers/rank.js";
import { toBaseN } from "../numbers/tabulated.js";
import { forParts, type Operation, UNARY } from "../operation.js";
import { BITS, requireLengthsFit } from "../tables/small-words.js";
import { tabulated } from "./sequence.js";
import { type SuperpolynomialGrowth, superpolynomialInverse } from "./superpolynomial-inverse.js";
import { mayGiveUp, valueInTable } from "./tabulating.js";

/** f(x + 1) >= ratio * f(x) > 0 for every x >= from. */
export interface Growth {
  readonly ratio: number;
  readonly from: number;
}

export interface InverseOptions extends Pick<Operation, "name" | "summary"> {
  /** Of the fast-growing one of the two functions. */
  readonly growth: Growth | SuperpolynomialGrowth;
}

/** How many arguments it takes, past `from`, for f to double. */
function stepsToDouble({ ratio, from }: Growth): number {
  if (!(ratio > 1) || !Number.isInteger(from) || from < 0) {
    throw new RangeError("Exponential growth needs a ratio above 1, from a natural number on.");
  }
  return 1 / Math.log2(ratio);
}

/** Makes B larger than the number of values of f below B^length, with one to spare. */
const requireCountFits = (code: Builder, growth: Growth, length: number): number =>
  requireLengthsFit(
    code,
    Math.max(length, Math.ceil(length * stepsToDouble(growth))) + Math.ceil((growth.from + 2) / 3),
  );

/** At least one more than the number of values of f below B^length. */
const mostValues = (growth: Growth, length: number): Size =>
  scaled(BITS, Math.ceil(length * stepsToDouble(growth)), growth.from + 2);

/** The operation x -> least y with f(y) >= x. It overflows if that takes a value of f that is not known. */
export function inverseOf(f: Operation, { name, summary, growth }: InverseOptions): Operation {
  if ("superpolynomial" in growth) return superpolynomialInverse(f, { name, summary }, growth);
  const candidates = growth.from + Math.ceil(stepsToDouble(growth));
  return {
    name,
    operands: UNARY,
    summary,
    hasParts: true,
    apply(code, [x], context) {
      const radix = arithmeticRadix(code, x);
      const { b } = x.width;
      const digits = resize(digitsIn(code, x, radix), radix.digitsFor(x.width));
      const values: Thresholds = {
        name: radix === RADIX_B ? name.toUpperCase() : `${name.toUpperCase()}_${b}`,
        summary: `${f.name}(y)`,
        candidates,
        count: mostValues(growth, b),
        mayGiveUp: mayGiveUp(f),
        generate(code, put, markUnknown) {
          requireCountFits(code, growth, b);
          const y = code.variable(0);
          code.loopAtMost(mostValues(growth, b), (tooLarge) => {
            const giveUp = (): void => {
              markUnknown();
              tooLarge();
            };
            const value = valueInTable(code, f, [y.value], b, { tooLarge, giveUp });
            put(radix === RADIX_B ? value : toBaseN(code, value, digits.length, tooLarge));
            code.increase(y);
          });
        },
      };
      const { y, isUnknown } = rank(code, values, radix, digits);
      code.ifNonzero(isUnknown, forParts(context).overflow);
      return logarithmic(y, growth.from + 1 + x.width.n * stepsToDouble(growth));
    },
  };
}

/**
 * The operation f whose inverse is `inverse`. Each f(y) = max { x : inverse(x) <= y } is found by bisection and
 * tabulated. The table ends at the first y for which that takes a value of `inverse` that is not known.
 */
export function fromInverse(inverse: Operation, { name, summary, growth }: InverseOptions): Operation {
  if ("superpolynomial" in growth) throw new RangeError("fromInverse needs exponential growth: { ratio, from }.");
  const f = tabulated({
    name,
    summary,
    generate(code, length, put) {
      requireCountFits(code, growth, length);
      const y = code.variable(0);
      const low = new DigitsVariable(code, length + 1);
      code.loopAtMost(mostValues(growth, length), (done) => {
        // inverse(low) <= y < inverse(high) unless that is unknown. B^length + 1 stands for any x too large to tabulate.
        const high = new DigitsVariable(code, length + 1, add(code, RADIX_B, shiftUp([1], length), [1]));
        const isHighUnknown = code.variable(0);
        code.loopAtMost(scaled(BITS, length, 2), (found, again) => {
          const middle = resize(halve(code, add(code, RADIX_B, low.value, high.value)), length + 1);
          code.ifNonzero(equal(code, RADIX_B, middle, low.value), found);
          const comeDown = (isUnknown: number) => (): void => {
            high.value = middle;
            isHighUnknown.value = isUnknown;
            again();
          };
          const result = valueInTable(code, inverse, middle, length, { tooLarge: comeDown(0), giveUp: comeDown(1) });
          code.ifNonzero(less(code, RADIX_B, [y.value], result), comeDown(0));
          low.value = middle;
        });
        code.ifNonzero(isHighUnknown.value, done);
        put(fit(code, low.value, length, done));
        code.increase(y);
      });
    },
  });
  return { ...f, hasParts: true, apply: (code, operands, context) => f.apply(code, operands, forParts(context)) };
}
