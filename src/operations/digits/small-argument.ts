/** Reads a base-N number as one base-B digit without a change of base, as an exponent or a shift needs. */
import { type Builder, scaled, sumSize, Table, tabulate, type Word } from "../../compiler/index.js";
import { BASE, REFERENCE } from "../tables/base.js";
import { putRun, tableOfRuns } from "../tables/runs.js";
import type { Digits } from "./radix.js";
import { changeIf, fit } from "./vector.js";

const BELOW_B = tableOfRuns({
  name: "BELOW_B",
  summary: "1 for x < B, else 0.",
  size: sumSize(REFERENCE, BASE),
  registers: ["1 if N < B"],
  fill(code, self) {
    putRun(code, self.address(code), BASE.word(code), 1);
    code.define(self.register(code), self.get(code, code.getN()));
  },
});

const CAPPED_TIMES_N = new Table({
  name: "CAPPED_TIMES_N",
  summary: "min(x * N, B).",
  size: scaled(BASE, 2),
  fill(code, self) {
    const multiple = code.variable(0);
    tabulate(code, self, () => {
      const { value } = multiple;
      code.ifNonzero(BELOW_B.get(code, value), () => code.increase(multiple, code.getN()));
      return changeIf(code, BELOW_B.get(code, value), [BASE.word(code)], () => [value]);
    });
  },
});

/**
 * The value of x. From B on `tooLarge` runs, and must jump away. A number below B has several digits only if N < B,
 * but one program serves every N. Then it is found by Horner's rule, with every product capped at B.
 */
export function smallArgument(code: Builder, x: Digits, tooLarge: () => void): Word {
  const horner = (): Word =>
    x.reduceRight((high, digit) => code.add(high === 0 ? 0 : CAPPED_TIMES_N.get(code, code.guard(high)), digit), 0);
  const [value = 0] = code.merge((give) => {
    if (x.length > 1) code.ifNonzero(BELOW_B.register(code), () => give([horner()]));
    give(fit(code, x, 1, tooLarge));
  });
  code.ifZero(BELOW_B.get(code, value), tooLarge);
  return code.guard(value);
}
