import t from "tap";
import { logTicks } from "#src/api/plot.js";
import "tsx";
import { Machine } from "#src/machine/machine.js";
import { pack } from "#src/machine/instructions.js";
import { Ram } from "#src/machine/ram.js";
import { compileOperations } from "#src/operations/compile.js";
import { named } from "../support/operations.js";

const { countedBy, tightInterpreter } = await import("../../bench/time/interpreter.ts");
const { fillIn, spread } = await import("../../bench/time/markdown.ts");
const { NATIVE } = await import("../../bench/time/native.ts");
const { checkResult } = await import("../../bench/time/queries.ts");
const { alternate, quantile } = await import("../../bench/time/rounds.ts");

t.test("rounds alternate, and each contender keeps its own results", async (t) => {
  let turn = 0;
  t.strictSame(await alternate(3, { a: () => turn++, b: () => turn++ }), { a: [0, 3, 4], b: [1, 2, 5] });
});

t.test("a figure is the median, with the extremes beside it", async (t) => {
  t.equal(quantile([100, 9, 10, 2], 0.99), 100);
  t.equal(spread([20, 7.5, 1]), "7.5 (1–20)");
});

t.test("figures replace what is between their markers, which must be there", async (t) => {
  t.equal(fillIn("a\n<!-- x -->\nold\n<!-- /x -->\nb", { x: "$&" }), "a\n<!-- x -->\n$&\n<!-- /x -->\nb");
  t.throws(() => fillIn("a", { x: "new" }), /lost its markers for "x"/);
});

t.test("an axis encloses its values", async (t) => {
  t.strictSame(logTicks(0.7, 12), [0.5, 1, 2, 5, 10, 20]);
  t.strictSame(logTicks(100, 100), [100, 200]);
});

t.test("the rival's square root is right beside each square, and a wrong answer is noticed", async (t) => {
  for (const root of [1n, 2n, 2n ** 32n - 1n, 3n ** 200n, 7n ** 400n]) {
    t.strictSame([root * root - 1n, root * root].map(NATIVE.sqrt), [root - 1n, root]);
  }
  t.throws(() => checkResult("mult", [6n, 7n], {}, "43"), /gave 43, not 42/);
});

t.test("the rival interpreter builds the engine's tables with the engine's count", async (t) => {
  const image = compileOperations(named("div"), { d: 2 });
  const [{ ram }, wanted] = [new Machine(image, 100), new Machine(image, 100).preprocessAll().ram];
  for (const section of image.preprocessing) tightInterpreter(ram, section)();
  t.equal(countedBy(ram), wanted.total);
  t.ok(ram.cells.every((value, address) => value === wanted.cells[address]));
});

t.test("and it checks the register bound", async (t) => {
  const ram = new Ram({ N: 5, valueLimit: 10, cellLimit: 10, inputLimit: 0, outputLimit: 0 });
  t.throws(tightInterpreter(ram, pack([["GetN", 0], ["GetN", 1], ["Add"]])), /position 2 trapped/);
});
