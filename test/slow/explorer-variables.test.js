import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { move, open } from "#src/explorer/worker/stepping.js";
import { prepare } from "#src/language/prepare.js";
import { Seeded } from "../support/seeded.js";
import { sweep, thinned } from "../support/sweep.js";

const valuesOf = ({ variables }) => Object.fromEntries(variables.map(({ name, value }) => [name, value]));

function keepsItsCode(request) {
  const wordsOf = (namesVariables) => prepare({ ...request, namesVariables }).codes.map(({ words }) => words.join());
  return wordsOf(true).join() === wordsOf(false).join();
}

/** The frame at the start of each source line that runs, with its line and its variables by name. */
function byLine(script) {
  const subject = { script: { N: 16, ...script } };
  const { sections, setup, total } = open(subject);
  const { steps, stepOf, origin } = sections.at(-1);
  const frames = [];
  for (let frame = move({ subject, from: setup, to: setup }); ;) {
    const values = valuesOf(frame);
    frames.push({ time: frame.time, line: steps[stepOf[frame.at - origin]]?.line, values, outputs: frame.outputs });
    if (frame.time === total) return { subject, frames };
    frame = move({ subject, from: frame.time, to: total, stops: { indexes: [], lines: [], atNew: "line" } });
  }
}

/** The oracle is the host's JavaScript: what the names hold whenever it comes to `output(0)`. */
function expected(source, names) {
  const seen = [];
  const see = (...values) => seen.push(values.map((value) => JSON.stringify(value)));
  new Function("see", source.replaceAll("output(0)", `see(${names})`))(see);
  return seen;
}

const asJson = (value) =>
  value &&
  value
    .replaceAll(" ", "")
    .replace(/(\w+):/g, '"$1":')
    .replaceAll("empty", "null");

const SUMS = `const squares = [];
let total = 0;
for (let i = 1; i < 5; i++) {
  const square = i * i;
  if (i % 2 == 0) total += square;
  squares[i - 1] = total + 1;
  output(0);
}`;

const CASES = [
  [{ language: "script", source: SUMS }, "squares, total, i, square"],
  [{ language: "script", source: SUMS, d: 2 }, "squares, total, i, square"],
  [{ language: "script", source: SUMS, root: 2 }, "squares, total, i, square"],
  [{ language: "javascript", source: SUMS }, "squares, total, i, square"],
  [
    {
      language: "script",
      source: `function twice(x) {\n  const once = [];\n  once[0] = x;\n  x += once[0];\n  output(0);\n}\nfor (let k = 1; k < 4; k++) twice(k + 2);`,
    },
    "x, once",
  ],
  [
    {
      language: "javascript",
      source: `let calls = 0;
function walk(n, path) {
  calls++;
  const below = n - 1;
  if (n > 0) walk(below, [...path, -n]);
  if (n > 1) walk(0, []);
  output(0);
}
walk(3, []);`,
    },
    "calls, n, path, below",
  ],
  [
    {
      language: "javascript",
      source: `let list = null;
let big = -3;
for (const flag of [true, false, null]) {
  big *= 100000;
  list = { flag, next: list };
  const label = "seen";
  output(0);
}`,
    },
    "list, big, flag, label",
  ],
  [
    {
      language: "javascript",
      source: `const later = [];
for (let i = 0; i < 3; i++) {
  let count = i;
  const raise = () => count++;
  later.push(raise);
  later[i]();
  output(0);
}`,
    },
    "i, count",
  ],
];

/** The frames at which an `output(0)` is about to run. */
const beforeOutputs = (frames) => frames.filter(({ outputs }, at) => frames[at + 1]?.outputs.count > outputs.count);
const shownIn = (frames, names) => frames.map(({ values }) => names.split(", ").map((name) => asJson(values[name])));

t.test("variables have the values that JavaScript gives them, forwards and back", async (t) => {
  for (const [script, names] of CASES) {
    const { subject, frames } = byLine(script);
    const there = beforeOutputs(frames);
    t.same(shownIn(there, names), expected(script.source, names), `${script.language}: ${names}`);
    t.same(valuesOf(move({ subject, from: 0, to: there[0].time })), there[0].values);
  }
});

/** Copies, constants and values that nothing reads, under branches and jumps: what leaves few instructions or none. */
function randomSource(seed) {
  const seeded = new Seeded(seed);
  const pick = (...choices) => seeded.pick(choices);
  const name = () => pick("a", "b", "c");
  const value = () =>
    pick(
      name,
      name,
      () => pick(0, 1, 7),
      () => `(${name()} + ${name()}) % 9`,
      () => `bump(${name()})`,
    )();
  const block = (depth, jumps) => Array.from({ length: pick(1, 2, 3) }, () => statement(depth, jumps)).join("\n");
  function statement(depth, jumps) {
    const simple = [() => `${name()} = ${value()};`, () => `${name()} = ${value()};`, () => "output(0);"];
    const nested = [
      () => `if (${name()}) {\n${block(depth - 1, jumps)}\n}`,
      () => `if (${name()} < ${name()}) {\n${block(depth - 1, jumps)}\n} else {\n${block(depth - 1, jumps)}\n}`,
      () => `for (let i = 0; i < 2; i++) {\n${block(depth - 1, ["break", "continue"])}\n}`,
      () => `{\nlet ${name()} = 5;\n${block(depth - 1, jumps)}\n}`,
    ];
    return pick(...simple, ...(depth > 0 ? nested : []), ...jumps.map((jump) => () => `if (${name()}) ${jump};`))();
  }
  const bump = "function bump(a) {\nif (a > 4) return 0;\nreturn a + 1;\n}";
  return `${bump}\nlet a = N % 5, b = N % 2, c = 2;\n${block(3, [])}\n${block(3, [])}\noutput(0);`;
}

t.test("in random programs a value is right or is said not to be kept, and the code stays the same", async (t) => {
  let [values, kept] = [0, 0];
  for (let seed = 0; seed < sweep(2, 25); seed++) {
    for (const language of ["script", "javascript"]) {
      const source = randomSource(seed);
      const shown = shownIn(beforeOutputs(byLine({ language, source }).frames), "a, b, c").flat();
      const wanted = expected(`const N = 16;${source}`, "a, b, c").flat();
      const isRight = shown.length === wanted.length && shown.every((value, at) => [null, wanted[at]].includes(value));
      if (!isRight || !keepsItsCode({ language, source })) return t.fail(language, { source, shown, wanted });
      values += shown.length;
      kept += shown.filter((value) => value !== null).length;
    }
  }
  t.ok(kept > 0.95 * values, `${kept} of ${values} are kept`);
});

t.test("another RAM's program goes one of its instructions at a time, with its own registers", async (t) => {
  const listing = byLine({ source: "Cst 0 6\nCst 1 7\nMult\nCst 2 9\nStore 2 0\nHalt" }).frames;
  t.same(
    listing.map(({ line }) => line),
    [1, 2, 3, 4, 5, 6, 6],
  );
  t.same(listing.at(-1).values, { "source R[0]": "42", "source R[1]": "7", "source R[2]": "9", "source R[9]": "42" });
  const textbook = byLine({ source: "READ 1\nLOAD 1\nMULT =-100000\nWRITE 0\nHALT", input: [7000] }).frames;
  t.match(textbook.at(-1), {
    values: { "source R[0]": "-700000000", "source R[1]": "7000" },
    outputs: { latest: ["-700000000"] },
  });
  t.equal(textbook.length, 6);
});

t.test("an endless loop of jumps alone is not followed for ever", async (t) => {
  const subject = {
    script: { source: "let x = read();\nwhile (1) {\n  x = 3;\n}", N: 16, input: [5], maxInstructions: 1e5 },
  };
  t.same(move({ subject, from: 0, to: open(subject).total }).variables, [{ name: "x", value: "3" }]);
});

t.test("naming the variables changes no instruction", async (t) => {
  const folder = new URL("../../examples/", import.meta.url);
  const examples = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
  const sorting = { source: examples.find((text) => text.includes("mergeSort")), call: "mergeSort", arguments: [[1]] };
  const others = examples.filter((text) => !text.includes("export")).map((source) => ({ source }));
  for (const request of thinned([sorting, ...others, ...CASES.map(([script]) => script)], 6))
    t.ok(keepsItsCode(request), request.source.slice(0, 40));
});
