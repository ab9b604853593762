import fc from "fast-check";
import t from "tap";
import { scriptRun } from "#src/explorer/worker/scripts.js";
import { move, open } from "#src/explorer/worker/stepping.js";
import { Timeline } from "#src/explorer/worker/timeline.js";
import { concatenate } from "#src/machine/instructions.js";
import { Interpreter } from "#src/machine/interpreter.js";
import { Ram } from "#src/machine/ram.js";

const script = (source, more) => ({ language: "script", source, N: 16, ...more });
const listing = (source, more) => script(source, { language: "listing", ...more });
const question = {
  program: { source: ["mult"], d: 1, form: "procedure", method: "paper", root: 1 },
  op: "mult",
  N: 64,
  operands: [57n, 42n],
};
const SQUARES =
  "const k = read();\nfor (let i = 0; i < k; i++)\n  output(i + i);\nfor (let i = 0; i < 3; i++) output(i);";

const snapshot = ({ at, ram }) =>
  JSON.stringify([at, ram.total, ram.outputs(), [...ram.control.subarray(0, 3)], [...ram.cells]]);

/** The oracle: a fresh interpreter that only ever goes forward. */
function plainRun(run, time) {
  const ram = new Ram({ ...run.ram, inputLimit: run.input.length });
  ram.beginWith(run.input);
  const interpreter = new Interpreter(ram, concatenate(run.sections));
  interpreter.run(time);
  return interpreter;
}

t.test("any sequence of seeks and walks lands where a plain run does", async (t) => {
  const run = scriptRun(script(SQUARES, { input: [9], c: 2, N: 12 }));
  const timeline = new Timeline(run, 16);
  t.equal(timeline.total, plainRun(run, Infinity).ram.total);
  t.equal(plainRun(run, timeline.setup).at, run.sections.at(-1).origin);
  const jumps = fc.integer({ min: -timeline.total, max: timeline.total });
  const legs = fc.sample(fc.tuple(fc.oneof(jumps, fc.integer({ min: -40, max: 40 })), fc.boolean()), {
    seed: 6,
    numRuns: 120,
  });
  const wrong = legs.filter(([by, walks]) => {
    const time = Math.max(0, Math.min(timeline.total, timeline.time + by));
    if (walks && Math.abs(by) <= 40) timeline.walk(time, () => false);
    else timeline.seek(time);
    timeline.peek();
    return snapshot(timeline) !== snapshot(plainRun(run, time));
  });
  t.same(wrong, []);
});

t.test("a run ends at a trap, at its budget, or off the end of its code", async (t) => {
  const end = (subject) => {
    const { total } = open({ script: subject });
    const { at, sentence } = move({ subject: { script: subject }, from: 0, to: total });
    return { total, at, sentence };
  };
  t.match(end(listing("Cst 2 1\nInput 3\nHalt")), { total: 1, at: 1, sentence: "input is exhausted" });
  t.match(end(listing("Cst 2 1\nJzero 0 1 1", { maxInstructions: 3e6 })), { total: 3e6, at: 1, sentence: "budget" });
  t.match(end(listing("Cst 1 1\nAdd\nJzero 0 1 1", { N: 2 ** 16 })), {
    total: 2 ** 21 - 1,
    at: 1,
    sentence: "register bound",
  });
  t.match(end(script("output(read() * read());", { maxInstructions: 50 })), { total: 50, sentence: "budget" });
  t.match(end(listing("Cst 2 1")), { total: 1, at: 1, sentence: "halted" });
  t.match(end(listing("")), { total: 0, sentence: "halted" });
});

t.test("each instruction has its sentence", async (t) => {
  const source =
    "Input 0\nGetN 1\nAdd\nCst 2 9\nStore 2 0\nLoad 3 2\nMove 4 3\nJzero 5 8 0\nJzero 4 0 9\nOutput 4\nHalt";
  const subject = { script: listing(source, { input: [5] }) };
  t.same(
    Array.from({ length: 11 }, (_, time) => move({ subject, from: 0, to: time }).sentence),
    [
      "Read the next input, 5, into R[0].",
      "Put N = 16 in R[1].",
      "Add R[0] and R[1]: 5 + 16 = 21, which goes to R[0].",
      "Put the constant 9 in R[2].",
      "Write R[9] = 21, at the address in R[2].",
      "Read R[9] = 21, at the address in R[2], into R[3].",
      "Copy R[3] = 21 to R[4].",
      "R[5] is zero, so go to instruction 8.",
      "R[4] = 21 is not zero, so go to instruction 9.",
      "Output R[4] = 21.",
      "Halt.",
    ],
  );
});

t.test("a breakpoint on a line stops once in each round, forwards and back", async (t) => {
  const subject = { script: script(SQUARES, { input: [4] }) };
  const { setup, total } = open(subject);
  const stopsOn = (line, from, to) => {
    const frame = move({ subject, from, to, stops: { indexes: [], lines: [line] } });
    return frame.stopped ? [frame, ...stopsOn(line, frame.time, to)] : [];
  };
  const forwards = stopsOn(3, setup, total);
  t.same(
    forwards.map(({ outputs }) => outputs.latest),
    [[], ["0"], ["0", "2"], ["0", "2", "4"]],
  );
  t.same(stopsOn(3, total, setup).reverse(), forwards);
  t.match(
    new Set(stopsOn(4, setup, total).map(({ outputs }) => outputs.count)),
    new Set([4, 5, 6]),
    "a loop on one line",
  );
});

t.test("the mini-table fills in order, and is followed while it does", async (t) => {
  const subject = { question };
  const { sections, setup } = open(subject);
  const reach = (index) => move({ subject, from: 0, to: setup, stops: { indexes: [index], lines: [] } }).time;
  const position = sections.findIndex(({ name }) => name === "PRODUCT");
  const [start, end] = [position, position + 1].map((at) => reach(sections[at].origin));
  const products = Array.from({ length: 64 }, (_, index) => Math.floor(index / 8) * (index % 8));
  const { page } = move({ subject, from: 0, to: Math.floor((start + end) / 2) });
  t.match(page, { array: "PRODUCT", columns: 8 });
  t.same(page.cells.slice(0, 24), products.slice(0, 24));
  t.same(page.cells.slice(40), Array(24).fill(0));
  t.same(move({ subject, from: 0, to: end, look: { array: "PRODUCT", index: 999 } }).page.cells, products);
});
