import t from "tap";
import { runPrepared } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { pack } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { Ram } from "#src/machine/ram.js";
import { outcome, run } from "../support/scripts.js";

const SQUARES = `const square = [];
for (let i = 0; i < N; i++)
  square[i] = (i * i) % N;

output(square[read()]);
output(square[read()]);`;

const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);

t.test("the returned program gives the same answer, one step at a time", async (t) => {
  const [N, input] = [50, [9, 12]];
  const { program, output, instructions, delays } = run(SQUARES, { N, input, program: true });
  const valueLimit = program.registers.perN * N + program.registers.fixed;
  const ram = new Ram({ N, valueLimit, cellLimit: valueLimit, inputLimit: 2, outputLimit: 2 });
  ram.beginWith(input);
  const interpreter = new Interpreter(ram, pack(program.code));
  let setup;
  const times = [];
  while (!interpreter.done) {
    if (interpreter.at === program.entry) setup ??= ram.total;
    if (program.code[interpreter.at][0] === "Output") times.push(ram.total + 1);
    interpreter.step();
  }
  t.strictSame(output, ["31", "44"]);
  t.strictSame(ram.outputs(), [31, 44]);
  t.strictSame([instructions.total, instructions.setup], [ram.total, setup]);
  t.strictSame(delays, [times[0], times[1] - times[0]]);
  t.equal(sum(instructions.byOpcode), instructions.total);
  t.equal(sum(instructions.byLine), instructions.total - setup);
  t.strictSame(Object.keys(instructions.byLine), ["2", "3", "5", "6"]);
  t.strictSame(run(SQUARES, { N: 1000, input, program: true }).program, program, "it does not depend on N");
});

t.test("a prepared source can be run in slices", async (t) => {
  const request = { N: 50, input: [9, 12] };
  const slices = runPrepared(prepare({ language: "script", source: SQUARES }), request, 1000);
  let [next, before] = [slices.next(), 0];
  for (; !next.done; [before, next] = [next.value.total, slices.next()])
    if (next.value.total <= before) t.fail("no progress");
  t.ok(before > 0);
  t.strictSame(next.value, run(SQUARES, request));
});

t.test("space counts the cells written, not those set aside", async (t) => {
  const space = (cells) =>
    run("const A = []; for (let i = 0; i < 99; i++) if (read()) A[i] = 1", {
      input: Array.from({ length: 99 }, (_, at) => Number(at < cells)),
    }).space;
  t.equal(space(60) - space(10), 50);
});

t.test("listings", async (t) => {
  const language = "listing";
  const source = "; doubles\nInput 0\n\nMove 1 0\nAdd\nOutput 0\nHalt";
  t.strictSame(run(source, { language, input: [21] }), {
    language,
    output: ["42"],
    warnings: [],
    instructions: {
      own: 5,
      total: 5,
      setup: 0,
      source: 5,
      byOpcode: { Move: 1, Add: 1, Input: 1, Output: 1, Halt: 1 },
      byLine: { 2: 1, 4: 1, 5: 1, 6: 1, 7: 1 },
    },
    lag: 1,
    cellsRead: 1,
    delays: [4],
    finalDelay: 1,
    delayBound: 1,
    space: 2,
    spaceAfterFirstOutput: 0,
  });
  t.strictSame(outcome({ language, source, input: [799] }), { output: ["1598"] });
  t.strictSame(outcome({ language, source, input: [800] }), {
    output: [],
    code: "register_bound",
    line: 5,
    value: "1600",
  });
  t.throws(() => run(source, { language }), { code: "input_exhausted", line: 2 });
  t.throws(() => run("Halt\nSubtract", { language }), { name: "SourceError", line: 2 });
  t.strictSame(run("Cst 255 9\nOutput 255", { language, N: 2 }).output, ["9"], "a small N leaves 256 registers");
  t.throws(() => run("Cst 256 9", { language, N: 2 }), { code: "register_bound", value: "256" });
  t.throws(() => run("Cst 2 32", { language, N: 2 }), { code: "register_bound", value: "32" });
  t.match(run(source, { language, input: [1], program: true }).program, {
    entry: 0,
    registers: { perN: 16, fixed: 0 },
  });
});
