import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Engine } from "#src/machine/engine/engine.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { Ram } from "#src/machine/ram.js";
import { fuzzOptions } from "../support/fuzz.js";
import { randomCode, randomMachine, trapOf } from "../support/random-programs.js";

function start(machine) {
  const ram = new Ram({ ...machine, inputLimit: machine.input.length });
  ram.beginWith(machine.input);
  return ram;
}

const stateOf = (ram, { at, halted }) => ({
  at,
  halted,
  total: ram.total,
  counts: ram.opcodeCounts,
  cells: ram.cells,
  output: ram.outputs(),
});

t.test("after every slice of a random program, the engine is where the interpreter is", async (t) => {
  const endings = new Set();
  const slices = fc.array(fc.oneof(fc.nat(12), fc.nat(2000)), { minLength: 1, maxLength: 6 });
  const agree = fc.property(randomCode, randomMachine, slices, (code, machine, counts) => {
    const [fast, plain] = [start(machine), start(machine)];
    const [engine, interpreter] = [new Engine(fast, code, "opcodes"), new Interpreter(plain, code)];
    let trap = null;
    for (const count of counts) {
      trap = trapOf(() => interpreter.run(count));
      assert.deepEqual(
        trapOf(() => assert.equal(engine.run(count), interpreter.done)),
        trap,
      );
      assert.deepEqual(stateOf(fast, engine), stateOf(plain, interpreter));
    }
    endings.add(trap?.kind ?? (interpreter.halted ? "halt" : interpreter.done ? "end" : "running"));
  });
  fc.assert(agree, fuzzOptions(2000));
  t.same(
    [...endings].sort(),
    ["division_by_zero", "end", "halt", "input_exhausted", "memory_limit", "output_limit", "register_bound", "running"],
    "the programs end in every way",
  );
});
