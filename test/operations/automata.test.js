import t from "tap";
import { automatonOperation, turingMachineOperation } from "#src/index.js";
import { compileOperations } from "#src/operations/compile.js";
import {
  agrees,
  agreesInBothForms,
  around,
  keepsToItsBounds,
  load,
  pairsOf,
  single,
  upTo,
} from "../support/operations.js";
import { lengthOf, ORACLES, runAutomaton } from "../support/oracles.js";
import { sweep, thinned } from "../support/sweep.js";

t.test("Turing machines", async (t) => {
  const carrying = (carry) =>
    Object.fromEntries(
      ["00", "01", "10", "11"].map((bits) => {
        const sum = Number(bits[0]) + Number(bits[1]) + carry;
        return [bits, [`${sum % 2}`, "left", sum > 1 ? "carry" : "add"]];
      }),
    );
  const addition = {
    name: "plus",
    summary: "x + y",
    operands: ["x", "y"],
    start: "add",
    time: 2,
    transitions: { add: carrying(0), carry: { ...carrying(1), _: ["1"] } },
  };
  const edges = [...around(2n ** 15n), 2n ** 16n - 1n];
  const run = (machine, cases, oracle) => {
    const image = compileOperations([turingMachineOperation(machine)], { d: 1 });
    keepsToItsBounds(t, image, [2]);
    for (const N of thinned([65536, 2])) agrees(t, load(image, N), machine.name, cases, oracle);
  };
  run(addition, pairsOf([...upTo(12), ...edges], [...upTo(12), ...edges]), ORACLES.add);

  // It walks to the high end, waits a step, and flips each bit on its way back. Time runs out 2 steps before the end.
  const transitions = {
    out: { 0: ["0", "left", "out"], 1: ["1", "left", "out"], _: ["_", "stay", "back"] },
    back: { _: ["_", "right", "back"], 0: ["1", "right", "back"], 1: ["0", "right", "back"] },
  };
  const flipped = (x) => x ^ ((2n ** lengthOf(x) - 1n) & ~3n);
  const flip = { name: "flip", summary: "", start: "out", time: 2, transitions };
  if (sweep(false, true)) run(flip, single([...upTo(70), ...edges]), flipped);

  for (const [change, fault] of [
    [{ start: "go" }, /no transitions for its start state "go"/],
    [{ transitions: { add: { "00": ["0", -1, "add"] } } }, /moves "-1" in state "add" on "00"/],
    [{ transitions: { add: { "00": ["0", "left", "ad"] } } }, /unknown state "ad"/],
    [{ transitions: { add: { 1: ["0"] } } }, /on "1", which is not a symbol/],
  ]) {
    t.throws(() => turingMachineOperation({ ...addition, ...change }), fault);
  }
});

t.test("an automaton with several operands", async (t) => {
  const without = automatonOperation({
    name: "without",
    summary: "",
    operands: ["x", "y"],
    states: 2,
    blank: 0,
    time: 0,
    rule: (_, centre) => centre,
    encode: (x, y) => Number(x > y),
    decode: (state) => state,
  });
  const oracle = (x, y) => (x & ~y) << lengthOf(x | y);
  agreesInBothForms(t, without, 1, () => pairsOf(upTo(5), upTo(5)), oracle);
});

t.test("an automaton with three states whose blanks do not stay blank", async (t) => {
  const automaton = {
    name: "mixer",
    summary: "",
    states: 3,
    blank: 1,
    time: 2,
    rule: (left, centre, right) => (2 * left + centre * right + 2) % 3,
    encode: (bit) => 2 * bit,
    decode: (state) => Number(state !== 2),
  };
  agreesInBothForms(
    t,
    automatonOperation(automaton),
    1,
    () => single(upTo(40)),
    (x) => runAutomaton(automaton, x),
  );
  t.throws(() => automatonOperation({ ...automaton, rule: () => 3 }), /next state of automaton mixer is 3/);
});
