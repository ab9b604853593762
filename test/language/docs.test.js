import { readFileSync } from "node:fs";
import t from "tap";
import { compileExpression } from "#src/language/expression.js";
import { printFormula } from "#src/language/formula.js";
import { run } from "../support/scripts.js";

const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");

t.test("the page's scripts run", async (t) => {
  const [squares, distinct] = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, source]) => source);
  t.strictSame(run(squares, { input: [12] }).output, ["44"]);
  t.strictSame(run(distinct, { input: [4, 4, 7, 4, 5, 7] }).output, ["2", "3"]);
});

t.test("its formula is the one printed", async (t) => {
  t.ok(page.includes(printFormula(compileExpression("x + y", { d: 1, form: "expression" }))));
});

t.test("its costs hold", async (t) => {
  const N = 10_000;
  const rows = [...page.matchAll(/^\| (`.*`) +\| (\d+) +\| (constant|\d+ N) +\|$/gm)];
  t.equal(rows.length, 12);
  for (const [, statements, most, setupText] of rows) {
    for (const [, statement] of statements.matchAll(/`(.*?)`/g)) {
      const source = `const A = []; let x = read(), y = read();\n${statement};\noutput(x); output(y)`;
      const { byLine, setup } = run(source, { N, input: [5, 7] }).instructions;
      t.ok(byLine[2] <= Number(most), `${statement} takes ${byLine[2]}`);
      t.ok(setup <= (parseInt(setupText) || 0) * N + 3000, `after a set-up of ${setup}`);
    }
  }
});
