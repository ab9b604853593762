import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { enginesFrom, suits, translateAhead } from "#src/machine/engine/ahead.js";
import { Engine } from "#src/machine/engine/engine.js";
import { ARGUMENTS, OPCODE_NAMES, pack } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { fuzzOptions } from "../support/fuzz.js";
import { randomCode, randomMachine, startRam, stateOf, trapOf } from "../support/random-programs.js";
import { codeOf } from "../support/sample-image.js";
import { sweep } from "../support/sweep.js";

/** Runs both for each count of instructions in turn, and returns how the run stands. */
function assertAgree(code, machine, counts) {
  const [fast, plain] = [startRam(machine), startRam(machine)];
  const [engine, interpreter] = [new Engine(fast, code, "opcodes"), new Interpreter(plain, code)];
  let trap = null;
  for (const count of counts) {
    trap = trapOf(() => interpreter.run(count));
    const engineTrap = trapOf(() => assert.equal(engine.run(count), interpreter.done));
    assert.deepEqual(engineTrap, trap);
    assert.deepEqual(stateOf(fast, engine), stateOf(plain, interpreter));
  }
  return trap?.kind ?? (interpreter.halted ? "halt" : interpreter.done ? "end" : "running");
}

t.test("after every slice of a random program, the engine is where the interpreter is", async (t) => {
  const endings = new Set();
  const slices = fc.array(fc.oneof(fc.nat(12), fc.nat(2000)), { minLength: 1, maxLength: 6 });
  const agree = fc.property(randomCode, randomMachine, slices, (code, machine, counts) => {
    endings.add(assertAgree(code, machine, counts));
  });
  fc.assert(agree, fuzzOptions(sweep(200, 2000)));
  t.same(
    [...endings].sort(),
    ["division_by_zero", "end", "halt", "input_exhausted", "memory_limit", "output_limit", "register_bound", "running"],
    "the programs end in every way",
  );
});

t.test("a program translated for a small RAM runs on a larger one as on the interpreter, traps included", async (t) => {
  const machines = fc.tuple(randomMachine, fc.nat(40), fc.constantFrom(1, 7, 2 ** 31 + 1));
  let ran = 0;
  const agree = fc.property(randomCode, machines, (code, [machine, fewerCells, valueLimit]) => {
    const small = {
      ...machine,
      N: 3,
      valueLimit: valueLimit + 1,
      cellLimit: Math.max(2, machine.cellLimit - fewerCells),
    };
    const translated = translateAhead(startRam(small), [code]);
    const [fast, plain] = [startRam(machine), startRam(machine)];
    if (!suits(translated, fast)) return;
    ran++;
    const [[engine], interpreter] = [enginesFrom(translated, fast, [code]), new Interpreter(plain, code)];
    assert.deepEqual(
      trapOf(() => engine.run(machine.budget)),
      trapOf(() => interpreter.run(machine.budget)),
    );
    assert.deepEqual({ ...stateOf(fast, engine), counts: null }, { ...stateOf(plain, interpreter), counts: null });
  });
  fc.assert(agree, fuzzOptions(sweep(100, 1000)));
  t.ok(ran > sweep(20, 200), `${ran} suited`);
});

t.test("they agree on every instruction whose registers or pointers lie at an edge of the memory", async () => {
  const edges = [0, 1, 2, 39, 40, 49, 50];
  const choices = { register: edges, constant: [49, 50], target: [4] };
  const instructions = OPCODE_NAMES.flatMap((name, opcode) =>
    ARGUMENTS[opcode].reduce(
      (starts, kind) => starts.flatMap((start) => choices[kind].map((arg) => [...start, arg])),
      [[name]],
    ),
  );
  for (const [valueLimit, pointers] of [
    [50, [0, 1, 2, 39, 40]],
    [2 ** 53, [1, 39, 40, 2 ** 32 + 5]],
  ]) {
    for (const pointer of pointers) {
      for (const instruction of instructions) {
        const code = pack([["Cst", 0, pointer], ["Cst", 1, 10], ["Cst", 2, pointer], instruction]);
        assertAgree(code, { N: 49, valueLimit, cellLimit: 40, input: [49], outputLimit: 1 }, [4]);
      }
    }
  }
});

function runOnEngine(code, machine) {
  const ram = startRam({ N: 2, input: [], outputLimit: 10, cellLimit: 100, ...machine });
  const trap = trapOf(() => new Engine(ram, code, "total").run(Infinity));
  return { output: ram.outputs(), total: ram.total, trap };
}

t.test("Add, Div and Mod are exact up to the bound, in both cell widths", async () => {
  const code = codeOf(`Input 2 | Input 1 | Move 0 2 | Div | Output 0 | Move 0 2 | Mod | Output 0
    | Move 0 2 | Add | Output 0`);
  for (const valueLimit of [2 ** 31, 2 ** 32, 2 ** 53]) {
    const ram = startRam({ N: 2, valueLimit, cellLimit: 3, input: [0, 0], outputLimit: 3 });
    const engine = new Engine(ram, code, "total");
    const word = (min) => fc.integer({ min, max: valueLimit - 1 });
    const exact = fc.property(word(0), word(1), (x, y) => {
      const [a, b] = [BigInt(x), BigInt(y)];
      ram.beginWith([x, y]);
      engine.restart();
      const trap = trapOf(() => engine.run(Infinity));
      assert.deepEqual(ram.outputs().map(BigInt), a + b < valueLimit ? [a / b, a % b, a + b] : [a / b, a % b]);
      assert.equal(trap?.kind, a + b < valueLimit ? undefined : "register_bound");
    });
    fc.assert(exact, fuzzOptions(sweep(200, 2000)));
  }
});

t.test("cells at the top of 4 GiB are distinct from those below them", async (t) => {
  for (const [valueLimit, bytes] of [
    [2 ** 31, 4],
    [2 ** 53, 8],
  ]) {
    const cellLimit = (2 ** 32 - 2 ** 16) / bytes;
    const top = cellLimit - 1;
    const code = codeOf(`Cst 2 ${top} | Cst 3 77 | Store 2 3 | Output ${top} | Output ${top - 2 ** 31 / bytes}
      | Cst ${top - 1} 78 | Cst 2 ${top - 1} | Load 4 2 | Output 4 | Cst 2 ${cellLimit} | Store 2 3`);
    t.same(runOnEngine(code, { valueLimit, cellLimit }), {
      output: [77, 0, 78],
      total: 10,
      trap: { kind: "memory_limit", at: 10, value: cellLimit },
    });
  }
});

t.test("a loop around 100,000 instructions is counted exactly", async (t) => {
  const code = codeOf(`Cst 1 1 | loop: ${"Add |".repeat(100_000)} Load 3 0 | Jzero 3 loop end | end: Output 0`, 5);
  const ram = startRam({ N: 2, valueLimit: 2 ** 20, cellLimit: 2 ** 20, input: [], outputLimit: 1 });
  ram.cells[700_000] = 1;
  t.ok(new Engine(ram, code, "total").run(Infinity));
  t.same([ram.outputs(), ram.total], [[700_000], 7 * 100_002 + 2]);
});

t.test("a jump out of the code is refused", async (t) => {
  const code = { ...codeOf("Jzero 0 0 1"), origin: 1 };
  t.throws(() => runOnEngine(code, { valueLimit: 10 }), /instruction 1 leaves the code/);
});
