/**
 * Comparison, subtraction and change of base for words of size O(N), each by a look-up or two.
 * A table is built only if the script uses it, and only as far as the words that it is used on can reach.
 */
import { type Builder, growth, type Size, Table, type Word } from "../../compiler/index.js";
import { type Digits, RADIX_B } from "../../operations/digits/radix.js";
import { precomputed } from "../../operations/numbers/constants.js";
import { natural, type Natural } from "../../operations/numbers/natural.js";
import { BASE, REFERENCE, repeat } from "../../operations/tables/base.js";
import { longQuotientTable, multiplesTable, type Periods } from "../../operations/tables/patterns.js";
import { SPLIT } from "../../operations/tables/product.js";
import { putCount, putRun, tableOfRuns } from "../../operations/tables/runs.js";
import { compute, constant, describe, type Linear, plus, Reach, total, widthOf } from "./bounds.js";

export interface BoundedWord {
  readonly word: Word;
  readonly most: Linear;
  /** True if it equals `most`, so that the preprocessing can work with it. */
  readonly isExact?: boolean;
}

/** x - y is looked up at x + K - y, where K is 2 more than any y. The 2 keeps the cells of AT_MOST that are read nonzero. */
export class WordOrder {
  private readonly subtrahends = new Reach();
  private readonly compared = new Reach();
  private readonly minuends = new Reach();
  private readonly K = total([this.subtrahends], 2);

  private readonly atMost = tableOfRuns({
    name: "WORD_AT_MOST",
    summary: "z - 1 for z <= K, then 0. At x + K - y it is nonzero exactly when x <= y.",
    size: total([this.K, this.compared], 1),
    fill: (code, self) => putCount(code, self.address(code, 1), this.K.word(code)),
  });

  private readonly negated = tableOfRuns({
    name: "WORD_NEGATED",
    summary: "K - y, for a K above every word that is subtracted or compared with.",
    size: total([this.subtrahends], 1),
    fill: (code, self) =>
      putRun(code, self.address(code), self.length(code), this.K.word(code), (value) => this.atMost.get(code, value)),
  });

  private readonly difference = tableOfRuns({
    name: "WORD_DIFFERENCE",
    summary: "max(0, z - K).",
    size: total([this.K, this.minuends], 1),
    fill: (code, self) => putCount(code, self.address(code, this.K.word(code)), code.add(this.minuends.word(code), 1)),
  });

  private readonly equated = new Reach();
  private readonly equal = new Table({
    name: "WORD_EQUAL",
    summary: "The paper's Equal: write 1 at x, then 0 at y, and x = y if the 1 is gone.",
    size: total([this.equated], 1),
    fill() {},
  });

  constructor(private readonly code: Builder) {}

  /** Nonzero exactly when x + gap <= y. */
  isAtMost(x: BoundedWord, y: BoundedWord, gap = 0): Word {
    this.compared.cover(plus(x.most, constant(gap)));
    return this.lookUp(this.atMost, x.word, y, gap);
  }

  /** max(0, x - y) */
  monus(x: BoundedWord, y: BoundedWord): Word {
    this.minuends.cover(x.most);
    return this.lookUp(this.difference, x.word, y, 0);
  }

  /** Zero exactly when x = y. */
  differ(x: BoundedWord, y: BoundedWord): Word {
    const { code, equal } = this;
    for (const { most } of [x, y]) this.equated.cover(most);
    equal.set(code, x.word, 1);
    equal.set(code, y.word, 0);
    return code.load(equal.address(code, x.word));
  }

  private lookUp(table: Table, x: Word, y: BoundedWord, gap: number): Word {
    const { code } = this;
    this.subtrahends.cover(y.most);
    const row = (code: Builder, y: Word): Word => table.address(code, code.add(this.negated.get(code, y), gap));
    if (!y.isExact) return code.read(code.add(x, row(code, y.word)));
    const name = `${table.name} at K + ${gap} - (${describe(y.most)})`;
    const ready = new Table({
      name,
      summary: "An address that depends on N alone.",
      registers: [name],
      fill: (code, self) => code.define(self.register(code), row(code, compute(code, y.most))),
    });
    return code.read(code.add(x, ready.register(code)));
  }
}

/** The most rounds that `repeat` counts without raising the least base. */
const SHORT_LOOP = 16;

/** Runs `body` at most `count` times, and more than three quarters of that. */
function repeatNearly(code: Builder, count: number, body: () => void): void {
  if (count <= SHORT_LOOP) repeat(code, count, body);
  else repeat(code, 4, () => repeatNearly(code, Math.floor(count / 4), body));
}

/** Periods of B cells that fit a table of reach + B cells: one, and N div B more for each N of the reach. */
const periodsIn = (reach: Reach): Periods => ({
  forEach(code, body) {
    body();
    repeatNearly(code, reach.most.perN, () => repeat(code, SPLIT.get(code, REFERENCE.word(code), 1), body));
  },
  rest: reach,
});

/** Between words and the digits in base B that the operations work on. */
export class WordDigits {
  private readonly split = new Reach();
  private readonly joined = new Reach();
  private readonly quotients = longQuotientTable(
    "WORD",
    BASE,
    total([this.split, BASE], 1),
    periodsIn(this.split),
    "B",
  );
  private readonly multiples = multiplesTable("WORD", BASE, lengthOfMultiples(this.joined, this.quotients), "B");

  constructor(private readonly code: Builder) {}

  toNatural({ word, most, isExact }: BoundedWord): Natural {
    const width = widthOf(this.code, most);
    this.split.cover(most);
    const digitsOf = (code: Builder, word: Word): Digits => {
      const digits = [word];
      while (digits.length < width.b) digits.push(...this.quotients.row(code, digits.pop()!));
      return digits;
    };
    return isExact
      ? precomputed(this.code, describe(most), width, (code) => digitsOf(code, compute(code, most)))
      : natural(RADIX_B, digitsOf(this.code, word), width);
  }

  /** By Horner's rule. The number must be at most `most`. */
  toWord(digits: Digits, most: Linear): Word {
    const { code } = this;
    const needed = digits.slice(0, widthOf(code, most).b);
    if (needed.length > 1) for (const reach of [this.split, this.joined]) reach.cover(most);
    return needed.reduceRight((high, digit) => code.add(high === 0 ? 0 : this.multiples.get(code, high), digit), 0);
  }
}

/** 1 + most div B, which is at most 1 + perN * B + fixed. */
const lengthOfMultiples = (reach: Reach, quotients: Table): Size => ({
  word: (code) => code.add(quotients.get(code, reach.word(code), 1), 1),
  get atMost() {
    return [...growth(reach.most.perN, 1), ...growth(reach.most.fixed + 1, 0)];
  },
});
