import t from "tap";
import { compileExpression } from "#src/language/expression.js";
import { printFormula } from "#src/language/formula.js";
import { lengthOf } from "#src/machine/instructions.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { ask, load, sampleOperands } from "../support/operations.js";

/** Reads the formula by its documented grammar, over the tables and registers that the preprocessing left. */
function evaluate(formula, machine, names, operands) {
  const { N, image, ram } = machine;
  const tables = new Map(machine.tables().map((table) => [table.name, table]));
  const values = new Map([
    ["N", N],
    ...[...image.registerNames].map(([register, name]) => [name, ram.cells[register]]),
  ]);
  names.forEach((name, at) => {
    for (let place = 0; place < image.d; place++) {
      values.set(`${name}_${place}`, Number((operands[at] / BigInt(N) ** BigInt(place)) % BigInt(N)));
    }
  });
  let tokens;
  const enclosed = () => {
    tokens.pop();
    const parts = [sum()];
    while (tokens.pop() === ",") parts.push(sum());
    return parts;
  };
  const term = () => {
    const name = tokens.pop();
    if (/^\d+$/.test(name)) return Number(name);
    if (name === "&") return tables.get(tokens.pop()).address;
    if (tokens.at(-1) === "[") return ram.cells[(name === "R" ? 0 : tables.get(name).address) + enclosed()[0]];
    if (tokens.at(-1) !== "(") return values.get(name);
    const [x, y] = enclosed();
    return { div: Math.floor(x / y), mod: x % y }[name];
  };
  const sum = () => {
    let value = term();
    while (tokens.at(-1) === "+" && tokens.pop()) value += term();
    return value;
  };
  let result = 0n;
  for (const [, name, text] of formula.matchAll(/^(.+?) = (.+)$/gm)) {
    tokens = [...text.matchAll(/\{(.+?)\}|\w+|\S/g)].map(([token, quoted]) => quoted ?? token).reverse();
    values.set(name, sum());
    if (tokens.length > 0) throw new Error(`Cannot read ${text}`);
    if (name.startsWith("digit ")) result += BigInt(values.get(name)) * BigInt(N) ** BigInt(name.slice(6));
  }
  return [result, "overflow", "undefined"][values.get("status")];
}

function check(t, image, N, count) {
  const machine = load(image, N);
  for (const procedure of image.procedures) {
    const { name, operands: names } = procedure;
    const formula = printFormula(image, name);
    const cases = sampleOperands(machine, names.length, count);
    const found = cases.map((operands) => evaluate(formula, machine, names, operands));
    t.strictSame(
      found,
      cases.map((operands) => ask(machine, name, ...operands)),
      name,
    );
    t.ok(formula.length < 20 * lengthOf(procedure), "its text is linear in the procedure");
  }
}

t.test("every operation's formula gives what the machine gives", async (t) => {
  const image = compileOperations(CATALOGUE, { d: 1, form: "expression" });
  const tables = image.preprocessing.flatMap(({ layout }) => layout?.planes ?? []);
  t.equal(new Set(tables).size, tables.length, "a table's name tells which it is");
  check(t, image, 1000, 6);
});

t.test("so does a composed one, with and without Div and Mod", async (t) => {
  for (const root of [1, 2]) {
    check(t, compileExpression("x < 5 ? x ** y : (x * 1e9 + 7) / y", { d: 2, form: "expression", root }), 30, 15);
  }
});

t.test("a procedure that branches has no formula", async (t) => {
  t.throws(() => printFormula(compileExpression("x / y", { d: 1 })), /has a Jzero/);
});
