import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { run } from "#src/index.js";
import { LimitExceeded, runPrepared } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { finish } from "#src/machine/run.js";
import { readyApp } from "../support/app.js";
import { replay } from "../support/direct-listing.js";
import { evaluateScript } from "../support/evaluator.js";
import { fuzzOptions } from "../support/fuzz.js";
import { randomScript } from "../support/random-sources.js";
import { outcome } from "../support/scripts.js";
import { Seeded } from "../support/seeded.js";
import { sweep, thinned } from "../support/sweep.js";

const example = (file) => readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
const range = (length) => [...Array(length).keys()];

t.test("with a root, words agree with BigInt: every pair below c * N, and the ends at a large N", async (t) => {
  const terms = "x < y, x <= y, x == y, x - y, N - x, x + y > N, x * y % N, y && x / y, y && x % y, sqrt(x * x), x & 6";
  const body = terms.split(", ").map((term) => `output(${term});`);
  const request = { source: `while (read()) { const x = read(), y = read(); ${body.join("")} }`, c: 3 };
  for (const root of thinned([3, 2])) {
    const prepared = prepare({ ...request, root });
    for (const N of [2, 3, 10, 64 ** 4, 1e9 + 7]) {
      const words = N <= 10 ? range(3 * N) : [0, 1, 63, 4096, N - 1, N, 3 * N - 2, 3 * N - 1];
      const input = [...words.flatMap((x) => words.flatMap((y) => [1, x, y])), 0];
      const { output } = finish(runPrepared(prepared, { N, input }));
      t.equal(output.join(), evaluateScript({ ...request, N, input }).output.join(), `root ${root}, N = ${N}`);
    }
  }
});

t.test("random scripts agree with BigInt under a root or a power, also on how they fail", async (t) => {
  const request = fc.record({
    // The domain of gcd follows the root.
    source: randomScript.filter((source) => !source.includes("gcd")),
    N: fc.constantFrom(2, 3, 10, 50),
    c: fc.constantFrom(16, 3),
    input: fc.array(fc.nat(9), { minLength: 4, maxLength: 40, size: "max" }),
  });
  const model = fc.constantFrom({ root: 2 }, { root: 2, d: 2 }, { power: 2 }, { power: 2, d: 2 });
  const property = fc.property(fc.noShrink(request), fc.noShrink(model), (request, model) => {
    try {
      const found = outcome({ ...request, ...model, limits: { programInstructions: 100_000 } });
      assert.deepEqual(found, evaluateScript({ ...request, ...model }));
    } catch (error) {
      fc.pre(!(error instanceof LimitExceeded && error.limitName === "programInstructions"));
      throw error;
    }
  });
  t.doesNotThrow(() => fc.assert(property, fuzzOptions(sweep(3, 80))));
});

t.test("the set-up of a product grows as the root of N", async (t) => {
  const answers = [2 ** 37, 2 ** 40].map((N) =>
    run("output(read() * read() % N)", { N, root: 3, input: [N - 1, N - 2] }),
  );
  for (const { output } of answers) t.strictSame(output, ["2"]);
  const [small, large] = answers.map(({ instructions }) => instructions.setup);
  t.ok(large > 1.4 * small && large < 2.2 * small, `${small} and ${large}, for 8 times the N`);
  t.strictSame(run("output(read() * read())", { N: 1e9, root: 3, input: [123456, 7890] }).output, ["974067840"]);
});

t.test("with a root, arrays take memory only as far as they are used", async (t) => {
  const source = `const A = [];
    function f(k) { "isolated"; const B = []; A[k] = B[k]++ + 5; return A[k] + B[k] }
    A[read()] = 2; output(f(3)); output(f(3)); output(A[3])`;
  t.strictSame(run(source, { N: 1e12, root: 3, input: [3] }).output, ["6", "6", "2"]);
  t.throws(() => run(source, { N: 1e12, root: 3, input: [1e11] }), { code: "too_large", message: /Line 3/ });
  const renewed = "while (read()) { const A = []; output(A[1]); A[read()] = 1 }";
  const input = [1, 1, ...range(20).flatMap(() => [1, 0]), 0];
  t.notMatch(run(renewed, { N: 2, c: 2, root: 2, input }).output.join(), /1/, "stamps come round");
});

t.test("the binary search reads about log2 N cells, and another RAM repeats it", async (t) => {
  for (const N of thinned([1000, 2, 5])) {
    const numbers = range(N).map((at) => 2 * at + 1);
    for (const key of [0, 1, 2, N | 1, 2 * N - 1, 2 * N]) {
      const answer = run(example("binary-search.js"), { N, root: 3, input: [...numbers, key], program: true });
      t.strictSame(replay(answer, N), { output: [`${numbers.indexOf(key) + 1}`], count: answer.instructions.total });
      t.ok(answer.cellsRead <= Math.log2(N) + 2 && answer.instructions.setup < 50);
      t.strictSame(answer.warnings, []);
    }
  }
});

t.test("the input is an array from 1, beside the tape, and each cell counts once", async (t) => {
  const listing = "Cst 2 3\nInput 0 2\nInput 0 2\nOutput 0\nInput 1\nOutput 1\nCst 2 1\nInput 2 2\nOutput 2";
  for (const source of [
    "readAt(3); output(readAt(3)); output(read()); output(readAt(1))",
    listing,
    `${listing}\nPred`,
  ]) {
    const answer = run(source, { N: 10, input: [7, 8, 9, 4], program: true });
    t.match(answer, { output: ["9", "7", "7"], cellsRead: 2 });
    t.strictSame(answer.tape.input, [7, 8, 9]);
  }
  for (const N of [10, 2 ** 40]) {
    for (const position of [0, 3, 16 * N - 1]) {
      const failure = {
        code: "input_exhausted",
        message: `the input has no word ${position}: it has 2, numbered from 1`,
      };
      t.throws(() => run("readAt(read())", { N, root: 2, input: [position, 1] }), failure);
    }
  }
  t.throws(() => run("readAt(1)", { N: 10, input: [160] }), { code: "register_bound", message: /input 160/ });
});

t.test("Floyd and Warshall's algorithm, in Time(N^3) on N^2 cells", async (t) => {
  const random = new Seeded("graphs");
  for (const N of [2, 3, 20]) {
    const edges = range(2 * N).map(() => [random.index(N), random.index(N), 1 + random.index(N)]);
    const expected = range(N).flatMap((start) => {
      const distance = range(N).map((vertex) => (vertex === start ? 0 : Infinity));
      for (const [from, to, length] of range(N).flatMap(() => edges)) {
        distance[to] = Math.min(distance[to], distance[from] + length);
      }
      return distance.map((length) => `${length === Infinity ? 0 : length}`);
    });
    const options = { N, input: [edges.length, ...edges.flat()], program: true };
    const answer = run(example("floyd-warshall.js"), { ...options, power: 2 });
    t.strictSame(replay(answer, N), { output: expected, count: answer.instructions.total });
    if (N === 20) t.throws(() => run(example("floyd-warshall.js"), options), { code: "register_bound" });
  }
});

t.test("the bound is exactly c * N^k, by one program for every N", async (t) => {
  const source = "output(N); output(read() + 1)";
  const programs = [2, 7, 30].map((N) => {
    const answer = run(source, { N, c: 2, power: 3, input: [2 * N ** 3 - 2], program: true });
    t.strictSame(answer.output, [`${N}`, `${2 * N ** 3 - 1}`]);
    t.throws(() => run(source, { N, c: 2, power: 3, input: [2 * N ** 3 - 1] }), {
      message: `c * N^3 = ${2 * N ** 3}.`,
    });
    return JSON.stringify(answer.program.code);
  });
  t.equal(new Set(programs).size, 1);
  t.strictSame(run("Cst 0 1599\nStore 0 0\nOutput 1599", { N: 10, power: 2 }).output, ["1599"]);
  t.throws(() => run("Cst 0 1600", { N: 10, power: 2 }), { code: "register_bound" });
});

t.test("over HTTP", async (t) => {
  const { post } = await readyApp(t, { RAM_OPS: "add" });
  const ask = async (fields) => (await post("/run", fields)).body;
  t.match(await ask({ source: "output(readAt(2) * 1000)", N: "10^9", root: 3, input: [1, 10 ** 6, 3] }), {
    output: ["1000000000"],
    cellsRead: 1,
  });
  t.match(await ask({ source: "GetN 0\nGetN 1\nMult\nOutput 0", N: 50, power: 2 }), {
    output: ["2500"],
    instructions: { source: 4 },
    lag: Number,
  });
  for (const [fields, parameter] of [
    [{ root: 2, power: 2 }, "root"],
    [{ power: 0 }, "power"],
    [{ power: 9, N: 1000 }, "N"],
  ]) {
    t.match(await ask({ source: "output(1)", ...fields }), { code: "invalid_request", parameter });
  }
});
