import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { run } from "cstpp";
import fc from "fast-check";
import t from "tap";
import { longestDelay } from "#src/machine/delay.js";
import { pack } from "#src/machine/instructions.js";
import { fuzzOptions } from "../support/fuzz.js";
import { codeOf } from "../support/sample-image.js";

const example = (file) => readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
const longest = ({ delays, finalDelay }) => Math.max(finalDelay, ...delays.slice(1));
const loopOf = ({ delayBound, warnings }) => [
  delayBound,
  ...warnings.filter(({ about }) => about).map(({ line }) => line),
];

/** By the definition: every path is walked, and one longer than the code has a cycle. */
function byWalking(code) {
  const nextOf = (at) => (code[at][0] === "Jzero" ? code[at].slice(2) : code[at][0] === "Halt" ? [] : [at + 1]);
  const reached = new Set([0]);
  for (const at of reached) for (const next of nextOf(at)) if (next < code.length) reached.add(next);
  const walk = (at, steps) => {
    if (at === code.length) return steps;
    if (steps > code.length) return Infinity;
    return code[at][0] === "Output"
      ? steps + 1
      : Math.max(steps + 1, ...nextOf(at).map((next) => walk(next, steps + 1)));
  };
  const bound = Math.max(...[...reached].filter((at) => code[at][0] === "Output").map((at) => walk(at + 1, 0)));
  return bound === Infinity ? "loop" : bound < 0 ? "no output" : bound;
}

t.test("the bound is the longest of all paths", async (t) => {
  const codes = fc.integer({ min: 1, max: 9 }).chain((length) => {
    const jump = fc.tuple(fc.constant("Jzero"), fc.constant(0), fc.nat(length), fc.nat(length));
    const other = fc.constantFrom(["Add"], ["Add"], ["Output", 0], ["Output", 0], ["Halt"]);
    return fc.array(fc.oneof(jump, other, other), { minLength: length, maxLength: length });
  });
  const kinds = new Set();
  const same = fc.property(codes, (code) => {
    const { kind, bound } = longestDelay(pack(code));
    kinds.add(kind);
    assert.equal(bound ?? kind, byWalking(code));
  });
  fc.assert(same, fuzzOptions(2000));
  t.strictSame([...kinds].sort(), ["bounded", "loop", "no output"]);
});

t.test("a routine returns to its caller", async (t) => {
  const twoCalls = codeOf(`Output 0
    Cst 9 0
    Jzero 0 routine routine
    second: Cst 9 1
    Jzero 0 routine routine
    last: Halt
    routine: Add
    Jzero 9 second last`);
  t.equal(longestDelay(twoCalls).kind, "loop");
  t.strictSame(longestDelay(twoCalls, undefined, [9]), { kind: "bounded", bound: 9 });
  const recursive = codeOf("Output 0\nCst 9 1\nback: Load 9 0\nJzero 9 back 4");
  t.match(longestDelay(recursive, undefined, [9]), { kind: "loop", head: 2 }, "a bit that is loaded may be anything");
});

t.test("chains of calls without number are given up", async (t) => {
  const bits = Array.from({ length: 40 }, (_, at) => 10 + at);
  const routine = (bit, at) =>
    `f${at}: Cst ${bit} 0\nJzero 0 f${at + 1} f${at + 1}\nsecond${at}: Cst ${bit} 1\nJzero 0 f${at + 1} f${at + 1}\n` +
    `end${at + 1}: Jzero ${bit} second${at} end${at}\n`;
  const doublings = codeOf(
    `Output 0\n${bits.map(routine).join("")}f40: ${"Add\n".repeat(200)}Jzero 0 end40 end40\nend0: Halt`,
  );
  t.equal(longestDelay(doublings, undefined, bits).kind, "too many calls");
});

t.test("work after the last output is a delay", async (t) => {
  const answer = run("output(1);\noutput(2);\nfor (let i = 0; i != N; i++);", { N: 1000 });
  t.ok(answer.finalDelay > 1000);
  t.equal(answer.delays[0] + answer.delays[1] + answer.finalDelay, answer.instructions.total);
  t.strictSame(loopOf(answer), [null, 3]);
});

t.test("the warning names the loop that need not output", async (t) => {
  for (const [source, ...expected] of [
    [
      "function odd(x) {\n return x % 2; }\nlet i = 0;\nwhile (odd(i) || i < 4) {\n i++;\n if (i == 2) output(i);\n}",
      null,
      4,
    ],
    ["let i = 3;\noutput(i);\ndo {\n i--;\n} while (i);", null, 3],
    [
      "for (let i = 0; i != 3; i++) {\n output(i);\n let j = i;\n while (true) {\n if (!j) break;\n j--;\n }\n}",
      null,
      4,
    ],
    ["Output 0\nHalt\nagain: Jzero 0 again again", 1],
    ["Output 0\nCst 0 1\nagain: Add\nJzero 0 again 4", null, 3],
    ["for (let i = 0; i != N; i++);", null],
  ]) {
    t.strictSame(loopOf(run(source, { N: 10 })), expected, source);
  }
});

t.test("the examples earn a bound, which runs keep to and reach", async (t) => {
  const sums = [2, 40, 1000].map((N) =>
    run(example("range-sums.js"), { N, input: [4, 5, 1, 7, 2, 3, 0, 4, 1, 3, 2, 2] }),
  );
  const paths = [5, 1000].map((N) => run(example("enumeration.js"), { N, input: [5, 0, 1, 1, 2, 1, 3, 2, 0, 3, 4] }));
  t.strictSame(sums[0].output, ["15", "8", "0"]);
  for (const answers of [sums, paths]) {
    for (const answer of answers) t.strictSame(loopOf(answer), [longest(answers.at(-1))]);
    for (const answer of answers) t.ok(longest(answer) <= answer.delayBound);
  }
});

t.test("in JavaScript an output is a whole line, and calls are followed", async (t) => {
  const js = (source, more) => run(source, { language: "javascript", N: 100, ...more });
  const straight = js("console.log(1);\nconsole.log(2, 3, 4);");
  t.equal(straight.delayBound, longest(straight));
  const wide = js(
    "const cube = (x) => x * x * x;\nfor (let i = 0; i < 900; i += 99) console.log(cube(i) - cube(i + 1), i);",
  );
  t.ok(longest(wide) <= wide.delayBound && /wide values/.test(wide.warnings[0].detail));
  const joined = js(example("join.js"), {
    call: "join",
    arguments: [
      [
        [1, 2],
        [3, 2],
        [4, 0],
      ],
      [
        [2, 7],
        [2, 8],
        [5, 9],
      ],
    ],
  });
  t.ok(joined.output.length === 4 && longest(joined) <= joined.delayBound);
  for (const [source, line, detail] of [
    ["console.log(1);\nconsole.log([2, 3]);", 2, /of any length/],
    ["const a = [1];\nconsole.log(1);\nconsole.log(a.indexOf(3));", 3, /the loop/],
    ["\nconst down = (n) => (n ? down(n - 1) + 1 : 0);\nconsole.log(1);\nconsole.log(down(4));", 2, /the recursion/],
  ]) {
    t.match(js(source), { delayBound: null, warnings: [{ line, detail }] }, source);
  }
});

t.test("the cells first written after the first output", async (t) => {
  const cells = (N) =>
    run("const a = [];\noutput(0);\nfor (let i = 0; i < N; i++) a[i] = 1;", { N }).spaceAfterFirstOutput;
  t.equal(cells(300) - cells(100), 200);
  const before = run("const a = [];\nfor (let i = 0; i != N; i++) a[i] = 1;\noutput(0);", { N: 100 });
  t.ok(before.spaceAfterFirstOutput === 0 && before.space > 100);
});

t.test("the set-up does not spend the default budget, but does spend one that is asked for", async (t) => {
  const options = { N: 1000, input: [6, 7], limits: { defaultInstructions: 5000 } };
  const product = (more) => run("output(read() * read());", { ...options, ...more });
  const { own, setup, total } = product().instructions;
  t.ok(setup > 5000 && own + setup === total);
  t.equal(product({ maxInstructions: total }).instructions.total, total);
  const stopped = { code: "budget_exceeded", facts: { instructions: { own: own - 1, setup, total: total - 1 } } };
  t.throws(() => product({ maxInstructions: total - 1 }), stopped);
  t.throws(() => product({ limits: { maxInstructions: total - 1 } }), stopped);
  t.throws(() => product({ limits: { defaultInstructions: own - 1 } }), {
    ...stopped,
    message: `budget of ${own - 1} `,
  });
});
