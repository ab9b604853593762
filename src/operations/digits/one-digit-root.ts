/** Roots of any degree that are a single digit. docs/beyond-the-paper.md has the proof. */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { BASE, productSize, repeat } from "../tables/base.js";
import { multiplesTable } from "../tables/patterns.js";
import { forEachBase, Powers } from "../tables/powers.js";
import { BITS, monus, predecessor, TIMES_B } from "../tables/small-words.js";
import { less } from "./add.js";
import { divideByDigit } from "./divide-by-digit.js";
import { type Digits, RADIX_B } from "./radix.js";
import { fineLength } from "./rough-length.js";

const ROW_LENGTH = productSize(scaled(BITS, 1, 2), BASE);

/** fineLength(x) div degree. Consecutive powers r^degree with r < B have distinct keys. */
function keyOf(code: Builder, x: Digits, degree: Word): Word {
  const [low, high] = divideByDigit(code, fineLength(code, x), degree).quotient;
  return code.add(TIMES_B.get(code, high), low);
}

/** floor(x^(1/degree)), for 2 <= degree < k * x.length and 1 <= x < B^degree. */
export function oneDigitRoot(code: Builder, x: Digits, degree: Word): Word {
  const powers = new Powers(x.length);
  const degrees = scaled(BITS, x.length);
  const rowStarts = multiplesTable(`ROOT_ROW_${x.length}`, ROW_LENGTH, degrees, "(k + 2) B");
  const candidates = new Table({
    name: `ROOT_${x.length}`,
    summary: "For a degree y and a key, the greatest digit r whose y-th power has no greater key.",
    size: productSize(ROW_LENGTH, degrees),
    fill(code, self) {
      const rowLength = ROW_LENGTH.word(code);
      const cursor = new Cursor(code, self, code.times(rowLength, 2));
      repeat(code, monus(code, degrees.word(code), 2), (round) => {
        const y = code.add(round, 2);
        const start = rowStarts.get(code, y);
        const root = code.variable(1);
        code.block((exit) =>
          forEachBase(code, (next) => {
            const key = keyOf(code, powers.getWithin(code, next, y, exit), y);
            cursor.fillTo(code.add(start, key), () => cursor.put(root.value));
            root.value = next;
          }),
        );
        cursor.fillTo(code.add(start, rowLength), () => cursor.put(root.value));
      });
    },
  });
  const row = rowStarts.get(code, code.guard(degree));
  const candidate = candidates.get(code, code.add(row, code.guard(keyOf(code, x, degree))));
  const [root = 0] = code.merge((give) => {
    const below = predecessor(code, candidate);
    code.ifNonzero(below, () =>
      code.ifNonzero(less(code, RADIX_B, x, powers.get(code, candidate, degree)), () => give([below])),
    );
    give([candidate]);
  });
  return root;
}
