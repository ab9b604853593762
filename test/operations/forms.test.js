import t from "tap";
import { unpack } from "#src/machine/instructions.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { agreesOnSamples, load, named, registerOf, sampleOperands } from "../support/operations.js";
import { sweep, thinned } from "../support/sweep.js";

const opcodesIn = (sections) => new Set(sections.flatMap((section) => unpack(section).map(([name]) => name)));

t.test("as one addition expression", async (t) => {
  for (const [d, references] of [[1, [2, 3, 5000]], ...sweep([], [[4, [2, 10, 65536]]])]) {
    const image = compileOperations(CATALOGUE, { d, form: "expression" });
    const allowed = ["Add", "Cst", "GetN", "Halt", "Input", "Load", "Move", "Output"];
    t.strictSame(
      [...opcodesIn(image.procedures)].filter((name) => !allowed.includes(name)),
      [],
    );
    for (const N of references) agreesOnSamples(t, load(image, N), sweep(60, 300));
  }
});

t.test("an addition expression reads only tables, on the branches not taken too", async (t) => {
  const machine = load(compileOperations(CATALOGUE, { d: sweep(1, 2), form: "expression" }), 6000);
  for (const { name, operands } of machine.image.procedures) {
    // A read that strays into another table shows as one instruction that reads two.
    const tableOf = new Map();
    const strays = [];
    for (const each of sampleOperands(machine, operands.length, sweep(3, 12))) {
      for (const { index, instruction, table } of machine.trace(name, each).steps) {
        if (instruction[0] !== "Load") continue;
        const read = table?.name.replace("IS_ZERO", "IDENTITY");
        if (!tableOf.has(index)) tableOf.set(index, read);
        if (read === undefined || tableOf.get(index) !== read) strays.push([each, index, read]);
      }
    }
    t.strictSame(strays.slice(0, 3), [], name);
  }
});

t.test("with preprocessing in O(N^(1/c))", async (t) => {
  for (const [options, references] of [
    [{ d: 1, root: 3 }, sweep([9, 10 ** 12], [2, 8, 9, 10 ** 12, 2 ** 40])],
    ...sweep(
      [],
      [
        [{ d: 2, root: 2 }, [2, 3, 1000, 10 ** 9 + 7]],
        [{ d: 1, root: 2, form: "expression" }, [2, 10 ** 9]],
      ],
    ),
  ]) {
    const image = compileOperations(thinned(CATALOGUE, 3), options);
    t.strictSame(image.primitives, ["Add", "Div", "Mod"]);
    for (const N of references) agreesOnSamples(t, load(image, N), sweep(40, 150));
  }
});

t.test("the reduced preprocessing follows the root of N", async (t) => {
  const image = compileOperations(named("mult"), { d: 1, root: 2 });
  const [small, large] = [10 ** 8, 10 ** 10].map((N) => load(image, N).report().instructions);
  t.ok(large <= 10 * small, `${large} instructions against ${small}`);
  for (const [N, reference] of [
    [2, 2],
    [4, 2],
    [5, 3],
    [10 ** 8, 10 ** 4],
    [10 ** 8 + 1, 10 ** 4 + 1],
  ]) {
    t.equal(registerOf(load(image, N), "reference"), reference);
  }
});

t.test("without it, no program divides", async (t) => {
  const { preprocessing, procedures } = compileOperations(CATALOGUE, { d: 1 });
  const opcodes = opcodesIn([...preprocessing, ...procedures]);
  t.notOk(opcodes.has("Div") || opcodes.has("Mod"));
});
