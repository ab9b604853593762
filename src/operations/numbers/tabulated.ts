/** The preprocessing computes in base B. It converts what it tabulates, so that a query in base N need not. */
import { type Builder, Cursor, Table, type Word } from "../../compiler/index.js";
import { type Digits, RADIX_B, RADIX_N } from "../digits/radix.js";
import { resize } from "../digits/vector.js";
import { isLess } from "./arithmetic.js";
import { powerOfN } from "./constants.js";
import { digitsIn, natural, type Natural, widthBelow, withinLimit } from "./natural.js";

export const digitPlanes = (name: string, length: number): string[] =>
  Array.from({ length }, (_, at) => `${name}_digit${at}`);

/** The n base-N digits of the base-B number x. From N^n on `tooLarge` runs, and must jump away. */
export function toBaseN(code: Builder, x: Digits, n: number, tooLarge: () => void): Digits {
  code.ifZero(isLess(code, withinLimit(x, x.length), powerOfN(code, n)), tooLarge);
  return resize(digitsIn(code, natural(RADIX_B, x, { n, b: x.length }), RADIX_N), n);
}

/** Emits code for the base-B digits of a table's row. If the row has no number it runs `missing`, which jumps away. */
export type RowReader = (code: Builder, index: Word, missing: () => void) => Digits;

/** The number in a row of `source`, read from a copy in base N. `overflow` runs if it is missing or N^d or more. */
export function rowInBaseN(code: Builder, source: Table, read: RowReader, index: Word, overflow: () => void): Natural {
  const { d } = code.program.settings;
  const name = `${source.name}_IN_N`;
  const copy = new Table({
    name,
    summary: `1 and the base-N digits, for each row of ${source.name} that holds a number below N^${d}. Other rows are 0.`,
    size: source.size,
    planes: [`${name}_FITS`, ...digitPlanes(name, d)],
    fill(code, self) {
      const cursor = new Cursor(code, self, 0, 1);
      cursor.fillRest(() => {
        const { index } = cursor;
        code.block((skip) => self.setRow(code, index, [1, ...toBaseN(code, read(code, index, skip), d, skip)]));
        cursor.put(0);
      });
    },
  });
  const [fits, ...digits] = copy.row(code, index);
  code.ifZero(fits, overflow);
  return natural(RADIX_N, digits, widthBelow(code, d));
}
