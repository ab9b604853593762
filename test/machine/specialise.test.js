import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Machine } from "#src/machine/machine.js";
import { specialise } from "#src/machine/engine/specialise.js";
import { GAVE_UP } from "#src/machine/engine/sums.js";
import { Opcode, pack } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { fuzzOptions } from "../support/fuzz.js";
import { startRam, trapOf, weighted } from "../support/random-programs.js";
import { codeOf, sampleImage } from "../support/sample-image.js";
import { Seeded } from "../support/seeded.js";
import { sweep } from "../support/sweep.js";

/** R[0] to R[5] are temporaries, R[6] and R[7] constants, and the rest a table. */
const USE = { firstTableCell: 8, registerNames: new Map([6, 7].map((register) => [register, "a constant"])) };
const CELLS = 200;
const MACHINE = { N: 5, valueLimit: 1000, cellLimit: CELLS, input: [], outputLimit: 4 };

const outcomeOf = (ram) => ({ total: ram.total, counts: [...ram.opcodeCounts], output: ram.outputs() });

/** Runs both on the same memory, and says how the specialised code ended. It may give up only with cause. */
function assertAgree(code, machine, table = []) {
  const [fast, plain] = [startRam(machine), startRam(machine)];
  for (const ram of [fast, plain]) ram.cells.set(table, 6);
  const before = fast.cells.slice();
  const total = specialise(fast, code, USE)(machine.input.length);
  assert.deepEqual(fast.cells, before);

  const interpreter = new Interpreter(plain, code);
  let loadedRegister = false;
  const trap = trapOf(() => {
    while (!interpreter.done) {
      const { opcode, reads } = interpreter.step();
      loadedRegister ||= opcode === Opcode.Load && reads.at(-1).address < USE.firstTableCell;
    }
  });
  const cause = trap?.kind ?? (loadedRegister ? "pointer to a register" : undefined);
  assert.equal(total, cause ? GAVE_UP : plain.total);
  if (!cause) assert.deepEqual(outcomeOf(fast), outcomeOf(plain));
  return cause ?? (interpreter.halted ? "halt" : "end");
}

const temporary = fc.oneof(fc.nat(1), fc.nat(5));
const register = fc.oneof(temporary, fc.nat(7));
const distance = fc.integer({ min: 1, max: 9 });
const value = fc.oneof(
  { weight: 30, arbitrary: fc.integer({ min: 8, max: 30 }) },
  { weight: 6, arbitrary: fc.nat(1) },
  { weight: 1, arbitrary: fc.constantFrom(7, CELLS - 1, CELLS, 999, 1000, 2 ** 30, 2 ** 31 - 1, 2 ** 32 + 9) },
);
const instruction = fc.oneof(
  weighted(6, "Cst", temporary, value),
  weighted(25, "Move", temporary, register),
  weighted(10, "Load", temporary, register),
  weighted(8, "Jzero", register, distance, distance),
  weighted(20, "Add"),
  weighted(1, "GetN", temporary),
  weighted(3, "Input", temporary),
  weighted(5, "Output", register),
  weighted(1, "Halt"),
  weighted(1, "Div"),
  weighted(1, "Mod"),
);

const TEMPORARIES = [0, 1, 2, 3, 4, 5];

/** It reads all its temporaries first and outputs them last. */
const forwardCode = fc.array(instruction, { maxLength: 40, size: "max" }).map((middle) => {
  const all = [...TEMPORARIES.map((r) => ["Input", r]), ...middle, ...TEMPORARIES.map((r) => ["Output", r])];
  const origin = 17;
  const aimed = ([name, ...args], at) =>
    name === "Jzero"
      ? [name, args[0], ...args.slice(1).map((ahead) => origin + Math.min(at + ahead, all.length))]
      : [name, ...args];
  return pack(all.map(aimed), origin);
});

t.test("a random forward procedure ends as on the interpreter, or gives up where that traps", async (t) => {
  const machines = fc.record({
    N: fc.constantFrom(9, 2 ** 40),
    valueLimit: fc.constantFrom(CELLS, 1000, 2 ** 30, 2 ** 31),
    cellLimit: fc.constant(CELLS),
    input: fc.array(value, { minLength: 6, maxLength: 12 }),
    outputLimit: fc.constantFrom(7, 50, 50),
  });
  const tables = fc.array(value, { minLength: 60, maxLength: 60 });
  const endings = new Set();
  const agree = fc.property(forwardCode, machines, tables, (code, machine, table) => {
    const bounded = table.map((cell) => Math.min(cell, machine.valueLimit - 1));
    endings.add(assertAgree(code, machine, bounded));
  });
  fc.assert(agree, fuzzOptions(sweep(300, 2500)));
  t.same([...endings].sort(), [
    ...["division_by_zero", "end", "halt", "input_exhausted", "memory_limit", "output_limit"],
    ...["pointer to a register", "register_bound"],
  ]);
});

t.test("a load succeeds from the first table cell to the last cell, however its address is split", async (t) => {
  for (const [address, ending] of [
    [7, "pointer to a register"],
    [8, "end"],
    [CELLS - 1, "end"],
    [CELLS, "memory_limit"],
  ]) {
    for (const constant of [0, 1, 7, address]) {
      const code = codeOf(`Input 0 | Cst 1 ${constant} | Add | Load 0 0 | Output 0`);
      t.equal(assertAgree(code, { ...MACHINE, input: [address - constant] }, [1, 2, 3]), ending);
    }
  }
});

t.test("a sum is exact up to the bound, and one past it is caught even if unused or wrapped to 32 bits", async (t) => {
  const doubled = (times) => `Input 0 | ${"Move 1 0 | Add |".repeat(times)}`;
  for (const [listing, input, ending] of [
    [`${doubled(30)} Output 0`, 1, "end"],
    [`${doubled(31)} Output 0`, 1, "register_bound"],
    [`${doubled(2)} Output 0`, 2 ** 30, "register_bound"],
    [`${doubled(2)} Cst 1 9 | Add | Load 0 0`, 2 ** 30, "register_bound"],
    [`${doubled(1)} Cst 0 0 | Output 0`, 2 ** 30, "register_bound"],
    ["Input 0 | Cst 1 1 | Add | Output 0", 2 ** 31 - 2, "end"],
    ["Input 0 | Cst 1 1 | Add | Output 0", 2 ** 31 - 1, "register_bound"],
  ]) {
    t.equal(assertAgree(codeOf(listing), { ...MACHINE, valueLimit: 2 ** 31, input: [input] }), ending);
  }
});

t.test("registers swapped in a block, and counts of thousands, come through", async (t) => {
  const swap = "Move 4 2 | Move 2 3 | Move 3 4 | Move 0 2 | Add |";
  const code = codeOf(`Input 1 | Input 2 | Input 3 | ${swap.repeat(4097)} Output 2 | Output 3 | Output 0 | Halt`);
  t.equal(assertAgree(code, { ...MACHINE, input: [1, 20, 300] }), "halt");
});

t.test("a code that needs more than constants and temporaries is left to the engine", async (t) => {
  for (const listing of [
    "Cst 0 9 | Store 0 0",
    "again: Input 0 | Jzero 0 again on | on: Halt",
    "Cst 6 1",
    "Cst 8 1",
    "Output 3",
    "Input 0 | Jzero 0 set use | set: Cst 3 1 | use: Output 3",
    `${"Cst 0 0 |".repeat(2 ** 15)} Halt`,
  ]) {
    t.equal(specialise(startRam(MACHINE), codeOf(listing), USE), undefined, listing.slice(0, 60));
  }
  t.equal(specialise(startRam({ ...MACHINE, valueLimit: 2 ** 31 + 1 }), codeOf("Halt"), USE), undefined, "doubles");
});

t.test("when it gives up, the query still gets the engine's answer or trap", async (t) => {
  const machine = new Machine(sampleImage, 50).preprocessAll();
  const code = codeOf(
    "Cst 7 42 | Input 0 | Move 1 0 | Add | Add | Add | Cst 1 3 | Add | Load 0 0 | Cst 1 0 | Output 1 | Output 0 | Halt",
    sampleImage.entry,
  );
  const cellAt = { ...sampleImage.procedures[0], ...code };
  t.has(machine.query(cellAt, [1n]), { result: 42n, total: 13 }, "R[7]");
  t.has(machine.query(cellAt, [5n]), { result: 12n, total: 13 }, "Pred[13]");
  t.throws(() => machine.query(cellAt, [49n]), { kind: "register_bound", at: sampleImage.entry + 4, value: 147 });
});

t.test("every operation is specialised, never gives up, and counts as the interpreter does", async () => {
  for (const options of [{ d: 4 }, { d: 2, form: "expression" }, { d: 2, root: 2 }]) {
    const image = compileOperations(CATALOGUE, options);
    const machine = new Machine(image, 1001).preprocessAll();
    const random = new Seeded("specialise");
    for (const procedure of image.procedures) {
      const run = specialise(machine.ram, procedure, image);
      for (let round = 0; round < 10; round++) {
        const operands = procedure.operands.map(() => random.operand(machine.operandLimit));
        machine.interpret(procedure, operands).run();
        const wanted = outcomeOf(machine.ram);
        machine.ram.begin(0);
        machine.ram.output.fill(-1);
        assert.equal(run(operands.length * image.d), wanted.total, procedure.name);
        assert.deepEqual(outcomeOf(machine.ram), wanted);
      }
    }
  }
});
