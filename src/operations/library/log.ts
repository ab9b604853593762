import { type Builder, Cursor, knownAtMost, scaled, Table, type Word } from "../../compiler/index.js";
import { decrement, less } from "../digits/add.js";
import { multiplyWithin } from "../digits/multiply.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { roughLength } from "../digits/rough-length.js";
import { changeIf, fit, ifAllZero, ifAnyNonzero } from "../digits/vector.js";
import { inBaseB, logarithmic } from "../numbers/natural.js";
import { BINARY, type Operation } from "../operation.js";
import { BASE, productSize, repeat } from "../tables/base.js";
import { multiplesTable } from "../tables/patterns.js";
import { forEachBase, Powers } from "../tables/powers.js";
import { BITS, bitsIn, predecessor } from "../tables/small-words.js";
import { ifBelowTwo } from "./pow.js";

/** Powers of x >= 2 have distinct rough lengths, so the last one not roughly longer than y is right or one too high. */
function logOfDigitBase(code: Builder, x: Word, y: Digits): Word {
  const powers = new Powers(y.length);
  const rowLength = scaled(BITS, y.length, 1);
  const rowStarts = multiplesTable(`LOG_ROW_${y.length}`, rowLength, BASE, `(${y.length}k + 1)`);
  const candidates = new Table({
    name: `LOG_${y.length}`,
    summary: "For a digit x and a rough length, the greatest e with x^e no longer than that.",
    size: productSize(rowLength, BASE),
    fill(code, self) {
      const cursor = new Cursor(code, self, rowStarts.get(code, 2));
      forEachBase(code, (base) => {
        const start = rowStarts.get(code, base);
        const last = knownAtMost(predecessor(code, powers.count(code, base)), rowLength);
        repeat(code, last, (exponent) => {
          const next = powers.get(code, base, code.add(exponent, 1));
          cursor.fillTo(code.add(start, roughLength(code, next)), () => cursor.put(exponent));
        });
        cursor.fillTo(code.add(start, rowLength.word(code)), () => cursor.put(last));
      });
    },
  });
  const candidate = candidates.get(code, code.add(rowStarts.get(code, x), roughLength(code, y)));
  const isOver = less(code, RADIX_B, y, powers.get(code, x, candidate));
  return changeIf(code, isOver, [candidate], () => [predecessor(code, candidate)])[0];
}

/** With x >= B the logarithm is below y.length. Its bits are chosen from the top, with x, x^2, x^4, ... */
function logOfLongBase(code: Builder, x: Digits, y: Digits): Word {
  const { length } = y;
  // 0 stands for a square that is longer than y.
  const squares = [code.merge((give) => give(fit(code, x, length, () => give([]))))];
  while (squares.length < bitsIn(length - 1)) {
    const square = code.merge((give) => {
      const half = fit(code, squares[squares.length - 1], Math.ceil(length / 2), () => give([]));
      give(multiplyWithin(code, half, half, length, () => give([])));
    });
    squares.push(square);
  }
  const [exponent = 0] = squares.reduceRight(
    (state, square, bit) =>
      code.merge((give) => {
        const keep = (): void => give(state);
        const [exponent, ...reached] = state;
        ifAllZero(code, square, keep);
        // The square is at least B^(2^bit), which bounds the power it may multiply.
        const next = multiplyWithin(code, fit(code, reached, length - 2 ** bit, keep), square, length, keep);
        code.ifNonzero(less(code, RADIX_B, y, next), keep);
        give([code.add(exponent, 2 ** bit), ...next]);
      }),
    [0, 1],
  );
  return exponent;
}

/** The logarithm of y >= 1 in base x >= 2, rounded down. */
function floorLog(code: Builder, x: Digits, y: Digits): Word {
  const [exponent = 0] = code.merge((give) => {
    if (y.length === 0) return;
    ifAnyNonzero(code, x.slice(1), () => give([code.step("long base", () => logOfLongBase(code, x, y))]));
    give([code.step("one-digit base", () => logOfDigitBase(code, x[0] ?? 0, y))]);
  });
  return exponent;
}

/** The least e with x^e >= y, for x >= 2. */
export function ceilingLog(code: Builder, x: Digits, y: Digits): Word {
  const [exponent = 0] = code.merge((give) => {
    ifBelowTwo(code, y, () => give([0]));
    give([code.add(floorLog(code, x, decrement(code, RADIX_B, y)), 1)]);
  });
  return exponent;
}

const logarithm = (name: string, rounded: string, compute: typeof floorLog): Operation => ({
  name,
  operands: BINARY,
  summary: `The logarithm of y in base x, rounded ${rounded}`,
  undefinedWhen: "x < 2 or y = 0",
  apply(code, [x, y], context) {
    const [base, argument] = [inBaseB(code, x), inBaseB(code, y)];
    ifBelowTwo(code, base, context.undefined);
    ifAllZero(code, argument, context.undefined);
    return logarithmic(compute(code, base, argument), y.width.n);
  },
});

export const log = logarithm("log", "down", floorLog);
export const logceil = logarithm("logceil", "up", ceilingLog);
