/** Operations on the binary notation. They work in base W = 2^k, whatever N is. */
import { type Builder, Cursor, knownAtMost, scaled, Table, type Word } from "../../compiler/index.js";
import { add, complement } from "../digits/add.js";
import { bitLength, bitsOfDigits, RADIX_W, shiftLeft, shiftRight } from "../digits/binary.js";
import type { Digits, Width } from "../digits/radix.js";
import { DigitsVariable, fit, ifAllZero } from "../digits/vector.js";
import {
  arithmeticRadix,
  asDigit,
  digitsIn,
  logarithmic,
  narrower,
  natural,
  type Natural,
  productWidth,
  sumWidth,
} from "../numbers/natural.js";
import { rank, type Thresholds } from "../numbers/rank.js";
import { BINARY, ifIsZero, type Operation, UNARY } from "../operation.js";
import { BASE, productSize, repeat } from "../tables/base.js";
import { putMultiples } from "../tables/patterns.js";
import { BINARY_BASE, BITS, HALVES, monus, predecessor, requireLengthsFit } from "../tables/small-words.js";

const AND = new Table({
  name: "AND",
  summary: "The bitwise and of x, y < W, at W * x + y.",
  size: productSize(BINARY_BASE, BINARY_BASE),
  fill(code, self) {
    const base = BINARY_BASE.word(code);
    const halfBase = knownAtMost(HALVES.get(code, base, 1), BASE);
    const cursor = new Cursor(code, self);
    const halfRow = code.variable(self.address(code));
    // AND[x][y] = 2 * AND[x div 2][y div 2] + (1 if both are odd).
    repeat(code, base, (x) => {
      const isOdd = HALVES.get(code, x);
      const source = code.variable(halfRow.value);
      repeat(code, halfBase, () => {
        const even = code.times(code.load(source.value), 2);
        cursor.put(even);
        cursor.put(code.add(even, isOdd));
        code.increase(source);
      });
      code.ifNonzero(isOdd, () => code.increase(halfRow, base));
    });
  },
});

const AND_ROW = new Table({
  name: "AND_ROW",
  summary: "The address of row x of AND.",
  size: BINARY_BASE,
  fill: (code, self) => putMultiples(code, self, BINARY_BASE.word(code), AND.address(code)),
});

const both = (code: Builder, x: Word, y: Word): Word =>
  x === 0 || y === 0 ? 0 : code.read(code.add(AND_ROW.get(code, x), y));

/** The bits of x that y does not have. */
const without = (code: Builder, x: Word, y: Word): Word => (y === 0 ? x : both(code, x, RADIX_W.complement(code, y)));

const inBinary = (code: Builder, x: Natural): Digits => digitsIn(code, x, RADIX_W);

const bitwise = (name: string, width: (x: Width, y: Width) => Width, combine: typeof both): Operation => ({
  name,
  operands: BINARY,
  summary: `The bitwise ${name} of x and y`,
  apply(code, [x, y]) {
    const [a, b] = [inBinary(code, x), inBinary(code, y)];
    const length = Math.max(a.length, b.length);
    const digits = code.step("combine the digits", () =>
      Array.from({ length }, (_, at) => combine(code, a[at] ?? 0, b[at] ?? 0)),
    );
    return natural(RADIX_W, digits, width(x.width, y.width));
  },
});

export const and = bitwise("and", narrower, both);
export const or = bitwise("or", sumWidth, (code, x, y) => code.add(x, without(code, y, x)));
export const xor = bitwise("xor", sumWidth, (code, x, y) => code.add(without(code, x, y), without(code, y, x)));

/** The number of bits of x, as one base-B digit, for an operation that needs x in base W anyway. */
export function lengthOf(code: Builder, x: Natural): Word {
  const digits = inBinary(code, x);
  requireLengthsFit(code, digits.length);
  return code.step("find the highest bit", () => bitLength(code, RADIX_W, digits));
}

/** The same without a change of base: the least y with 2^y - 1 >= x. No two such numbers are within a factor 2. */
function lengthByRank(code: Builder, x: Natural): Word {
  if (x.radix.name === RADIX_W.name || x.digitsIn || x.digits.length === 0) return lengthOf(code, x);
  const radix = arithmeticRadix(code, x);
  const digits = digitsIn(code, x, radix);
  const { length } = digits;
  const count = scaled(BITS, length * radix.piecesPerDigit, 1);
  const allOnes: Thresholds = {
    name: "ALL_ONES",
    summary: "2^y - 1",
    candidates: 1,
    count,
    generate(code, put) {
      const term = new DigitsVariable(code, length);
      code.loopAtMost(count, (exit) => {
        put(term.value);
        term.value = fit(code, add(code, radix, term.value, term.value, 1), length, exit);
      });
    },
  };
  requireLengthsFit(code, x.width.b);
  const { y } = rank(code, allOnes, radix, digits);
  // On a branch not taken the digits may pass the width of x, and their length may pass B.
  return length * radix.piecesPerDigit > x.width.b ? code.guard(y) : y;
}

export const length: Operation = {
  name: "length",
  operands: UNARY,
  summary: "The number of bits of x",
  apply: (code, [x]) => logarithmic(lengthByRank(code, x), x.width.n),
};

export const log2: Operation = {
  name: "log2",
  operands: UNARY,
  summary: "The binary logarithm of x, rounded down",
  undefinedWhen: "x = 0",
  apply(code, [x], context) {
    ifIsZero(code, x, context.undefined);
    return logarithmic(predecessor(code, lengthByRank(code, x)), x.width.n);
  },
};

export const not: Operation = {
  name: "not",
  operands: UNARY,
  summary: "x with its length(x) bits flipped",
  apply(code, [x]) {
    const digits = inBinary(code, x);
    const bits = lengthOf(code, x);
    // 2^length - 1 - x is 2^length plus the complement of x, modulo W^digits.
    return code.step("subtract from 2^length - 1", () => {
      const power = shiftLeft(code, RADIX_W, [1], bits, digits.length + 1);
      const flipped = add(code, RADIX_W, power, complement(code, RADIX_W, digits));
      return natural(RADIX_W, flipped.slice(0, digits.length), x.width);
    });
  },
};

export const shl: Operation = {
  name: "shl",
  operands: BINARY,
  summary: "x * 2^y",
  overflows: true,
  apply(code, [x, y], { limit, overflow }) {
    requireLengthsFit(code, limit);
    const digits = inBinary(code, x);
    const shifted = code.merge((give) => {
      ifAllZero(code, digits, () => give([]));
      const amount = asDigit(code, y, overflow);
      code.ifNonzero(monus(code, code.add(lengthOf(code, x), amount), bitsOfDigits(code, RADIX_W, limit)), overflow);
      give(code.step("shift", () => shiftLeft(code, RADIX_W, digits.slice(0, limit), amount, limit)));
    });
    return natural(RADIX_W, shifted, { n: Infinity, b: 2 * limit });
  },
};

export const shr: Operation = {
  name: "shr",
  operands: BINARY,
  summary: "x div 2^y",
  apply(code, [x, y]) {
    const digits = inBinary(code, x);
    requireLengthsFit(code, digits.length);
    const shifted = code.merge((give) => {
      const amount = asDigit(code, y, () => give([]));
      give(code.step("shift", () => shiftRight(code, RADIX_W, digits, amount)));
    });
    return natural(RADIX_W, shifted, x.width);
  },
};

export const concat: Operation = {
  name: "concat",
  operands: BINARY,
  summary: "The bits of x followed by those of y",
  apply(code, [x, y]) {
    const [high, low] = [inBinary(code, x), inBinary(code, y)];
    const bits = lengthOf(code, y);
    const digits = code.step("shift and join", () => {
      const shifted = shiftLeft(code, RADIX_W, high, bits, high.length + low.length);
      return add(code, RADIX_W, shifted, low).slice(0, high.length + low.length);
    });
    // 2^length(y) <= 2y, which can take a digit more than y.
    return natural(RADIX_W, digits, productWidth(x.width, sumWidth(y.width, y.width)));
  },
};
