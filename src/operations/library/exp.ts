/** floor(e^x), tabulated from a lower and an upper bound. docs/beyond-the-paper.md has the proof. */
import { type Builder, growth } from "../../compiler/index.js";
import { add, equal } from "../digits/add.js";
import { FIRST_FIELD, FixedPoint } from "../digits/fixed-point.js";
import { RADIX_B } from "../digits/radix.js";
import { DigitsVariable, fit } from "../digits/vector.js";
import { monus, requireLengthsFit } from "../tables/small-words.js";
import { tabulated } from "../theorems/sequence.js";

const [TERM, E_BELOW, E_ABOVE, POWER_BELOW, POWER_ABOVE, FIELDS] = [0, 1, 2, 3, 4, 5].map((at) => FIRST_FIELD + at);

/** Each term 1/j! is computed less than 2 ulps too low, and the terms left out come to less than 2 ulps. */
function boundE(code: Builder, numbers: FixedPoint): void {
  numbers.add(E_ABOVE, TERM, 2);
  numbers.setToOne(TERM);
  // There are fewer than B^3 terms even at the highest precision.
  const j = new DigitsVariable(code, 3);
  code.loop((exit) => {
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
  // e^x stays far enough from every integer that the precision never passes 9 (length * k)^2 digits.
  scratch: (length) => growth(FIELDS * 9 * length ** 2, 0, 2),
  generate(code, length, put) {
    requireLengthsFit(code, length + 1);
    const span = code.variable(FIELDS * (length + 3));
    const settled = code.variable(0);
    code.loop((finished) => {
      const numbers = new FixedPoint(code, FIELDS, span.value, length + 1);
      code.step("bound e", () => boundE(code, numbers));
      numbers.setToOne(POWER_BELOW);
      numbers.setToOne(POWER_ABOVE);
      const x = code.variable(0);
      const [overflowed] = code.merge((give) =>
        code.loop(() => {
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
