/** Operands on which other arithmetic libraries have given wrong answers. `bits` is how large N^d must be. */
import { readFileSync } from "node:fs";
import t from "tap";
import { compileOperations } from "#src/operations/compile.js";
import { ask, load, named } from "../support/operations.js";
import { sweep } from "../support/sweep.js";

const cases = JSON.parse(readFileSync(new URL("reported-cases.json", import.meta.url), "utf8")).filter(
  ({ bits }) => bits <= sweep(76, Infinity),
);
const N = sweep(2 ** 13, 2 ** 19);

for (const op of new Set(cases.map((each) => each.op))) {
  t.test(op, async (t) => {
    const own = cases.filter((each) => each.op === op);
    const d = Math.ceil(Math.max(...own.map(({ bits }) => bits)) / Math.log2(N));
    const machine = load(compileOperations(named(op), { d }), N);
    for (const { operands, result } of own) t.equal(ask(machine, op, ...operands.map(BigInt)), BigInt(result));
  });
}
