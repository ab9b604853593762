/** Arithmetic on single words of size O(B): digits, lengths, exponents and counters. */
import {
  type Builder,
  constantSize,
  Cursor,
  growth,
  knownAtMost,
  quantity,
  scaled,
  type Size,
  Table,
  type Word,
} from "../../compiler/index.js";
import { BASE, repeat, SMALL_WORDS } from "./base.js";
import { complementTable, multiplesTable, predecessorTable, quotientTable } from "./patterns.js";

export const PRED = predecessorTable("PRED", scaled(BASE, 4));
export const TIMES_B = multiplesTable("B", BASE, scaled(BASE, 1, 1));
export const HALVES = quotientTable("2", constantSize(2), SMALL_WORDS);
const NEGATED = complementTable("SMALL", scaled(BASE, 2, 1), PRED, "2B + 1");

const DIFFERENCE = new Table({
  name: "DIFFERENCE",
  summary: "max(0, x - 2B).",
  size: SMALL_WORDS,
  fill(code, self) {
    const start = code.times(BASE.word(code), 2);
    repeat(code, code.add(start, 1), (difference) => self.set(code, code.add(start, difference), difference));
  },
});

/** max(0, x - y) for x, y <= 2B. It is nonzero exactly when x > y. */
export function monus(code: Builder, x: Word, y: Word): Word {
  for (const word of [x, y]) if (typeof word === "number") code.program.requireBase(word / 2);
  if (typeof x === "number" && typeof y === "number") return Math.max(0, x - y);
  return y === 0 || x === 0 ? x : knownAtMost(DIFFERENCE.get(code, code.add(x, NEGATED.get(code, y))), x);
}

export const predecessor = (code: Builder, x: Word): Word =>
  typeof x === "number" ? Math.max(0, x - 1) : knownAtMost(PRED.get(code, x), x);

export const largestDigit = (code: Builder): Word => predecessor(code, BASE.word(code));

/** min(x, y) for x, y <= 2B. */
export const minimum = (code: Builder, x: Word, y: Word): Word => monus(code, x, monus(code, x, y));

/** The `count` low bits of x <= 4B, lowest first, and what is left above them. */
export function lowBits(code: Builder, x: Word, count: number): { bits: Word[]; rest: Word } {
  const bits: Word[] = [];
  let rest = x;
  while (bits.length < count) {
    const [bit, half] = typeof rest === "number" ? [rest % 2, Math.floor(rest / 2)] : HALVES.row(code, rest);
    bits.push(bit);
    rest = half;
  }
  return { bits, rest };
}

export const BIT_LENGTH = new Table({
  name: "BIT_LENGTH",
  summary:
    "The number of bits of x, and the value of its highest bit. Also k and W = 2^k, the least power of two from B on.",
  size: SMALL_WORDS,
  planes: ["BIT_LENGTH", "TOP_BIT"],
  registers: ["k", "W"],
  fill(code, self) {
    const cursor = new Cursor(code, self, 1);
    cursor.put(1, 1);
    cursor.fillRest(() => {
      const [length, topBit] = self.row(code, HALVES.get(code, cursor.index, 1));
      cursor.put(code.add(length, 1), code.times(topBit, 2));
    });
    const [length, topBit] = self.row(code, largestDigit(code));
    code.define(self.register(code, 0), length);
    code.define(self.register(code, 1), code.times(topBit, 2));
  },
});

/** k, with 2^(k - 1) < B <= 2^k. */
export const BITS: Size = quantity("k", growth(1, 0, 1), (code) => BIT_LENGTH.register(code, 0));
export const BINARY_BASE: Size = quantity("W", growth(2, 1), (code) => BIT_LENGTH.register(code, 1));

/** 2^exponent by repeated doubling, for the preprocessing only. */
export function powerOfTwo(code: Builder, exponent: Word): Word {
  const power = code.variable(1);
  repeat(code, exponent, () => code.increase(power, power.value));
  return power.value;
}

/**
 * Makes B > count * k for every N, so that the bit length of a number of `count` digits is a single digit.
 * Gives the least base that this takes.
 */
export function requireLengthsFit(code: Builder, count: number): number {
  let base = 4;
  while (base <= count * (Math.log2(base) + 1)) base += 2;
  code.program.requireBase(base);
  return base;
}

/** The number of bits of a constant. */
export const bitsIn = (constant: number): number => (constant < 1 ? 0 : Math.floor(Math.log2(constant)) + 1);
