/** Every power below B^length of every one-digit base from 2 on. */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { multiply } from "../digits/multiply.js";
import { type Digits, type Radix, RADIX_N } from "../digits/radix.js";
import { DigitsVariable, ifAllZero } from "../digits/vector.js";
import { type Natural, withinLimit } from "../numbers/natural.js";
import { digitPlanes, rowInBaseN, type RowReader } from "../numbers/tabulated.js";
import { BASE, repeat } from "./base.js";
import { monus, requireLengthsFit } from "./small-words.js";

/** Runs `body` for each x from 2 to B - 1. */
export const forEachBase = (code: Builder, body: (x: Word) => void): void =>
  repeat(code, monus(code, BASE.word(code), 2), (round) => body(code.add(round, 2)));

export class Powers {
  private readonly table: Table;

  constructor(readonly length: number) {
    const name = `POWERS_${length}`;
    this.table = new Table({
      name,
      summary: `x^e for each digit x >= 2 and each e with x^e < B^${length}, row after row.`,
      // A base from sqrt(B) on has at most 2 * length + 1 powers, and the smaller ones about length * B in all.
      // B more cells keep any exponent below B in range.
      size: scaled(BASE, 3 * length + 3),
      planes: [`${name}_START`, `${name}_COUNT`, ...digitPlanes(name, length)],
      fill(code, self) {
        requireLengthsFit(code, length + 1);
        const cursor = new Cursor(code, self, 0, length);
        forEachBase(code, (x) => {
          self.set(code, x, cursor.index);
          const power = new DigitsVariable(code, length, [1]);
          const count = code.variable(0);
          code.loopAtMost(cursor.allowance, (exit) => {
            cursor.put(...power.value);
            code.increase(count);
            const next = multiply(code, [x], power.value);
            code.ifNonzero(next[length], exit);
            power.value = next;
          });
          self.set(code, x, count.value, 1);
        });
      },
    });
  }

  /** How many powers of x are tabulated. */
  count(code: Builder, x: Word): Word {
    return this.table.get(code, x, 1);
  }

  /** x^exponent, if x >= 2 and the exponent is below `count`. Other digits give some number. */
  get(code: Builder, x: Word, exponent: Word): Digits {
    return this.table.row(code, this.indexOf(code, x, exponent), this.length, 2);
  }

  /** As `get`, but runs `tooLong`, which must jump away, if the power is not tabulated. */
  getWithin(code: Builder, x: Word, exponent: Word, tooLong: () => void): Digits {
    code.ifZero(monus(code, this.count(code, x), exponent), tooLong);
    return this.get(code, x, exponent);
  }

  /** As `getWithin`, for the result of an operation. In base N, one from N^d on is too long as well. */
  resultIn(code: Builder, radix: Radix, x: Word, exponent: Word, tooLong: () => void): Natural {
    const inBaseB = this.getWithin(code, x, exponent, tooLong);
    if (radix !== RADIX_N) return withinLimit(inBaseB, this.length);
    const read: RowReader = (code, index, missing) => {
      const power = this.table.row(code, index, this.length, 2);
      ifAllZero(code, power, missing);
      return power;
    };
    return rowInBaseN(code, this.table, read, this.indexOf(code, x, exponent), tooLong);
  }

  private indexOf(code: Builder, x: Word, exponent: Word): Word {
    return code.add(this.table.get(code, x), exponent);
  }
}
