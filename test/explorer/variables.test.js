import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { move, open } from "#src/explorer/worker/stepping.js";
import { prepare } from "#src/language/prepare.js";

/** The frame at the start of each source line that runs, with its line and its variables by name. */
function byLine(script) {
  const subject = { script: { N: 16, ...script } };
  const { sections, setup, total } = open(subject);
  const { steps, stepOf, origin } = sections.at(-1);
  const frames = [];
  for (let frame = move({ subject, from: setup, to: setup }); ;) {
    const values = Object.fromEntries(frame.variables.map(({ name, value }) => [name, value]));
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
  value
    ?.replaceAll(" ", "")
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

t.test("variables have the values that JavaScript gives them, forwards and back", async (t) => {
  for (const [script, names] of CASES) {
    const { subject, frames } = byLine(script);
    const line = script.source.split("\n").findIndex((text) => text.includes("output(0)")) + 1;
    const there = frames.filter(
      (frame, at) => frame.line === line && frames[at + 1]?.outputs.count > frame.outputs.count,
    );
    const shown = there.map(({ values }) => names.split(", ").map((name) => asJson(values[name])));
    t.same(shown, expected(script.source, names), `${script.language}: ${names}`);
    const { variables } = move({ subject, from: 0, to: there[0].time });
    t.same(Object.fromEntries(variables.map(({ name, value }) => [name, value])), there[0].values);
  }
});

t.test("another RAM's program goes one of its instructions at a time, with its own registers", async (t) => {
  const listing = byLine({ source: "Cst 0 6\nCst 1 7\nMult\nCst 2 9\nStore 2 0\nHalt" }).frames;
  t.same(
    listing.map(({ line }) => line),
    [1, 2, 3, 4, 5, 6, 6],
  );
  t.same(listing.at(-1).values, { "R[0]": "42", "R[1]": "7", "R[2]": "9", "R[9]": "42" });
  const textbook = byLine({ source: "READ 1\nLOAD 1\nMULT =-100000\nWRITE 0\nHALT", input: [7000] }).frames;
  t.match(textbook.at(-1), { values: { "R[0]": "-700000000", "R[1]": "7000" }, outputs: { latest: ["-700000000"] } });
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
  for (const request of [sorting, ...others, ...CASES.map(([script]) => script)]) {
    const [plain, named] = [false, true].map((namesVariables) => prepare({ ...request, namesVariables }).codes);
    const wordsOf = (codes) => codes.map(({ words }) => words.join()).join();
    t.ok(wordsOf(plain) === wordsOf(named), request.source.slice(0, 40));
  }
});
