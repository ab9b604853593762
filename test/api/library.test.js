import {
  assemble,
  compose,
  createMachine,
  evaluate,
  inverseOf,
  operation,
  polynomialInverse,
  printInstruction,
  Problem,
  run,
  SettingError,
} from "cstpp";
import t from "tap";

t.test("a machine answers without HTTP", async (t) => {
  const machine = createMachine({ N: "1e3", d: 6, ops: ["mult", "div"] });
  const answer = machine.query("mult", 123456789n, "987_654_321");
  t.hasStrict(answer, { operands: { x: 123456789n, y: 987654321n }, status: "ok", result: 121932631112635269n });
  t.has(machine.describe(), { N: 1000, d: 6, operandLimit: `${10n ** 18n}` });
  t.has(machine.operations(), [{ name: "mult", bound: answer.instructions.bound }, { name: "div" }]);

  const { steps, instructions } = machine.trace("div", [100, 7]);
  t.equal(steps.length, instructions.total);
  t.same(machine.trace("div", [100, 7], { offset: 5, limit: 2 }).steps, steps.slice(5, 7));
  const printed = (instructions) => instructions.map(printInstruction).join("\n");
  t.equal(printed(assemble(machine.listing("div")).instructions), printed(machine.program("div").code));

  t.throws(() => machine.query("div", 1, 0), Problem);
  t.throws(() => machine.query("div", 1), { code: "invalid_operand", message: /y is missing/ });
  t.throws(() => machine.query("div", 1, 2, 3), { code: "invalid_operand", message: /3 operands/ });
  t.throws(() => machine.query("add", 1, 2), { code: "unknown_operation" });
});

t.test("a wrong option", async (t) => {
  for (const options of [
    { N: 1 },
    { d: 1.5 },
    { ops: [] },
    { form: "sum" },
    { method: "long" },
    { N: 2 ** 40, ops: ["add"] },
  ]) {
    t.throws(() => createMachine(options), SettingError, JSON.stringify(options));
  }
});

t.test("expressions and runs", async (t) => {
  t.equal(evaluate("sqrt(x*x + y*y)", { x: 3, y: 4n }, { N: 100 }).result, 5n);
  t.throws(() => evaluate("1 + 1", {}, { limits: { expressionNodes: 2 } }), { code: "too_large" });
  t.same(run("output(read() * 6);", { N: 100, input: [7n] }).output, ["42"]);
  t.same(run("GetN 0\nOutput 0\nHalt", { language: "listing" }).output, ["65536"]);
  t.throws(() => run("output(1);\noutput(read());"), { code: "input_exhausted", facts: { line: 2, output: ["1"] } });
});

t.test("constructed operations stand beside built-in ones", async (t) => {
  const side = polynomialInverse([0, 0, 1], "side");
  const machine = createMachine({ N: 1e6, d: 1, root: 2, ops: ["add", side, compose("ratio", "a / side(b)", [side])] });
  t.same(
    machine.operations().map(({ name }) => name),
    ["add", "side", "ratio"],
  );
  t.equal(machine.query("ratio", 100, 17).result, 20n);
  t.throws(() => machine.query("ratio", 1, 0), { code: "undefined", message: "ratio(1, 0) is undefined." });
  t.throws(() => machine.formula("add"), { code: "invalid_request" });
  t.match(createMachine({ N: 10, d: 1, ops: ["add"], form: "expression" }).formula("add"), /^status = 0$/m);

  t.throws(() => createMachine({ ops: ["add", operation("add")] }), /two operations named add/);
  t.throws(() => operation("fibb"), { code: "unknown_operation", message: /nearest is fib/ });
  const growth = { ratio: 2, from: 0 };
  t.throws(
    () => createMachine({ ops: [inverseOf(operation("pow"), { name: "p", summary: "", growth })] }),
    /one operand/,
  );
});

t.test("the inverse of a composition is right for operands past N^d", async (t) => {
  const bits = inverseOf(compose("twoToThe", "2 ** n"), { name: "bits", summary: "", growth: { ratio: 2, from: 0 } });
  const machine = createMachine({ N: 1000, d: 1, ops: [compose("ofCube", "bits(x * x * x)", [bits])] });
  t.equal(machine.query("ofCube", 999).result, 30n);
});
