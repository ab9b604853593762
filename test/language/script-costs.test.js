import t from "tap";
import { runPrepared } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { run } from "../support/scripts.js";
import { thinned } from "../support/sweep.js";

const costOf = (statement) =>
  run(`let x = read(), y = read();\n${statement};\noutput(1)`, { input: [5, 7] }).instructions.byLine[2] ?? 0;

t.test("shifts, masks and divisions by a constant agree with Node on every word", async (t) => {
  const groups = [
    "x >> 1, x / 2 | 0, x % 2, x & 1, (x + x + 1) >> 1, x >> 0, x % 1, x & 0, (x << 2) % 5",
    "x % 10, x / 10 | 0, x & 255, 6 & x, x & 0xa5, x >> 16, x & 65536, (x << 16) >> 16, x * x >> 12 & 7",
    // More divisors than get a table.
    "x % 3, x % 4, x % 5, x % 6, x % 7, x / 9 | 0, x >> 5, x & 15, 77 % 5, 77 >> 2",
  ];
  for (const terms of groups.map((group) => group.split(", "))) {
    const body = terms.map((term) => `output(${term.replace(" | 0", "")});`).join("");
    const prepared = prepare({ source: `while (read()) { const x = read(); ${body} }` });
    const expected = new Function("x", `return [${terms}]`);
    for (const N of [2, 3, 37]) {
      const words = [...Array(16 * N).keys()];
      const { output } = runPrepared(prepared, { N, input: [...words.flatMap((x) => [1, x]), 0] }, Infinity).next()
        .value;
      t.equal(output.join(), words.flatMap((x) => expected(x)).join(), `N = ${N}`);
    }
  }
  t.equal(costOf("x = y >> 1"), costOf("x = y / 2"));
});

t.test("the tables of constant divisors never cost a run its memory", async (t) => {
  const source = "const x = read(); output(x % 3 + x % 5 + x % 7 + x % 11)";
  const [roomy, tight] = [2 ** 26, 800_000].map((memoryCells) =>
    run(source, { N: 10_000, input: [100], limits: { memoryCells } }),
  );
  t.strictSame([roomy.output, tight.output], [["4"], ["4"]]);
  t.ok(roomy.space > 800_000 && roomy.instructions.byLine[1] < tight.instructions.byLine[1]);
});

t.test("a statement is costed although its result is unused", async (t) => {
  for (const term of thinned(["x - y", "x / 2", "x + y", "x % y", "sqrt(x)", "x < y"], 3)) {
    const used = costOf(`output(${term})`);
    for (const unused of [term, `let z = ${term}`, `x = ${term}`, `(${term}), 0`, `for (let k = 1; k--; ${term});`]) {
      const cost = costOf(unused);
      t.ok(cost >= used / 3, `${unused} costs ${cost}, and ${used} when it is output`);
    }
  }
});

t.test("a comparison that can never change gets a warning", async (t) => {
  const warningsOf = (test) => run(`const zero = 0, on = 1; let i = N, k = 0;\nif (${test}) k++`).warnings;
  const always = ["i >= 0", "0 <= i", "i - 1 >= (0)", "i >= zero", "i + 1 > 0", "2 * i + 3 != 1", "i % 2 < 2"];
  const never = ["i < 0", "0 > i", "i - k < 0", "i + 1 == 0", "i + on <= zero", "i % 2 === 2", "(i < k) > 1"];
  for (const [outcome, tests] of Object.entries({ always, never })) {
    for (const test of tests) {
      const detail = `${test} ${outcome} holds on a script's numbers, which are never below 0. For negative numbers, set the option language to javascript.`;
      t.strictSame(warningsOf(test), [{ line: 2, detail }]);
    }
  }
  for (const test of [
    "i > 0",
    "i <= 0",
    "i == 0",
    "i >= k",
    "i + 1 > 1",
    "on == 1",
    "i % 2 == 1",
    "0 * i + k < 1e30",
  ]) {
    t.strictSame(warningsOf(test), [], test);
  }
});

t.test("a script that subtracts or divides is told once how that rounds", async (t) => {
  t.match(run("let i = 9; i--; i -= 2; output(i - 1)").notes, {
    length: 1,
    0: /^In a script, - stops at 0, so 2 - 5 is 0\./,
  });
  t.match(run("output(N / 2 - 1)").notes, { length: 1, 0: /- stops at 0.*\/ rounds down.*javascript/ });
  t.equal(run("output(N % 7 + sub(N, 1) + (N >> 1))").notes, undefined);
});
