import { Cursor, Table, tabulate } from "../../compiler/index.js";
import { less } from "../digits/add.js";
import { divideByDigit, dividerBy } from "../digits/divide-by-digit.js";
import { multiply } from "../digits/multiply.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { changeIf, fit, resize } from "../digits/vector.js";
import { referenceDigits } from "../numbers/constants.js";
import { inBaseB, natural, wider } from "../numbers/natural.js";
import { BINARY, type Operation } from "../operation.js";
import { BASE, BASE_SQUARED, repeat } from "../tables/base.js";
import { predecessor, TIMES_B } from "../tables/small-words.js";

const GCD = new Table({
  name: "GCD",
  summary: "gcd(a, b) at B * a + b, for b < a < B.",
  size: BASE_SQUARED,
  fill(code, self) {
    repeat(code, BASE.word(code), (a) => {
      const cursor = new Cursor(code, self, TIMES_B.get(code, a));
      cursor.put(a);
      repeat(code, predecessor(code, a), (below) => {
        const b = code.add(below, 1);
        cursor.put(self.get(code, code.add(TIMES_B.get(code, b), dividerBy(code, b)(0, a).remainder)));
      });
    });
  },
});

const GCD_DOMAIN = new Table({
  name: "GCD_DOMAIN",
  summary: "1 if a^2 < N.",
  size: BASE,
  fill(code, self) {
    const reference = referenceDigits(code);
    tabulate(code, self, (a) => [less(code, RADIX_B, multiply(code, [a], [a]), reference)]);
  },
});

export const gcd: Operation = {
  name: "gcd",
  operands: BINARY,
  summary: "The greatest common divisor, where the smaller operand is below sqrt(N)",
  undefinedWhen: "min(x, y)^2 >= N",
  apply(code, [x, y], context) {
    const [a, b] = [inBaseB(code, x), inBaseB(code, y)];
    const length = Math.max(a.length, b.length);
    const [small, ...large] = code.step("order the operands", () => {
      const withSmall = (small: Digits, large: Digits): Digits => [
        ...fit(code, resize(small, length + 1), 1, context.undefined),
        ...large,
      ];
      return resize(
        code.merge((give) =>
          code.ifZero(
            less(code, RADIX_B, a, b),
            () => give(withSmall(b, a)),
            () => give(withSmall(a, b)),
          ),
        ),
        length + 1,
      );
    });
    code.ifZero(GCD_DOMAIN.get(code, small), context.undefined);
    const divisor = code.step("one step of Euclid, then look up", () =>
      changeIf(code, small, large, () => [
        GCD.get(code, code.add(TIMES_B.get(code, small), divideByDigit(code, large, small).remainder)),
      ]),
    );
    return natural(RADIX_B, divisor, wider(x.width, y.width));
  },
};
