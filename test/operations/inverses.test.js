/** Inverses of functions that are made of parts, and of those that grow more slowly than an exponential. */
import t from "tap";
import { compose, fromInverse, inverseOf, operation } from "#src/index.js";
import { compileOperations } from "#src/operations/compile.js";
import { agrees, around, ask, keepsToItsBounds, load, named, sampleOperands, upTo } from "../support/operations.js";
import { lengthOf } from "../support/oracles.js";
import { thinned } from "../support/sweep.js";

const DOUBLING = { ratio: 2, from: 0 };
const inverse = (f, growth = DOUBLING, name = "inverse") =>
  inverseOf(typeof f === "string" ? compose("f", f) : f, { name, summary: "", growth });
const factorial = (n) => (n > 0n ? n * factorial(n - 1n) : 1n);
const central = (n) => factorial(2n * n) / factorial(n) ** 2n;
const CENTRAL = "fact(2*n) / (fact(n)*fact(n))";

/** The values of f up to the first from `limit` on, and its inverse below that. */
function tabulate(f, limit) {
  const values = [f(0n)];
  while (values.at(-1) < limit) values.push(f(BigInt(values.length)));
  return { values, inverse: (x) => BigInt(values.findIndex((value) => value >= x)) };
}

/** Asserts that each answer is right or an overflow, and gives the least x that overflows. */
function firstOverflow(t, machine, name, xs, oracle) {
  const answers = xs.filter((x) => x >= 0n && x < machine.operandLimit).map((x) => [x, ask(machine, name, x)]);
  t.strictSame(
    answers.filter(([x, found]) => found !== "overflow" && found !== oracle(x)),
    [],
  );
  return answers.find(([, found]) => found === "overflow")?.[0] ?? Infinity;
}

function overflowOfInverse(t, source, f, { N = 1000, growth, others = [], ...options } = {}) {
  const machine = load(compileOperations([inverse(source, growth), ...others], { d: 3, ...options }), N);
  const { values, inverse: oracle } = tabulate(f, machine.operandLimit);
  return firstOverflow(t, machine, "inverse", [...values.flatMap(around), machine.operandLimit - 1n], oracle);
}

t.test("a part of f that overflows before f gives the right inverse or an overflow", async (t) => {
  for (const form of thinned(["procedure", "expression"])) {
    t.ok(overflowOfInverse(t, CENTRAL, central, { N: 10000, form }) > 10n ** 6n);
  }
  t.equal(ask(load(compileOperations([inverse(CENTRAL)], { d: 3 }), 1000), "inverse", 10n ** 6n), 12n);
  const twoToThe = (n) => 2n ** n;
  for (const others of [[], named("rule30")])
    t.equal(overflowOfInverse(t, "4**n / 2**n", twoToThe, { others }), Infinity);
  for (const source of thinned(["256**n / 128**n", "256**n ? 2**n : 0", "0 * 256**n + 2**n", "256**n && 2**n"])) {
    t.ok(Number.isFinite(Number(overflowOfInverse(t, source, twoToThe, { d: 2 }))), source);
  }
});

t.test("so does an operation written by hand, and a value that is undefined", async (t) => {
  const [pow, div, fact] = ["pow", "div", "fact"].map(operation);
  const byHand = {
    name: "f",
    operands: ["n"],
    summary: "",
    apply(code, [n], context) {
      const whole = fact.apply(code, [n], context);
      const power = pow.apply(code, [whole, n], context);
      return div.apply(code, [compose("", "x * y").apply(code, [power, whole], context), power], context);
    },
  };
  t.ok(overflowOfInverse(t, byHand, factorial, { d: 2, growth: { ratio: 2, from: 1 } }) < 10n ** 6n);
  t.equal(
    overflowOfInverse(t, "n == 5 ? n / (n - n) : 2**n", (n) => 2n ** n, { d: 1 }),
    17n,
  );
});

t.test("where the part's overflow shows that f is large, every x has its answer", async (t) => {
  const tower = (n) => (n > 0n ? 2n ** tower(n - 1n) : 1n);
  t.equal(
    overflowOfInverse(t, "3 * tower(2, n) + 1", (n) => 3n * tower(n) + 1n, { growth: { ratio: 1.5, from: 0 } }),
    Infinity,
  );
});

t.test("fromInverse, and an inverse of that, stop where the inverse is not known", async (t) => {
  const about = { name: "again", summary: "", growth: DOUBLING };
  // The second is logceil(2, x), through a part that overflows from a small x on.
  for (const index of thinned([inverse("256**n / 128**n"), compose("index", "logceil(2, length(2**x) - 1 || 1)")])) {
    const again = fromInverse(index, about);
    const machine = load(compileOperations([again, inverse(again, DOUBLING, "back")], { d: 2 }), 1000);
    const end = firstOverflow(t, machine, "again", upTo(25), (y) => 2n ** y);
    t.ok(end > 3n && end < 19n, `the table ends at ${end}`);
    const { values, inverse: oracle } = tabulate((y) => 2n ** y, machine.operandLimit);
    t.ok(firstOverflow(t, machine, "back", values.flatMap(around), oracle) > 8n);
  }
});

const quasi = (y) => (y === 0n ? 0n : y ** (lengthOf(y) - 1n));
const QUASI = "y && y ** log2(y)";
const fromPowerOfTwo = { superpolynomial: (k) => 2 ** k };

t.test("the inverse of a superpolynomial function", async (t) => {
  for (const [source, f, growth, options] of thinned([
    [QUASI, quasi, fromPowerOfTwo, { d: 4 }],
    [QUASI, quasi, fromPowerOfTwo, { d: 1, form: "expression" }],
    [QUASI, quasi, fromPowerOfTwo, { d: 1, root: 2 }],
    // Long runs of equal values, and values that fall.
    ["2 ** (y / 40)", (y) => 2n ** (y / 40n), { superpolynomial: (k) => 500n * BigInt(k) }, { d: 2 }],
    ["2 ** y * (y % 3 + 1) ** 4", (y) => 2n ** y * ((y % 3n) + 1n) ** 4n, { superpolynomial: (k) => k * k }, { d: 2 }],
  ])) {
    const image = compileOperations([inverse(source, growth)], options);
    keepsToItsBounds(t, image, [2, 40000]);
    for (const N of [2, 7, 40000]) {
      const machine = load(image, N);
      const { values, inverse: oracle } = tabulate(f, machine.operandLimit);
      const cases = [...upTo(20), ...new Set(values.flatMap(around))].map((x) => [x]);
      agrees(t, machine, "inverse", [...cases, ...sampleOperands(machine, 1, 50)], oracle);
    }
  }
});

t.test("a false or unusable promise of superpolynomial growth gives no wrong number", async (t) => {
  t.ok(overflowOfInverse(t, "y", (y) => y, { d: 1, growth: { superpolynomial: () => 0 } }) < 1000n);
  t.ok(overflowOfInverse(t, "256**y / 128**y", (y) => 2n ** y, { d: 2, growth: fromPowerOfTwo }) < 10n ** 6n);
  t.throws(() => compileOperations([inverse(QUASI, fromPowerOfTwo)], { d: 16 }), /superpolynomial\(32\) is 4294967296/);
  t.throws(() => fromInverse(operation("log2"), { name: "f", summary: "", growth: fromPowerOfTwo }), /exponential/);
});
