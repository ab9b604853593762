import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { agrees, load, named, pairsOf, upTo } from "../support/operations.js";
import { sweep } from "../support/sweep.js";

function exhaust(t, operations, d, references) {
  const image = compileOperations(operations, { d });
  for (const N of references) {
    const machine = load(image, N);
    const all = upTo(machine.operandLimit);
    const cases = [all.map((x) => [x]), pairsOf(all, all)];
    for (const { name, operands } of operations) agrees(t, machine, name, cases[operands.length - 1]);
  }
}

t.test("every operation, on every operand", async (t) => {
  exhaust(t, CATALOGUE, 1, sweep([2, 3, 17], [2, 3, 4, 5, 17, 70]));
  exhaust(t, CATALOGUE, 2, sweep([2, 3], [2, 3, 9]));
  for (const d of sweep([], [3])) exhaust(t, CATALOGUE, d, [2, 4]);
});

t.test("each operation alone, where B is as small as it allows", async (t) => {
  for (const operation of CATALOGUE) exhaust(t, [operation], 1, sweep([2, 37], [2, 37, 65]));
});

t.test("the four operations where operands have several base-B digits", async (t) => {
  const operations = named("pred", "add", "sub", "mult", "div", "mod", "lt", "eq");
  exhaust(t, operations, 1, sweep([101], [99, 100, 101, 144, 145]));
  exhaust(t, operations, 2, sweep([7], [15]));
});
