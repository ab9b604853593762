import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Opcode } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { fuzzOptions } from "../support/fuzz.js";
import { randomCode, randomMachine, startRam, stateOf, trapOf } from "../support/random-programs.js";
import { codeOf } from "../support/sample-image.js";

const SMALL = { N: 7, valueLimit: 100, cellLimit: 50, input: [11, 100], outputLimit: 4 };

function load(listing, machine = SMALL) {
  return new Interpreter(startRam(machine), codeOf(listing));
}

t.test("each instruction does what Table 1 says", async (t) => {
  const cases = [
    ["Cst 3 99 | Output 3", [99]],
    ["Cst 3 5 | Move 4 3 | Output 4 | Output 3", [5, 5]],
    ["Cst 2 30 | Cst 3 8 | Store 2 3 | Output 30 | Output 2", [8, 30]],
    ["Cst 30 8 | Cst 2 30 | Load 2 2 | Output 2", [8]],
    ["Cst 2 1 | Cst 3 8 | Store 2 3 | Add | Load 4 5 | Output 4", [8]],
    ["Cst 2 4 | Jzero 3 2 3 | Output 2 | Jzero 2 4 5 | Output 2 | Output 3", [4, 0]],
    ["Cst 0 40 | Cst 1 59 | Add | Output 0 | Output 1", [99, 59]],
    ["GetN 9 | Input 8 | Output 9 | Output 8", [7, 11]],
    ["Output 49 | Halt | Output 0", [0]],
    ["Cst 0 47 | Cst 1 6 | Div | Output 0 | Cst 0 47 | Mod | Output 0", [7, 5]],
  ];
  for (const [listing, expected] of cases) {
    const interpreter = load(listing);
    interpreter.run();
    t.same(interpreter.ram.outputs(), expected, listing);
  }
});

t.test("Halt counts, and reaching the end does not", async (t) => {
  const [halting, ending] = [load("Add | Halt"), load("Add | Jzero 0 3 3 | Halt")];
  t.ok(halting.run() && ending.run());
  t.same([halting.ram.total, halting.halted, halting.at], [2, true, 1]);
  t.same([ending.ram.total, ending.halted, ending.at], [2, false, 3]);
  t.throws(() => halting.step(), /nothing to execute/);
});

t.test("a trap names its cause and leaves the machine as it was", async (t) => {
  const cases = [
    ["Cst 0 100", "register_bound", 100],
    ["Cst 0 50 | Cst 1 50 | Add", "register_bound", 100],
    ["Input 0 | Input 0", "register_bound", 100],
    ["Move 0 100", "register_bound", 100],
    ["Cst 50 1", "memory_limit", 50],
    ["Cst 0 50 | Store 0 0", "memory_limit", 50],
    ["Cst 0 99 | Load 0 0", "memory_limit", 99],
    ["Cst 0 3 | Div", "division_by_zero"],
    ["Mod", "division_by_zero"],
    ["Input 0 | Input 0", "input_exhausted", undefined, { ...SMALL, input: [1] }],
    ["Output 0 | Output 0", "output_limit", undefined, { ...SMALL, outputLimit: 1 }],
  ];
  for (const [listing, kind, value, machine] of cases) {
    const interpreter = load(listing, machine);
    const at = listing.split("|").length - 1;
    interpreter.run(at);
    const before = stateOf(interpreter.ram, interpreter);
    const trap = trapOf(() => interpreter.step());
    t.same(trap, { kind, at, value }, listing);
    t.same(stateOf(interpreter.ram, interpreter), before);
  }
});

t.test("a step reports what it read and wrote", async (t) => {
  const interpreter = load("Cst 30 8 | Cst 2 30 | Load 2 2");
  interpreter.run(2);
  t.same(interpreter.step(), {
    index: 2,
    opcode: Opcode.Load,
    reads: [
      { address: 2, value: 30 },
      { address: 30, value: 8 },
    ],
    wrote: { address: 2, before: 30, value: 8 },
    output: undefined,
  });
});

t.test("undoing passes back through the same states, and the run can be repeated", async () => {
  const reversible = fc.property(randomCode, randomMachine, (code, machine) => {
    const ram = startRam({ ...machine, cellLimit: 40 });
    const interpreter = new Interpreter(ram, code);
    const history = [];
    trapOf(() => {
      while (!interpreter.done && history.length < 50) history.push([stateOf(ram, interpreter), interpreter.step()]);
    });
    for (const [state, effect] of history.toReversed()) {
      interpreter.undo(effect);
      assert.deepEqual(stateOf(ram, interpreter), state);
    }
    for (const [, effect] of history) assert.deepEqual(interpreter.step(), effect);
  });
  fc.assert(reversible, fuzzOptions(200));
});
