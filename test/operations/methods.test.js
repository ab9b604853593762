/** The constructions that stay in base N, at the edges of their own arguments, and the paper's beside them. */
import t from "tap";
import { compileExpression } from "#src/language/expression.js";
import { compileOperations } from "#src/operations/compile.js";
import {
  agrees,
  agreesOnSamples,
  around,
  ask,
  keepsToItsBounds,
  load,
  named,
  pairsOf,
  registerOf,
  sampleOperands,
  upTo,
} from "../support/operations.js";
import { sweep } from "../support/sweep.js";

const BY_METHOD = named("mult", "div", "mod", "pow");
const FORMS = ["procedure", "expression"];

t.test("the paper's method reads the mini-table, and the shortest does not", async (t) => {
  for (const operation of named("mult", "div", "mod")) {
    const [shortest, paper] = ["shortest", "paper"].map((method) =>
      compileOperations([operation], { d: 4, method }).preprocessing.map(({ name }) => name),
    );
    t.ok(paper.includes("PRODUCT") && !paper.includes("TRIANGLES"), operation.name);
    t.ok(shortest.includes("TRIANGLES") && !shortest.includes("PRODUCT"), operation.name);
  }
});

t.test("the paper's method is right in both forms and with a root", async (t) => {
  for (const options of [{ d: 4 }, { d: 2, form: "expression" }, { d: 2, root: 2 }]) {
    const image = compileOperations(BY_METHOD, { ...options, method: "paper" });
    for (const N of [2, 3, 10, 5001]) agreesOnSamples(t, load(image, N), sweep(60, 600));
  }
  keepsToItsBounds(t, compileOperations(BY_METHOD, { d: 4, method: "paper" }), [2, 3, 1000, 5000]);
});

t.test("products of every length, with digits that make each column heaviest", async (t) => {
  // From d = 4 the terms of single digits are carried first, and from d = 9 their windows are cut.
  for (const d of sweep([1, 3, 4, 8, 11], [1, 2, 3, 4, 5, 8, 9, 11, 20, 32])) {
    const image = compileOperations(named("mult"), { d });
    for (const N of [2, 3, 1000, 20001]) {
      const machine = load(image, N);
      const ones = (machine.operandLimit - 1n) / BigInt(N - 1);
      const repeated = [0, 1, N >> 1, N - 2, N - 1].map((digit) => BigInt(digit) * ones);
      agrees(t, machine, "mult", [...pairsOf(repeated, repeated), ...sampleOperands(machine, 2, sweep(30, 300))]);
    }
  }
});

t.test("operands of unequal lengths, in an expression", async (t) => {
  const oracle = (x, y, z) =>
    z === 0n ? "undefined" : ((x * y * z + x) / z) * 1000n + (x % (z * z + y)) + ((x * y) % z);
  for (const form of FORMS) {
    const image = compileExpression("((x * y * z + x) / z) * 1000 + x % (z * z + y) + x * y % z", { d: 2, form });
    for (const N of [2, 7, 1000]) {
      const machine = load(image, N);
      agrees(t, machine, "expression", sampleOperands(machine, 3, sweep(100, 1000)), oracle);
    }
  }
});

t.test("a literal, which is long in base N, does not make a division longer than the paper's", async (t) => {
  for (const source of ["x / 2", "x % 1000", "123456789 / x", "(x + 123456789) / y"]) {
    const [shortest, paper] = ["shortest", "paper"].map(
      (method) => compileExpression(source, { d: 2, method }).procedures[0].bound,
    );
    t.ok(shortest <= paper, `${source}: ${shortest} against ${paper}`);
  }
});

t.test("a small argument, where N is below B, at it and above it", async (t) => {
  for (const form of FORMS) {
    const image = compileOperations(named("shr"), { d: 3, form });
    const B = registerOf(load(image, 2), "B");
    for (const N of [6, B - 1, B, B + 1]) {
      const machine = load(image, N);
      const amounts = [...upTo(2 * B), ...[N * N, N * N + N].flatMap((edge) => around(BigInt(edge)))];
      agrees(t, machine, "shr", pairsOf([machine.operandLimit - 1n], amounts));
    }
  }
});

t.test("lengths and inverses next to every threshold", async (t) => {
  for (const form of FORMS) {
    const image = compileOperations(named("length", "log2", "fib", "fibinv", "fact", "factinv"), { d: 4, form });
    for (const N of sweep([3, 64, 20001], [2, 3, 10, 64, 1000, 20001, 65536])) {
      const machine = load(image, N);
      const valuesOf = (f) => upTo(100).map((y) => ask(machine, f, y % machine.operandLimit));
      const edges = [...upTo(70).map((bits) => 2n ** bits), ...valuesOf("fib"), ...valuesOf("fact")];
      const cases = edges.flatMap((edge) => (edge === "overflow" ? [] : around(edge).map((x) => [x])));
      for (const name of ["length", "log2", "fibinv", "factinv"]) agrees(t, machine, name, cases);
    }
  }
});
