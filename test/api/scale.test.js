import { run, scale } from "cstpp";
import t from "tap";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { scaleCsv, scaleSvg } from "#src/api/scale/export.js";
import { readGenerators } from "#src/api/scale/generate.js";
import { SCRIPTS } from "../support/known-growth.js";

const SUM = "let sum = 0;\nfor (let i = 0; i != N; i++) {\n  sum += read();\n  output(sum);\n}";
const sizes = [16, 64, 256, 1024];
const sizesOf = ({ points }) => points.map(({ N }) => N);

t.test("a point has the counts of a run", async (t) => {
  const generate = "array(N, 9)";
  const answer = scale(SUM, { generate, seed: 7, sizes: ["2^10", 16, 64, 256, 16] });
  const expected = sizes.map((N) => {
    const [input] = readGenerators(generate, 7, DEFAULT_LIMITS).at(N);
    const { instructions, delays, finalDelay, space, spaceAfterFirstOutput } = run(SUM, { N, input });
    const { total, setup } = instructions;
    const maxDelay = Math.max(finalDelay, ...delays.slice(1));
    return { N, total, setup, own: total - setup, maxDelay, space, spaceAfterFirstOutput };
  });
  t.strictSame(answer.points, expected);
  t.hasStrict(answer.growth, { own: "N", maxDelay: "1", space: "N" });
  t.equal(answer.delayBound, expected[0].maxDelay);
  t.equal(
    answer.instructions,
    expected.reduce((sum, { total }) => sum + total, 0),
  );
  const slope = (expected[1].own - expected[0].own) / (64 - 16);
  t.equal(answer.fits.own.formula, `${slope} N + ${expected[0].own - 16 * slope}`);
});

t.test("all the points come from one program", async (t) => {
  const source = "function f(n, m) { let x = m; for (let i = 0; i < n; i++) x = x + 1; return x; }";
  const options = { call: "f", generate: "N, N^2" };
  const smallest = (sizes, more) => scale(source, { ...options, sizes, ...more }).points[0].own;
  const [narrow, wide] = [smallest([8, 16]), smallest([8, 16, 512])];
  t.ok(wide > narrow, `${wide} against ${narrow}`);
  const { instructions } = scale(source, { ...options, sizes: [16] });
  const cutShort = scale(source, { ...options, maxInstructions: 4 * instructions });
  t.hasStrict(cutShort, {
    points: [{ N: 16, total: instructions }],
    warnings: [],
    stopped: { code: "budget_exceeded" },
  });
});

t.test("the lines that grow fastest come first, however cheap they still are", async (t) => {
  const [, , source] = SCRIPTS.find(([, name]) => name.startsWith("a small square"));
  const { lines, fits } = scale(source, { sizes: [32, 64, 128, 256] });
  t.strictSame(
    lines.map(({ line, growth }) => [line, growth]),
    [
      [3, "N^2"],
      [2, "N"],
    ],
  );
  t.ok(lines[0].count < lines[1].count);
  t.equal(fits.own.terms[0].coefficient.toFixed(3), lines[0].fit.terms[0].coefficient.toFixed(3));
});

t.test("a delay that grows", async (t) => {
  const answer = scale("output(1);\noutput(2);\nfor (let i = 0; i != N; i++);", { sizes });
  t.hasStrict(answer, { growth: { maxDelay: "N" }, delayBound: null, warnings: [{ line: 3, about: "delayBound" }] });
});

t.test("one budget covers all the runs", async (t) => {
  const options = { generate: "array(N, 9)", sizes };
  const { instructions, points } = scale(SUM, options);
  t.strictSame(scale(SUM, { ...options, maxInstructions: instructions }).points, points);
  const short = { ...options, maxInstructions: instructions - 1 };
  t.throws(() => scale(SUM, short), {
    code: "budget_exceeded",
    message: /N = 1024/,
    facts: { points: points.slice(0, 3) },
  });
  const kept = scale(SUM, { ...short, sizes: undefined });
  t.strictSame(sizesOf(kept), [16, 32, 64, 128, 256, 512]);
  t.ok(kept.instructions < instructions);
  t.hasStrict(kept.stopped, { N: 1024, code: "budget_exceeded" });
  t.throws(() => scale("while (1);", { maxInstructions: 1e5 }), { code: "budget_exceeded", message: /N = 16/ });
});

t.test("doubling keeps its points at any failure, and starts where the constants fit", async (t) => {
  const late = scale("let x = 5000;\nif (N == 4096) x = read();\noutput(x);");
  t.strictSame(sizesOf(late), [512, 1024, 2048]);
  t.hasStrict(late.stopped, { N: 4096, code: "input_exhausted", line: 2 });
  const limited = scale("output(read());", { generate: "array(N)", limits: { generatedItems: 100 } });
  t.match(limited, { stopped: { N: 128, code: "too_large" }, warnings: [{ detail: /left unread/ }] });
});

t.test("a listing", async (t) => {
  const counting = "again: Input 0\nJzero 0 end again\nend: Output 0";
  t.hasStrict(scale(counting, { generate: "reversed(N)", sizes }).fits.own.formula, "2 N + 1");
  const long = counting.replace("\n", `\n${"Move 5 0\n".repeat(20_000)}`);
  t.equal(scale(long, { generate: "reversed(N)", sizes }).fits.own.terms[0].coefficient.toFixed(0), "20002");
});

t.test("refusals", async (t) => {
  for (const [options, code, message] of [
    [{}, "input_exhausted", /At N = 16: On line 3.*option generate/],
    [{ sizes: [] }, "invalid_request", /sizes must be a list/],
    [{ sizes: "16" }, "invalid_request", /sizes must be a list/],
    [{ sizes: [1] }, "invalid_request", /sizes must be from 2/],
    [{ sizes: [16, null] }, "invalid_request", /sizes/],
    [{ seed: "2^32" }, "invalid_request", /seed/],
    [{ generate: ["N"] }, "invalid_request", /generate must be a text/],
    [{ generate: "array(N), -1" }, "invalid_request", /-1 cannot be on/],
    [{ generate: "(".repeat(1e5) }, "too_large", /nested/],
  ]) {
    t.throws(() => scale(SUM, options), { code, message }, `${message}`);
  }
  const next = "function f(x) { return x + 1; }";
  for (const source of [next, `export ${next}`]) t.throws(() => scale(source), /does nothing.*option call/);
  t.throws(() => scale("const f = (a) => a.length;", { call: "f" }), /no arguments: list them in the option generate/);
  t.throws(() => scale("output("), { code: "syntax_error" });
});

t.test("as files", async (t) => {
  const answer = scale(SUM, { generate: "array(N, 9)", sizes });
  const [names, ...rows] = scaleCsv(answer)
    .trimEnd()
    .split("\n")
    .map((row) => row.split(","));
  t.strictSame(
    rows.map((row) => Object.fromEntries(row.map((cell, at) => [names[at], Number(cell)]))),
    answer.points,
  );
  const svg = scaleSvg(answer, "<script>&");
  t.match(svg, /own cost: \d+ N</);
  t.equal(svg.match(/<circle/g).length, 4 * sizes.length);
  t.notMatch(svg, /<script|NaN|undefined/);
  t.notMatch(scaleSvg(scale("Halt", { sizes: [5] }), ""), /NaN|undefined/);
});
