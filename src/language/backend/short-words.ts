/** A word may have three or more digits in base B, but one below N has at most two, and a counter often one. */
import type { Builder } from "../../compiler/index.js";
import { RADIX_B } from "../../operations/digits/radix.js";
import { ifAllZero } from "../../operations/digits/vector.js";
import { inBaseB, mergeNumbers, narrower, natural, type Natural } from "../../operations/numbers/natural.js";

/** The last is for a product of two such words. */
const SHORT_LENGTHS = [1, 2, 4];

/** What `compute` makes of the operands, by code of its own for when they all turn out to be short. */
export function byLength(
  code: Builder,
  operands: readonly Natural[],
  compute: (operands: readonly Natural[]) => Natural,
): Natural {
  if (!code.program.hasRoom) return compute(operands);
  const digits = operands.map((x) => inBaseB(code, x));
  const longest = Math.max(...digits.map(({ length }) => length));
  // Each length adds to the code, so one far below the operands' own is left out.
  const lengths = SHORT_LENGTHS.filter((b) => b < longest && longest <= 3 * b);
  return mergeNumbers(code, RADIX_B, (give) => {
    for (const b of lengths) {
      const above = digits.flatMap((each) => each.slice(b));
      const short = operands.map(({ width }, at) => natural(RADIX_B, digits[at], narrower(width, { n: Infinity, b })));
      ifAllZero(code, above, () => give(compute(short)));
    }
    give(compute(operands));
  });
}
