import { assemble, createMachine, evaluate, printInstruction, Problem, run, SettingError } from "cstpp";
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
  for (const options of [{ N: 1 }, { d: 1.5 }, { ops: [] }, { form: "sum" }, { N: 2 ** 40, ops: ["add"] }]) {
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
