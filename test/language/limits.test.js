import t from "tap";
import { compileExpression, composedOperation } from "#src/language/expression.js";
import { cellsNeeded } from "#src/machine/image.js";
import { endOf } from "#src/machine/instructions.js";
import { compileScript, run } from "../support/scripts.js";

const exceeds = (limitName) => ({ name: "LimitExceeded", limitName });
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

/** `attempt` works at `most` and is refused at one more. */
function endsAt(t, limitName, most, attempt) {
  t.doesNotThrow(() => attempt(most), `${limitName} at ${most}`);
  t.throws(() => attempt(most + 1), exceeds(limitName));
}

/** `attempt` works with a limit of `amount`, and is refused with one less. */
function needs(t, limitName, amount, attempt) {
  t.doesNotThrow(() => attempt({ [limitName]: amount }), `${limitName} of ${amount}`);
  t.throws(() => attempt({ [limitName]: amount - 1 }), { ...exceeds(limitName), limit: amount - 1 });
}

t.test("the size of the text", async (t) => {
  endsAt(t, "expressionNodes", 200, (nodes) => composedOperation(`polyinv(x${", 1".repeat(nodes - 2)})`));
  endsAt(t, "literalDigits", 4096, (digits) => composedOperation("9".repeat(digits)));
  endsAt(t, "literalDigits", 4096, (digits) => composedOperation(`1e${digits - 1}`));
  endsAt(t, "tokens", 200_000, (tokens) => compileScript(";".repeat(tokens)));
  endsAt(t, "names", 1000, (names) => compileScript(lines(names, (at) => `const v${at} = 1`)));
});

t.test("nesting of every kind", async (t) => {
  const nestings = [
    (depth) => composedOperation(`${"(".repeat(depth)}x${")".repeat(depth)}`),
    (depth) => composedOperation(`${"!".repeat(depth)}x`),
    (depth) => compileScript(`${"(1 + ".repeat(depth)}1${")".repeat(depth)}`),
    (depth) => compileScript(`1${" + 1".repeat(depth)}`),
    (depth) => compileScript(`${"{".repeat(depth)}${"}".repeat(depth)}`),
    (depth) => compileScript(`${"while (N) {".repeat(depth)}${"}".repeat(depth)}`),
  ];
  for (const attempt of nestings) {
    endsAt(t, "nesting", 100, attempt);
    t.throws(() => attempt(100_000), exceeds("nesting"), "past the parser's stack");
  }
  const chain = (calls) =>
    `f1(); ${lines(calls - 1, (at) => `function f${at + 1}() { f${at + 2}() }`)} function f${calls}() {}`;
  endsAt(t, "nesting", 100, (calls) => compileScript(chain(calls)));
});

t.test("the size of the program", async (t) => {
  for (const compile of [
    (limits) => compileExpression("x * y / 7", { d: 2, limits }),
    (limits) => compileScript("output(read() * read() % 7)", { limits }),
  ]) {
    needs(t, "programInstructions", endOf(compile().procedures[0]), compile);
  }
  needs(t, "programInstructions", 2, (limits) => run("Add\nHalt", { language: "listing", limits }));
  t.throws(() => compileExpression("1e1500", { d: 1 }), exceeds("programInstructions"), "too wide to convert");
  const doubling = `function f0() {} ${lines(60, (at) => `function f${at + 1}() { f${at}(); f${at}() }`)} f60()`;
  t.throws(() => compileScript(doubling), exceeds("programInstructions"), "2^60 calls are never inlined");
  const branches = `${lines(50, (at) => `let v${at}`)} \n ${lines(50, () => "if (read()) v0++")}`;
  t.throws(() => compileScript(branches, { limits: { branchVariables: 2500 } }), exceeds("branchVariables"));
});

t.test("the budget", async (t) => {
  const source = "output(read() - 1)";
  const { total, setup } = run(source, { input: [4] }).instructions;
  const within = (maxInstructions) => run(source, { input: [4], maxInstructions });
  t.strictSame(within(total).output, ["3"]);
  t.throws(() => within(total - 1), { code: "budget_exceeded", line: 1, output: ["3"] });
  t.throws(() => within(setup - 1), { code: "budget_exceeded", message: /^During the set-up/ });
  t.throws(() => run("\nfor (;;);"), { code: "budget_exceeded", line: 2, message: /100000000 instructions/ });
  endsAt(t, "maxInstructions", 1e10, within);
});

t.test("memory", async (t) => {
  const source = "const A = []; A[16 * N - 1] = 1";
  needs(t, "memoryCells", cellsNeeded(compileScript(source), 100), (limits) => run(source, { limits }));
  const wide = "const A = []; A[1] = length(read()); output(A[1])";
  t.strictSame(run(wide, { N: 2, c: 5000, d: 8, input: [5] }).output, ["3"], "arrays follow N, not the working base");
  t.throws(() => run(source, { N: 2 ** 40 }), exceeds("memoryCells"));
  t.strictSame(run("output(N + N + 1)", { N: 2 ** 40 }).output, [`${2 ** 41 + 1}`], "a large N alone takes none");
  endsAt(t, "memoryCells", 2 ** 26, (cells) =>
    run(`Cst 2 ${cells - 1}\nStore 2 2`, { language: "listing", N: 2 ** 23 }),
  );
});

t.test("output", async (t) => {
  const outputs = (words) => `for (let i = 0; i != ${words}; i++) output(i);`;
  endsAt(t, "outputWords", 100_000, (words) => run(outputs(words), { N: 10_000 }));
  const failing = (words) => () => run(`${outputs(words)} output(N * N)`, { limits: { outputWords: 5 } });
  t.throws(failing(5), { code: "register_bound", value: "10000" }, "reporting a value does not count");
  t.throws(failing(6), exceeds("outputWords"));
});

t.test("settings that make no sense", async (t) => {
  for (const setting of [
    { N: 1 },
    { N: 2.5 },
    { N: 2 ** 53 },
    { c: 0 },
    { d: 33 },
    { root: 0 },
    { power: 1.5 },
    { maxInstructions: -1 },
  ]) {
    t.throws(() => run("", setting), { name: "RangeError", message: `${Object.keys(setting)} must be` });
  }
  t.throws(() => run("", { language: "C" }), /language must be one of script, listing/);
});
