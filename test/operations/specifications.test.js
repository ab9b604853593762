/** The formulas that huge-n.test.js puts in place of the tables are what the real preprocessing leaves in memory. */
import t from "tap";
import { constantSize, Table } from "#src/compiler/index.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { bit } from "#src/operations/numbers/natural.js";
import { FormulaMachine } from "../support/formulas/machine.js";
import { SPECIFICATIONS } from "../support/formulas/specifications.js";
import { load, named, sampleOperands } from "../support/operations.js";
import { sweep } from "../support/sweep.js";

/** The first register or cell of each table that differs, and the first query of each operation. */
function differences(image, N, specifications) {
  const [real, formulas] = [load(image, N), new FormulaMachine(image, BigInt(N), specifications)];
  const wrong = [];
  for (const [register, name] of image.registerNames) {
    const [found, wanted] = [BigInt(real.ram.cells[register]), formulas.ram.cells[register]];
    if (found !== wanted) wrong.push({ name, found, wanted });
  }
  if (wrong.length > 0) return wrong;

  const views = new Map(real.tables().map(({ name, cells }) => [name, cells]));
  for (const table of formulas.tables) {
    table.planes.some((name, plane) => {
      const wantedAt = (index) => formulas.cell(table, plane, BigInt(index));
      const index = views.get(name).findIndex((found, index) => BigInt(found) !== wantedAt(index));
      return index >= 0 && wrong.push({ name, index, found: views.get(name)[index], wanted: wantedAt(index) });
    });
  }
  if (wrong.length > 0) return wrong;

  const samples = [1, 2].map((arity) => sampleOperands(real, arity, 5));
  for (const { name, operands } of image.procedures) {
    samples[operands.length - 1].some((sample) => {
      const [found, wanted] = [real, formulas]
        .map((machine) => machine.query(name, sample))
        .map(({ status, result, total }) => `${result ?? status} in ${total}`);
      return found !== wanted && wrong.push({ name, sample, found, wanted });
    });
  }
  return wrong;
}

// Below the least base, then with an odd N, B = W, and B just past a power of two.
for (const [options, sizes] of sweep(
  [
    [{ d: 1 }, [1601]],
    [{ d: 1, method: "paper", form: "expression" }, [2]],
  ],
  [
    [{ d: 1 }, [2, 3, 37, 38, 1601, 4096, 4097]],
    [{ d: 2, method: "paper", form: "expression" }, [2, 4099]],
    [{ d: 3 }, [1000]],
    [{ d: 4 }, [16901]],
    [{ d: 1, root: 2 }, [5, 4097 ** 2]],
    [{ d: 1, root: 3 }, [10 ** 6 + 1]],
  ],
)) {
  t.test(`every register, cell and count, with ${JSON.stringify(options)}`, async (t) => {
    const image = compileOperations(CATALOGUE, options);
    for (const N of sizes) t.strictSame(differences(image, N).slice(0, 5), [], `N = ${N}`);
  });
}

t.test("a formula that is wrong in one cell is found", async (t) => {
  const PRED_N = (at) => ({ ...SPECIFICATIONS.PRED_N(at), planes: [(x) => x - 1n] });
  t.strictSame(differences(compileOperations(named("pred"), { d: 1 }), 9, { ...SPECIFICATIONS, PRED_N }), [
    { name: "PRED_N", index: 0, found: 0, wanted: -1n },
  ]);
});

t.test("a table or a register without a specification is refused", async (t) => {
  const table = new Table({ name: "NEW", summary: "", size: constantSize(2), registers: ["new"], fill() {} });
  const operation = { name: "new", operands: ["x"], summary: "", apply: (code) => bit(table.get(code, 0)) };
  const image = compileOperations([operation], { d: 1 });
  t.throws(() => new FormulaMachine(image, 9n), /Table NEW has no specification/);
  const NEW = () => ({ length: 2n, planes: [() => 0n] });
  t.throws(() => new FormulaMachine(image, 9n, { ...SPECIFICATIONS, NEW }), /"new" has no specification/);
});
