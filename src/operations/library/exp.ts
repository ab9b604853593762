/** floor(e^x), tabulated from a lower and an upper bound. docs/beyond-the-paper.md has the proof. */
import { type Builder, growth, multiplyGrowth } from "../../compiler/index.js";
import type { Growth } from "../../machine/image.js";
import { add, equal } from "../digits/add.js";
import { FIRST_FIELD, FixedPoint } from "../digits/fixed-point.js";
import { RADIX_B } from "../digits/radix.js";
import { DigitsVariable, fit } from "../digits/vector.js";
import { BITS, monus, requireLengthsFit } from "../tables/small-words.js";
import { tabulated } from "../theorems/sequence.js";

const [TERM, E_BELOW, E_ABOVE, POWER_BELOW, POWER_ABOVE, FIELDS] = [0, 1, 2, 3, 4, 5].map((at) => FIRST_FIELD + at);

/** For 1 <= n <= this, e^n is more than 10^-6 from every integer. A test computes them all. */
export const CHECKED_POWERS = 8192;

/**
 * How often the precision is tried, and the most digits that it reaches. While w * k <= CHECKED_POWERS that is 3 and
 * 4 (w + 3). Beyond, it is at most 2 w k more tries and 18 (w k)^2 digits, and `beyond` is at least 1.
 */
function precisionFor(w: number): { tries: Growth; digits: Growth } {
  const beyond = growth(2 ** ((1 - CHECKED_POWERS / w) / 2), 1 / 2);
  return {
    tries: [...growth(3, 0), ...multiplyGrowth(beyond, growth(2 * w, 0, 1))],
    digits: [...growth(4 * (w + 3), 0), ...multiplyGrowth(beyond, growth(18 * w ** 2, 0, 2))],
  };
}

/** Each term 1/j! is computed less than 2 ulps too low, and the terms left out come to less than 2 ulps. */
function boundE(code: Builder, numbers: FixedPoint, digits: Growth): void {
  numbers.add(E_ABOVE, TERM, 2);
  numbers.setToOne(TERM);
  // As j! >= 2^(j - 1), there are at most digits * k terms, which is below B^3.
  const j = new DigitsVariable(code, 3);
  code.loopAtMost(multiplyGrowth(digits, BITS.atMost), (exit) => {
    numbers.add(E_BELOW, TERM, 0);
    numbers.add(E_ABOVE, TERM, 2);
    numbers.ifIsZero(TERM, exit);
    j.value = add(code, RADIX_B, j.value, [1]);
    numbers.divide(TERM, j.value);
  });
}

export const exp = tabulated({
  name: "exp",
  summary: "e^x, rounded down",
  scratch: (length) => multiplyGrowth(precisionFor(length).digits, growth(FIELDS, 0)),
  generate(code, length, put) {
    requireLengthsFit(code, length + 1);
    const span = code.variable(FIELDS * (length + 3));
    const settled = code.variable(0);
    const { tries, digits } = precisionFor(length);
    code.loopAtMost(tries, (finished) => {
      const numbers = new FixedPoint(code, FIELDS, span.value, length + 1, digits);
      code.step("bound e", () => boundE(code, numbers, digits));
      numbers.setToOne(POWER_BELOW);
      numbers.setToOne(POWER_ABOVE);
      const x = code.variable(0);
      const [overflowed] = code.merge((give) =>
        code.loopAtMost([...growth(Math.LN2 * length, 0, 1), ...growth(2, 0)], () => {
          const floor = fit(code, numbers.wholePart(POWER_BELOW), length, () => give([1]));
          code.ifZero(equal(code, RADIX_B, floor, numbers.wholePart(POWER_ABOVE)), () => give([0]));
          code.ifZero(monus(code, settled.value, x.value), () => {
            put(floor);
            code.increase(settled);
          });
          code.step("multiply by e", () => {
            numbers.multiply(POWER_BELOW, E_BELOW, "down");
            numbers.multiply(POWER_ABOVE, E_ABOVE, "up");
          });
          code.increase(x);
        }),
      );
      numbers.release();
      code.ifNonzero(overflowed, finished);
      code.increase(span, span.value);
    });
  },
});
