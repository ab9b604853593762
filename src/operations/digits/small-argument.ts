/** Reads a base-N number as one base-B digit without a change of base, as an exponent or a shift needs. */
import { type Builder, sumSize, Table, type Word } from "../../compiler/index.js";
import { BASE, REFERENCE } from "../tables/base.js";
import { putRun, RUN_SCRATCH } from "../tables/runs.js";
import type { Digits } from "./radix.js";

/** A digit plus what the digits above it came to. */
const SUMS = sumSize(REFERENCE, BASE);

const BELOW_B = new Table({
  name: "BELOW_B",
  summary: "1 for x < B, else 0.",
  size: SUMS,
  scratch: RUN_SCRATCH,
  fill: (code, self) => putRun(code, self.address(code), BASE.word(code), 1),
});

const CAPPED_TIMES_N = new Table({
  name: "CAPPED_TIMES_N",
  summary: "min(x * N, B).",
  size: SUMS,
  scratch: RUN_SCRATCH,
  fill(code, self) {
    putRun(code, self.address(code), self.length(code), BASE.word(code));
    const [x, multiple] = [code.variable(0), code.variable(0)];
    code.loopAtMost(BASE, (exit) => {
      self.set(code, x.value, multiple.value);
      code.increase(x);
      code.increase(multiple, code.getN());
      code.ifZero(BELOW_B.get(code, multiple.value), exit);
    });
  },
});

/**
 * The value of x, by Horner's rule with every product capped at B. From B on `tooLarge` runs, and must jump away.
 * Only at a tiny N can a number below B have several digits, but one program serves every N.
 */
export function smallArgument(code: Builder, x: Digits, tooLarge: () => void): Word {
  const value = x.reduceRight((high, digit) => code.add(high === 0 ? 0 : CAPPED_TIMES_N.get(code, high), digit), 0);
  code.ifZero(BELOW_B.get(code, value), tooLarge);
  return code.guard(value);
}
