/** The manual lists what the code has. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { PROBLEM_KINDS } from "#src/api/problem.js";
import { SETTINGS } from "#src/api/settings.js";
import { readyApp } from "../support/app.js";

const root = new URL("../../", import.meta.url);
const [api, cli, theorems, beyond] = ["api", "cli", "theorems", "beyond-the-paper"].map((page) =>
  readFileSync(new URL(`docs/${page}.md`, root), "utf8"),
);

t.test("settings, limits, codes and metrics", async (t) => {
  const { get } = await readyApp(t);
  const expected = [
    ...Object.values(SETTINGS).map(({ variable, flag }) => `| \`${variable}\` | \`--${flag}\` |`),
    ...Object.entries(DEFAULT_LIMITS).map(
      ([name, value]) => `| \`${name}\` | ${name === "workers" ? "cores" : value.toLocaleString("en-US")} `,
    ),
    ...Object.keys(PROBLEM_KINDS).map((code) => `\`${code}\``),
    ...(await get("/metrics")).text.match(/(?<=^# HELP )cstpp_\w+/gm),
  ];
  t.same(
    expected.filter((text) => !api.includes(text)),
    [],
  );
});

t.test("the library's examples print what their comments say", async (t) => {
  for (const [, example] of (cli + theorems + beyond).matchAll(/```js\n(.*?)```/gs)) {
    const printed = execFileSync(process.execPath, ["--input-type=module"], { input: example, cwd: root, env: {} });
    t.same(String(printed).trim().split("\n"), example.match(/(?<=; \/\/ ).*/g));
  }
});

t.test("the first example of api.md is a real answer", async (t) => {
  const [, RAM_N, RAM_D, url, shown] = /serve --n (\d+) --d (\d+).*?'localhost:3000(.*?)'.*?```json(.*?)```/s.exec(api);
  const { body } = await (await readyApp(t, { RAM_N, RAM_D })).get(url);
  t.strictSame(JSON.parse(shown.replace(/"instructions".*/, '"instructions": 0,')), { ...body, instructions: 0 });
});
