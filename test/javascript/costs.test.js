/** The costs that docs/javascript.md states, and those beside a script. */
import { readFileSync } from "node:fs";
import t from "tap";
import { execute } from "#src/language/execute.js";
import { onRam } from "../support/javascript.js";
import { randomNumbers, SAME_ALGORITHMS } from "../support/same-algorithm.js";

const page = readFileSync(new URL("../../docs/javascript.md", import.meta.url), "utf8");

t.test("the page's costs hold, and are not far above the real ones", async (t) => {
  const n = 256;
  const rows = [...page.matchAll(/^\| (`.*`) \| (\d+)( n| n log2 n)? \|$/gm)];
  t.ok(rows.length > 15);
  const cases = rows.flatMap(([, cell, most, unit], row) => {
    const factor = { " n": n, " n log2 n": n * Math.log2(n) }[unit] ?? 1;
    const statements = [...cell.matchAll(/`(.*?)`/g)].map(([, statement]) => statement.replaceAll("\\|", "|"));
    return statements.map((statement) => ({ statement, row, most: most * factor }));
  });
  // One program serves them all. Each line has an array of its own, which is full or has room as the line needs.
  const lines = cases.flatMap(({ statement }) => [
    `{ const A = given.slice(); ${statement.includes("push") ? "A.pop();" : ""}`,
    `${statement}; }`,
  ]);
  const source = `function each(pairs, i, given) { const f = (v) => v; for (const [x, y] of pairs) {\n${lines.join("\n")}\n} }`;
  const pairs = [
    [178, 170],
    [-178, 5],
    [37, -178],
    [-3000, -1],
  ];
  const given = randomNumbers(n, 999).map((item) => item + 1);
  const { byLine } = onRam(source, { N: 2000, call: "each", arguments: [pairs, 9, given] }).instructions;
  const costs = cases.map((_, at) => byLine[2 * at + 3] / pairs.length);
  cases.forEach(({ statement, most }, at) => t.ok(costs[at] <= most, `${statement} takes ${costs[at]}, of ${most}`));
  rows.forEach(([, cell], row) =>
    t.ok(
      cases.some((each, at) => each.row === row && costs[at] > each.most / 2),
      cell,
    ),
  );
});

t.test("JavaScript takes at most twice a script's instructions", async (t) => {
  const N = 500;
  for (const { name, input, ...sources } of SAME_ALGORITHMS) {
    const [script, javascript] = ["script", "javascript"].map((language) =>
      execute({ language, source: sources[language], N, input: input(N) }),
    );
    t.strictSame(javascript.output, script.output, name);
    const ratio = javascript.instructions.own / script.instructions.own;
    t.ok(ratio <= 2, `${ratio.toFixed(2)} times`);
  }
});
