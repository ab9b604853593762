import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { sectionsOf } from "#src/machine/image.js";
import { concatenate, endOf, nameCounts, Opcode, pack } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { runInSlices, runProgram } from "#src/machine/run.js";
import { fuzzOptions } from "../support/fuzz.js";
import { place, randomCode, randomMachine, startRam, trapOf, unplacedProgram } from "../support/random-programs.js";
import { codeOf, sampleImage } from "../support/sample-image.js";
import { sweep } from "../support/sweep.js";

const LIMITS = { N: 10, valueLimit: 1000, cellLimit: 1000, input: [], budget: 1e8, outputLimit: 100 };

/** The result by its definition, from the interpreter's effects alone. */
function byStepping(codes, machine) {
  const ram = startRam(machine);
  const interpreter = new Interpreter(ram, concatenate(codes));
  const result = { output: [], delays: [], total: 0, setup: 0, byInstruction: new Float64Array(endOf(codes.at(-1))) };
  const written = new Set();
  const read = { positions: new Set(), inOrder: 0, isIndexed: false };
  let waited = 0;
  let spaceAtFirstOutput;
  let ownSpace = 0;
  let trap = trapOf(() => {
    while (!interpreter.done && result.total < machine.budget) {
      const { index, opcode, reads, wrote, output } = interpreter.step();
      if (opcode === Opcode.Input) read.positions.add(reads[0]?.value ?? ++read.inOrder);
      if (opcode === Opcode.Input && reads.length > 0) read.isIndexed = true;
      result.total++;
      result.byInstruction[index]++;
      if (index < codes.at(-1).origin) result.setup++;
      else if (wrote && !written.has(wrote.address)) ownSpace++;
      if (wrote) written.add(wrote.address);
      waited++;
      if (output === undefined) continue;
      spaceAtFirstOutput ??= written.size;
      result.output.push(output);
      result.delays.push(waited);
      waited = 0;
    }
  });
  if (!trap && !interpreter.done) trap = { kind: "budget_exceeded", at: interpreter.at, value: undefined };
  const haltedAt = interpreter.halted ? interpreter.at : null;
  const spaces = {
    space: written.size,
    ownSpace,
    spaceAfterFirstOutput: written.size - (spaceAtFirstOutput ?? written.size),
  };
  const isRead = new Uint8Array(Math.max(0, ...read.positions)).map((_, at) => read.positions.has(at + 1));
  const input = { isRead, isIndexed: read.isIndexed };
  return { ...result, trap, haltedAt, input, ...spaces, byOpcode: nameCounts(ram.opcodeCounts) };
}

t.test("in slices of any size, a run gives what stepping gives", async () => {
  const withSetup = fc.tuple(unplacedProgram, unplacedProgram).map(([setup, main]) => {
    const entry = Math.min(setup.length, 6);
    return [pack(place(setup.slice(0, entry))), pack(place(main, entry), entry)];
  });
  const programs = fc.oneof(withSetup, fc.tuple(randomCode));
  const same = fc.property(programs, randomMachine, fc.integer({ min: 1, max: 500 }), (codes, machine, slice) => {
    const slices = runInSlices(codes, machine, slice);
    let next = slices.next();
    // Looking at a run must not change it.
    for (let looks = 3; !next.done; next = slices.next()) if (looks-- > 0) next.value.result();
    const { trap } = next.value;
    const plainTrap = trap && { kind: trap.kind, at: trap.at, value: trap.value };
    assert.deepEqual({ ...next.value, trap: plainTrap }, byStepping(codes, machine));
  });
  fc.assert(same, fuzzOptions(sweep(200, 1500)));
});

t.test("an image runs from its first table through its procedure", async (t) => {
  const result = runProgram(sectionsOf(sampleImage, "pred"), { ...LIMITS, input: [7] });
  t.has(result, { trap: null, output: [0, 6], delays: [131, 1], setup: 125, total: 133 });
  t.equal(result.haltedAt, sampleImage.entry + 7);
  t.equal(result.space, 17, "R[0] to R[6], Pred[1] to Pred[9] and Last[9]");
});

t.test("the budget is exact", async (t) => {
  const code = codeOf("Add | Output 0 | Halt");
  t.has(runProgram([code], { ...LIMITS, budget: 3 }), { trap: null, total: 3 });
  t.has(runProgram([code], { ...LIMITS, budget: 2 }), { trap: { kind: "budget_exceeded", at: 2 }, output: [0] });
});

t.test("counts stay exact past 2^32", async (t) => {
  const budget = 2 ** 32 + 1001;
  const result = runProgram([codeOf(`${"Move 0 1 |".repeat(999)} Jzero 0 0 0`)], { ...LIMITS, budget });
  const rounds = Math.floor(budget / 1000);
  t.has(result, { total: budget, byOpcode: { Move: budget - rounds, Jzero: rounds }, trap: { at: budget % 1000 } });
});

t.test("an endless loop yields after each slice", async (t) => {
  const slices = runInSlices([codeOf("Jzero 0 0 0")], LIMITS, 1000);
  t.same([slices.next().value.total, slices.next().value.total], [1000, 2000]);
});

t.test("impossible limits and inputs are refused", async (t) => {
  const run = (options) => () => runProgram([codeOf("Halt")], { ...LIMITS, ...options });
  for (const word of [-1, 0.5, NaN, 2 ** 53]) t.throws(run({ input: [word] }), /natural number below 2\^53/);
  for (const budget of [-1, 0.5, NaN]) t.throws(run({ budget }), /Cannot run/);
  t.throws(run({ valueLimit: 2 ** 53 + 2 }), /below 2\^53/);
  t.throws(run({ valueLimit: 2 ** 30, cellLimit: 2 ** 30 }), { name: "MemoryTooLarge", message: /only 4096 MiB/ });
});
