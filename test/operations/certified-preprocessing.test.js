/** Holds every table of the catalogue, whatever it is, to the bounds that the compiler certifies for it. */
import t from "tap";
import { growth, Table, tabulate } from "#src/compiler/index.js";
import { preprocessingBound, registerBound } from "#src/compiler/register-bound.js";
import * as library from "#src/index.js";
import { growthAt } from "#src/machine/image.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { CHECKED_POWERS } from "#src/operations/library/exp.js";
import { bit } from "#src/operations/numbers/natural.js";
import { BASE, BASE_SQUARED, repeat } from "#src/operations/tables/base.js";
import { keepsToItsBounds, load, named } from "../support/operations.js";
import { sweep, thinned } from "../support/sweep.js";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
/** The last N of each base, and the first of the next. */
const changesOf = (bases, root = 1) => bases.flatMap((base) => [base ** (2 * root), base ** (2 * root) + 1]);

t.test("every table, at the small N and around changes of B and of k", async (t) => {
  const image = compileOperations(CATALOGUE, { d: 1 });
  const { leastBase } = image.footprint;
  keepsToItsBounds(t, image, thinned([...range(2, 9), ...changesOf([leastBase, leastBase + 2, 128, 256])], 5));
  const expression = compileOperations(named("div", "gcd", "xor"), { d: 2, form: "expression" });
  keepsToItsBounds(t, expression, [2, ...changesOf([expression.footprint.leastBase])]);
});

t.test("every N up to several bases past the least", async (t) => {
  keepsToItsBounds(t, compileOperations(named("mult", "div", "gcd"), { d: 1 }), range(2, sweep(40, 150)));
});

t.test("with reduced preprocessing, the bound holds at the root of N", async (t) => {
  const image = compileOperations(named("mult", "div", "gcd", "log2", "fib"), { d: 1, root: 2 });
  keepsToItsBounds(t, image, [2, 3, 1000, ...changesOf([image.footprint.leastBase, 64], 2)]);
});

t.test("each operation's slope is within three times the real one", async (t) => {
  const image = compileOperations(CATALOGUE, { d: 4 });
  const sizes = sweep([2 ** 15, 2 ** 17], [2 ** 18, 2 ** 20]);
  const [small, large] = sizes.map((N) => load(image, N).report().tables);
  const loose = CATALOGUE.flatMap(({ name }) => {
    const own = (tables) => tables.filter(({ usedBy }) => usedBy.includes(name));
    const count = (tables) => own(tables).reduce((sum, table) => sum + table.instructions, 0);
    const real = (count(large) - count(small)) / (sizes[1] - sizes[0]);
    const { perN } = preprocessingBound(image, own(image.preprocessing));
    return perN <= 3 * real ? [] : [{ name, perN, real }];
  });
  t.strictSame(loose, []);
});

/** An operation that reads a table of B^2 cells, made by `Kind`. */
function reading(Kind, fill, size = BASE_SQUARED) {
  const table = new Kind({ name: "MINE", summary: "", size, fill });
  return [{ name: "mine", operands: ["x"], summary: "", apply: (code) => bit(table.get(code, 0)) }];
}

t.test("a table that is not shown to be O(N) does not compile, unless it is a user's", async (t) => {
  const ones = (code, self) => tabulate(code, self, () => [1]);
  const cubic = (code, self) => tabulate(code, self, () => (repeat(code, BASE.word(code), () => {}), [1]));
  const refilled = (code, self) => {
    repeat(code, BASE.word(code), () => tabulate(code, self, () => [0]));
    self.set(code, 0, 1);
  };
  const uncounted = (code, self) =>
    code.loop((exit) => {
      code.ifNonzero(self.get(code, 0), exit);
      self.set(code, 0, 1);
    });
  const onTrust = { word: () => 3, atMost: growth(3, 0) };
  for (const [fault, ...table] of [
    [/MINE is not filled in O\(N\)/, cubic],
    [/MINE is not filled in O\(N\)/, refilled],
    [/MINE has a loop without a count/, uncounted],
    [/MINE has a size that is not an expression/, ones, onTrust],
    [/MINE has a size that is not an expression/, ones, library.productSize(onTrust, BASE)],
  ]) {
    t.throws(() => compileOperations(reading(Table, ...table), { d: 1 }), fault);
    const image = compileOperations(reading(library.Table, ...table), { d: 1 });
    t.equal(image.preprocessingBound, null);
    t.equal(load(image, 50).query("mine", [0n]).result, 1n);
  }
  keepsToItsBounds(t, compileOperations(reading(library.Table, ones), { d: 1 }), range(2, 40));
});

t.test("the register bound holds for terms that fall behind B^2 late, and for steep ones", async (t) => {
  for (const terms of [
    growth(1e6, 2),
    growth(1, 1.75, 3),
    growth(1, 1.9, 2),
    [...growth(5, 2), ...growth(1e-3, 1.5, 6)],
  ]) {
    const { perN, fixed } = registerBound({ terms, leastBase: 4 }, 1, 1);
    const short = [];
    for (let base = 6; base < 2 ** 80; base = 2 * Math.ceil(base * 0.503))
      if (growthAt(terms, base) > perN * (base - 2) ** 2 + fixed) short.push(base);
    t.strictSame(short, []);
  }
});

t.test("the powers of e that exp's bound relies on are more than 10^-6 from every integer", async (t) => {
  // e^n < 2^(1.5 n), and the rounding errors add under 30 bits, so the 40 that are read are right.
  const bits = BigInt(1.5 * CHECKED_POWERS + 100);
  let e = 0n;
  for (let term = 1n << bits, j = 1n; term > 0n; term /= j++) e += term;
  let nearest = 1;
  for (let n = 1, power = e; n <= CHECKED_POWERS; n++, power = (power * e) >> bits) {
    const fraction = Number(BigInt.asUintN(40, power >> (bits - 40n))) / 2 ** 40;
    if (n === 3) t.equal(fraction.toFixed(6), "0.085537");
    nearest = Math.min(nearest, fraction, 1 - fraction);
  }
  t.ok(nearest > 2e-6, `${nearest}`);
});
