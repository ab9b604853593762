import t from "tap";
import { bytesNeeded, Machine } from "#src/machine/machine.js";
import { MAX_MEMORY_BYTES } from "#src/machine/ram.js";
import { tableCellAt } from "#src/machine/tables.js";
import { codeOf, sampleImage } from "../support/sample-image.js";

const ready = (N) => new Machine(sampleImage, N).preprocessAll();

t.test("the preprocessing is counted by table, whatever the slices", async (t) => {
  for (const slice of [1, 7, 1e6]) {
    const machine = new Machine(sampleImage, 50);
    const progress = [...machine.preprocess(slice)];
    t.same(progress.at(-1), { table: "Pred", tablesDone: 2, tables: 2, instructions: 605 });
    t.ok(progress.every(({ instructions }, k) => instructions - (progress[k - 1]?.instructions ?? 0) <= slice));
    machine.query("pred", [3n]);
    t.has(machine.report(), {
      instructions: 605,
      tables: [
        { name: "constants", cells: 0, instructions: 1, usedBy: ["pred"] },
        { name: "Pred", cells: 100, instructions: 604, summary: "the summary of Pred" },
      ],
    });
  }
});

t.test("queries wait for the preprocessing, which can be left and taken up again", async (t) => {
  const machine = new Machine(sampleImage, 50);
  t.same(machine.tables(), []);
  for (const { instructions } of machine.preprocess(10)) if (instructions > 100) break;
  t.throws(() => machine.query("pred", [3n]), /has not finished/);
  t.equal(machine.preprocessAll().report().instructions, 605);
});

t.test("a query answers with its counts, again and again", async (t) => {
  const machine = ready(50);
  const byOpcode = { Cst: 1, Move: 1, Load: 1, Add: 1, Input: 1, Output: 2, Halt: 1 };
  for (let x = 49n; x >= 0n; x--) {
    t.strictSame(machine.query("pred", [x]), { status: "ok", result: x && x - 1n, total: 8, byOpcode });
  }
});

t.test("the status word decides the answer", async (t) => {
  const machine = ready(50);
  t.has(machine.query("status", [0n, 49n]), { status: "ok", result: 49n * 50n + 49n });
  t.has(machine.query("status", [1n, 5n]), { status: "overflow", result: null });
  t.has(machine.query("status", [2n, 5n]), { status: "undefined", result: null });
  t.throws(() => machine.query("status", [3n, 5n]), /status word/);
});

t.test("wrong arguments are refused by name", async (t) => {
  const machine = ready(50);
  t.throws(() => machine.query("pred", [50n]), /x must be from 0 to N\^d - 1 = 49/);
  t.throws(() => machine.query("status", [0n, -1n]), /y must be from 0/);
  t.throws(() => machine.query("pred", []), /takes the operands \(x\)/);
  t.throws(() => machine.query("succ", [1n]), /no procedure named "succ"/);
  t.throws(() => new Machine(sampleImage, 1), /N must be an integer from 2/);
});

t.test("a procedure that loops is stopped", async (t) => {
  const endless = { ...sampleImage.procedures[0], ...codeOf("Jzero 0 0 0", sampleImage.entry) };
  t.throws(() => ready(50).query(endless, [1n]), { kind: "budget_exceeded" });
  t.throws(() => ready(50).trace(endless, [1n], { limit: 3 }), { kind: "budget_exceeded" });
});

t.test("a trace names the table and the step, and is paged", async (t) => {
  const machine = ready(50);
  const { steps, ...answer } = machine.trace("pred", [20n]);
  t.strictSame(answer, machine.query("pred", [20n]));
  t.equal(steps.length, 8);
  t.strictSame(steps[3], {
    index: sampleImage.entry + 3,
    instruction: ["Load", 6, 0],
    wrote: { register: 6, value: 19 },
    table: { name: "Pred", index: 20, value: 19 },
    step: ["pred", "look up"],
  });
  t.has(steps[6], { output: 19, step: ["pred", "answer"] });
  for (const [offset, limit] of [
    [0, 0],
    [2, 3],
    [6, 100],
    [100, 1],
  ]) {
    const page = machine.trace("pred", [20n], { offset, limit });
    t.strictSame(page, { ...answer, steps: steps.slice(offset, offset + limit) });
  }
});

t.test("tables are found by address", async (t) => {
  const views = ready(4).tables();
  const contents = Object.fromEntries(views.map(({ name, cells }) => [name, [...cells]]));
  t.same(contents, { Pred: [0, 0, 1, 2], Last: [0, 0, 0, 1] });
  const cells = [9, 10, 13, 14, 17, 18].map((address) => tableCellAt(views, address));
  const names = cells.map((cell) => cell && `${cell.name}[${cell.index}]`);
  t.same(names, [undefined, "Pred[0]", "Pred[3]", "Last[0]", "Last[3]", undefined]);
});

t.test("the memory is known beforehand, and too much is refused", async (t) => {
  t.equal(bytesNeeded(sampleImage, 1e6), new Machine(sampleImage, 1e6).ram.memory.buffer.byteLength);
  t.ok(bytesNeeded(sampleImage, 2 ** 29) > MAX_MEMORY_BYTES);
  t.throws(() => new Machine(sampleImage, 2 ** 29), /needs 4097 MiB of memory/);
});
