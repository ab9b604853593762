/**
 * What `word-tables.ts` does, for reduced preprocessing. No table may have N cells there, but the RAM has Div and Mod.
 */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { type Digits, RADIX_B } from "../../operations/digits/radix.js";
import { resize } from "../../operations/digits/vector.js";
import { precomputed } from "../../operations/numbers/constants.js";
import { natural, type Natural } from "../../operations/numbers/natural.js";
import { BASE } from "../../operations/tables/base.js";
import { compute, constant, describe, type Linear, plus, type Reach, times, widthOf } from "./bounds.js";
import type { BoundedWord } from "./word-tables.js";

export class DividedOrder {
  constructor(
    private readonly code: Builder,
    /** Covers the sums that are formed on the way. */
    private readonly words: Reach,
  ) {}

  /** Nonzero exactly when x + gap <= y. */
  isAtMost(x: BoundedWord, y: BoundedWord, gap = 0): Word {
    const { code } = this;
    for (const { most } of [x, y]) this.words.cover(plus(most, constant(gap + 1)));
    return code.div(code.add(y.word, 1), code.add(x.word, gap + 1));
  }

  /** max(0, x - y). For y <= x, 2x + 1 holds x + y + 1 exactly once, and leaves x - y. */
  monus(x: BoundedWord, y: BoundedWord): Word {
    const { code } = this;
    for (const { most } of [x, y]) this.words.cover(plus(plus(x.most, most), constant(1)));
    const [whole, part] = [x, y].map(({ word }) => code.add(x.word, word, 1));
    return code.merge((give) => code.ifNonzero(code.div(whole, part), () => give([code.mod(whole, part)])))[0] ?? 0;
  }

  /** Zero exactly when x = y. */
  differ(x: BoundedWord, y: BoundedWord): Word {
    const { code } = this;
    for (const { most } of [x, y]) this.words.cover(plus(most, constant(1)));
    return code.add(code.div(x.word, code.add(y.word, 1)), code.div(y.word, code.add(x.word, 1)));
  }
}

export class DividedDigits {
  constructor(
    private readonly code: Builder,
    private readonly words: Reach,
  ) {}

  toNatural({ word, most, isExact }: BoundedWord): Natural {
    const width = widthOf(this.code, most);
    return isExact
      ? precomputed(this.code, describe(most), width, (code) => digitsByDivision(code, compute(code, most), width.b))
      : natural(RADIX_B, digitsByDivision(this.code, word, width.b), width);
  }

  /** The number must be at most `most`. */
  toWord(digits: Digits, most: Linear): Word {
    const modulus = plus(most, constant(1));
    this.words.cover(times(modulus, 2));
    const needed = resize(digits, widthOf(this.code, most).b);
    return wordOfDigits(this.code, needed, describe(modulus), (code) => compute(code, modulus));
  }
}

/** In base B. The last takes all that is left. */
export function digitsByDivision(code: Builder, word: Word, length: number): Digits {
  const digits = [word];
  while (digits.length < length) {
    const rest = digits.pop()!;
    digits.push(code.mod(rest, BASE.word(code)), code.div(rest, BASE.word(code)));
  }
  return digits;
}

type Modulus = (code: Builder) => Word;

/** For a number below `modulus`, which the set-up can compute and which `name` identifies. */
export function wordOfDigits(code: Builder, [lowest, ...higher]: Digits, name: string, modulus: Modulus): Word {
  if (higher.every((digit) => digit === 0)) return lowest;
  const table = placeValues(name, modulus, higher.length);
  return code.add(lowest, ...higher.map((digit, at) => (digit === 0 ? 0 : table.get(code, digit, at))));
}

/** The modulus keeps every entry a word, and changes none that a number below it needs. */
function placeValues(name: string, modulus: Modulus, places: number): Table {
  return new Table({
    name: `PLACES below ${name}`,
    summary: `x * B^i mod (${name}) for x <= B, in a plane for each i from 1.`,
    size: scaled(BASE, 1, 1),
    planes: Array.from({ length: places }, (_, at) => `TIMES_B${at + 1} below ${name}`),
    fill(code, self) {
      const limit = modulus(code);
      for (let plane = 0; plane < places; plane++) {
        const place = plane === 0 ? code.mod(BASE.word(code), limit) : self.get(code, BASE.word(code), plane - 1);
        code.block(() => {
          const cursor = new Cursor(code, self, 0, 1, plane);
          const multiple = code.variable(0);
          cursor.fillRest(() => {
            cursor.put(multiple.value);
            multiple.value = code.mod(code.add(multiple.value, place), limit);
          });
        });
      }
    },
  });
}
