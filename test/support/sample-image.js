/** A small image written as listings, so that the machine is tested without the compiler. */
import { assemble } from "#src/machine/assembler.js";
import { longestPath } from "#src/machine/certificate.js";
import { endOf, pack } from "#src/machine/instructions.js";

/** The code of a listing in which "|" also ends a line. Its jumps move with it to `origin`. */
export function codeOf(listing, origin = 0) {
  const { instructions } = assemble(listing.replaceAll("|", "\n"), { operations: ["Div", "Mod"] });
  const moved = ([name, ...args]) => [name, ...args.map((arg, k) => (name === "Jzero" && k > 0 ? origin + arg : arg))];
  return pack(instructions.map(moved), origin);
}

/** `steps` maps each step's name to its listing. */
function section(name, origin, steps) {
  const parts = Object.values(steps);
  return {
    ...codeOf(parts.join("|"), origin),
    name,
    summary: `the summary of ${name}`,
    steps: Object.keys(steps).map((step) => ({ path: step ? [name, step] : [] })),
    stepOf: Uint32Array.from(parts.flatMap((part, step) => part.split("|").map(() => step))),
  };
}

// R[2] = N, R[3] = the address of Pred[0 .. N), R[4] = that of Last[0 .. N), which is 1 at N - 1 and 0 before it.
const constants = section("constants", 0, { "": "GetN 2" });
const tables = section("Pred", endOf(constants), {
  place: "Cst 3 10 | Move 0 3 | Move 1 2 | Add | Move 4 0",
  "mark the end": "Cst 0 9 | Add | Add | Cst 1 1 | Store 0 1",
  fill: `loop: Move 0 4 | Move 1 5 | Add | Load 0 0 | Jzero 0 next done
    | next: Cst 0 11 | Add | Store 0 1 | Cst 0 1 | Add | Move 5 0 | Jzero 0 loop loop | done: Cst 5 0`,
});
const entry = endOf(tables);

function procedure(name, operands, steps) {
  const code = section(name, entry, steps);
  return { ...code, operands, bound: longestPath(code) };
}

/** At d = 1. The preprocessing takes 12 N + 5 instructions. */
export const sampleImage = {
  d: 1,
  form: "procedure",
  root: 1,
  primitives: ["Add"],
  registers: { perN: 2, fixed: 10 },
  footprint: { terms: [{ coefficient: 10, power: 2, logPower: 0 }], leastBase: 2 },
  firstTableCell: 10,
  registerNames: new Map([
    [2, "N"],
    [3, "address of Pred"],
  ]),
  preprocessing: [
    { ...constants, usedBy: ["pred"] },
    { ...tables, usedBy: ["pred"], layout: { baseRegister: 3, lengthRegister: 2, planes: ["Pred", "Last"] } },
  ],
  entry,
  procedures: [
    procedure("pred", ["x"], {
      "look up": "Input 0 | Move 1 3 | Add | Load 6 0",
      answer: "Cst 0 0 | Output 0 | Output 6 | Halt",
    }),
    procedure("status", ["x", "y"], { "": "Input 0 | Output 0 | Input 0 | Output 0 | Output 0 | Halt" }),
  ],
};
