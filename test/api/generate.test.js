import t from "tap";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { asTape, readGenerators } from "#src/api/scale/generate.js";

const generate = (text, N = 50, seed = 1) => readGenerators(text, seed, DEFAULT_LIMITS).at(N);
const range = (length) => Array.from({ length }, (_, at) => at);
const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);

t.test("numbers and arithmetic", async (t) => {
  t.strictSame(generate("N, 2 * N^2 + 1, N / 3, N % 7, -N, 1e3, 2 ** 3"), [50, 5001, 16, 1, -50, 1000, 8]);
  t.strictSame(generate("sqrt(N), log2(N), min(N, 7), max(N, 7), [N, [true]], null"), [
    7,
    5,
    7,
    50,
    [50, [true]],
    null,
  ]);
  t.strictSame(generate(" "), []);
});

t.test("each generator", async (t) => {
  t.strictSame(generate("sorted(4), reversed(3), array(0)"), [[0, 1, 2, 3], [2, 1, 0], []]);
  const [many, digits, order, parents, edges, lists, rows] = generate(
    "array(40 * N), array(N * N, 10), permutation(N), tree(N), graph(5, 200), adjacency(N, 200), matrix(3, 40, 2)",
  );
  t.strictSame([many.length, distinct(many)], [2000, range(50)]);
  for (const digit of range(10)) t.ok(Math.abs(digits.filter((each) => each === digit).length - 250) < 60);
  t.strictSame([order.length, distinct(order)], [50, range(50)]);
  t.notSame(order, range(50));
  t.ok(parents.length === 50 && parents.every((parent, at) => parent < Math.max(at, 1)) && Math.max(...parents) > 9);
  t.strictSame(
    [edges.length, distinct(edges.map(({ length }) => length)), distinct(edges.flat())],
    [200, [2], range(5)],
  );
  t.strictSame([lists.length, lists.flat().length, Math.max(...lists.flat()) < 50], [50, 200, true]);
  t.strictSame(
    [rows.map(({ length }) => length), distinct(rows.flat())],
    [
      [40, 40, 40],
      [0, 1],
    ],
  );
  const orders = new Set(range(100).map((seed) => `${generate("permutation(3)", 2, seed)}`));
  t.equal(orders.size, 6);
});

t.test("the seed alone decides", async (t) => {
  const [first, second] = generate("array(N), array(N)");
  t.notSame(first, second);
  t.strictSame(generate("array(N)"), [first]);
  t.notSame(generate("array(N)", 50, 2), [first]);
  const keyAt = (N) => generate("array(N), random(N)", N)[1];
  t.equal(keyAt(1024) >> 4, keyAt(64), "a random number keeps its place in the range");
});

t.test("a sample has no empty list", async (t) => {
  const sample = readGenerators("array(N / 100), graph(N / 100, 0)", 1, DEFAULT_LIMITS).sample(16);
  t.strictSame(
    sample.map(({ length }) => length),
    [2, 2],
  );
});

t.test("the tape", async (t) => {
  t.strictSame(asTape([1, [2, [3, 4]], -5], true), [1, 2, 3, 4, -5]);
  t.throws(() => asTape([[-5]]), /-5 cannot be on this program's tape/);
  t.throws(() => asTape([true], true), /true cannot be/);
});

t.test("mistakes", async (t) => {
  for (const [text, cause] of [
    ["aray(N)", /nearest is array/],
    ["array(n)", /"n" is not understood/],
    ["array()", /should be array\(n\[, below\]\)|should be array\(n, \[below\]\)/],
    ["graph(N)", /should be graph\(n, m\)/],
    ["array(N", /ends too early/],
    ["N; N", /separated by commas/],
    ["N / 0", /not an integer/],
    ["1.5", /not an integer/],
    ["2 ^ 60", /below 2\^53/],
    ["array(N) + 1", /is not a number/],
    ["array(-1)", /length -1/],
    ["random(0)", /no number below 0/],
    ["log2(0)", /undefined/],
    ["constructor(1)", /no generator/],
    ['"text"', /not understood/],
  ]) {
    t.throws(() => generate(text), { code: "invalid_request", message: cause, facts: { parameter: "generate" } }, text);
  }
  for (const text of ["array(2^40)", "matrix(2^20, 2^20)", "adjacency(2, 2^30)"]) {
    t.throws(() => generate(text), { code: "too_large", facts: { limit: "generatedItems" } }, text);
  }
});
