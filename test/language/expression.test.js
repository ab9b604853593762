import t from "tap";
import { compileExpression, composedOperation } from "#src/language/expression.js";
import { compileOperations } from "#src/operations/compile.js";
import { polynomialInverse } from "#src/operations/theorems/polynomial-inverse.js";
import { evaluateExpression } from "../support/evaluator.js";
import { agrees, ask, load, pairsOf, sampleOperands, upTo } from "../support/operations.js";
import { sweep } from "../support/sweep.js";

const valueOf = (source, ...operands) => ask(load(compileExpression(source, { d: 2 }), 10), "expression", ...operands);

const SOURCES = [
  "sqrt(x*x + y*y)",
  "pow(x, log2(x)) - y",
  "(x*x*x + 1000) / (y + 1) % 97",
  "x < y ? x : y",
  "(x && 5) + (y || 7) + !x + (x >= y) + (x != y)",
  "x ? y / x : log2(y + 1) << 1",
  "x > 3 || fact(x) + y ** x",
  "(x & y | 18446744073709551616) >> y",
  "polyinv(x * y, 3, 0, 2)",
];

for (const settings of [{}, { form: "expression" }, { root: 2 }, ...sweep([], [{ form: "expression", root: 2 }])]) {
  t.test(`one program for every N, with ${JSON.stringify(settings)}`, async (t) => {
    const d = settings.root ? 1 : 2;
    for (const source of SOURCES) {
      const image = compileExpression(source, { d, ...settings });
      for (const N of sweep([2, 1000], [2, 3, 10, 1000])) {
        const machine = load(image, N);
        const limit = machine.operandLimit;
        const cases = limit <= 10 ? pairsOf(upTo(limit), upTo(limit)) : sampleOperands(machine, 2, sweep(20, 60));
        agrees(t, machine, "expression", cases, (x, y) => evaluateExpression(source, { x, y }, { N, d }));
      }
    }
  });
}

t.test("operands are the names in order of first use", async (t) => {
  const { operands } = composedOperation("b - a * b + root + __proto__ + N + root(a, 2)");
  t.strictSame(operands, ["b", "a", "root", "__proto__", "N"]);
  t.equal(valueOf("b - a", 9n, 2n), 7n);
});

t.test("literals are exact", async (t) => {
  t.equal(valueOf("9007199254740993"), 2n ** 53n + 1n);
  t.equal(valueOf("1e23 + 1E+2"), 10n ** 23n + 100n);
  t.equal(valueOf("0xFFFF_ffff_ffff_fff1 + 0B101 + 0o17 + 1_000 + 7n + 0x1e3 + true"), 2n ** 64n - 15n + 1028n + 483n);
});

t.test("only starred operations overflow, at N^d, and only on the branch taken", async (t) => {
  t.equal(valueOf("x * x * x", 99n), 970299n);
  t.strictSame([valueOf("x ** 2", 9n), valueOf("x ** 2 * 0", 10n)], [81n, "overflow"]);
  t.strictSame([valueOf("x << 1", 49n), valueOf("x << 1", 50n)], [98n, "overflow"]);
  t.strictSame([valueOf("x && 1 / 0", 0n), valueOf("x && 1 / 0", 1n)], [0n, "undefined"]);
  t.strictSame([valueOf("1 / 0 + 9 ** 9"), valueOf("9 ** 9 + 1 / 0")], ["undefined", "overflow"]);
  t.equal(valueOf("log2(0) > 9 ** 9"), "undefined");
});

t.test("a user's own operations compose, and so do composed ones", async (t) => {
  const cubeRoot = polynomialInverse([0, 0, 0, 1], "cubeRoot");
  const square = { ...composedOperation("x * x"), name: "square" };
  const image = compileOperations([composedOperation("cubeRoot(square(x))", [cubeRoot, square])], { d: 2 });
  t.equal(ask(load(image, 10), "expression", 27n), 9n);
  t.throws(() => composedOperation("sqrt(x)", [square]), /no function sqrt/);
});

t.test("steps are named after the source", async (t) => {
  const { procedures } = compileExpression(`x * y +\n  (${"x + ".repeat(20)}1)`, { d: 1 });
  const names = procedures[0].steps.map(({ path }) => path[0]);
  t.ok(names.includes("x * y"));
  t.ok(names.includes("x * y + (x + x + x + x + x + x + x + x …"));
});
