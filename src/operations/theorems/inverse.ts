/** The paper's inverse theorem: a non-decreasing, exponentially growing f is in CstPP exactly when its inverse is. */
import { type Builder, Cursor, scaled, type Size, Table } from "../../compiler/index.js";
import { add, equal, less } from "../digits/add.js";
import { RADIX_B } from "../digits/radix.js";
import { roughLength } from "../digits/rough-length.js";
import { halve } from "../digits/square-root.js";
import { DigitsVariable, fit, resize, shiftUp } from "../digits/vector.js";
import { inBaseB, logarithmic } from "../numbers/natural.js";
import { forParts, type Operation, UNARY } from "../operation.js";
import { BASE } from "../tables/base.js";
import { digitPlanes } from "../tables/powers.js";
import { BITS, largestDigit, requireLengthsFit } from "../tables/small-words.js";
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
  // Only so many values of f share a rough length.
  const candidates = growth.from + Math.ceil(stepsToDouble(growth));
  const valuesTable = (length: number): Table => {
    const tableName = `${name.toUpperCase()}_${length}`;
    return new Table({
      name: tableName,
      summary: `The values of ${f.name}, and for each rough length the first argument whose value is that long.`,
      size: BASE,
      planes: [
        ...digitPlanes(tableName, length),
        ...(mayGiveUp(f) ? [`${tableName}_UNKNOWN`] : []),
        `${tableName}_FIRST`,
      ],
      fill(code, self) {
        requireCountFits(code, growth, length);
        const firsts = new Cursor(code, self, 0, 1);
        const y = code.variable(0);
        code.loopAtMost(mostValues(growth, length), (exit) => {
          const giveUp = (): void => {
            self.set(code, y.value, 1, length);
            exit();
          };
          const value = valueInTable(code, f, [y.value], length, { tooLarge: exit, giveUp });
          self.setRow(code, y.value, value);
          firsts.fillTo(code.add(roughLength(code, value), 1), () => firsts.put(y.value));
          code.increase(y);
        });
        // The first value that is too long, or not known, counts as the largest number, which no x is above.
        self.setRow(code, y.value, resize([], length).fill(largestDigit(code)));
        firsts.fillRest(() => firsts.put(y.value));
      },
    });
  };
  return {
    name,
    operands: UNARY,
    summary,
    hasParts: true,
    apply(code, [x], context) {
      const length = x.width.b;
      const digits = inBaseB(code, x);
      const table = valuesTable(length);
      const first = code.step("find the candidates", () =>
        table.get(code, roughLength(code, digits), table.planes.length - 1),
      );
      const [y = 0] = code.step("compare with each", () =>
        code.merge((give) => {
          let y = first;
          for (let tried = 0; tried < candidates; tried++, y = code.add(y, 1)) {
            code.ifZero(less(code, RADIX_B, table.row(code, code.guard(y), length), digits), () => give([y]));
          }
          give([y]);
        }),
      );
      if (mayGiveUp(f)) code.ifNonzero(table.get(code, y, length), forParts(context).overflow);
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
