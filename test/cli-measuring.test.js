/** The command on long runs, and `cstpp scale`. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { until } from "./support/app.js";
import { cstpp, startCommand } from "./support/command.js";

const ECHO = "for (let i = 0; i != N; i++)\n  output(read()); // \x1b[31m\n";
const WIDENS = "console.log(1);\nfor (let i = 0; i < N; i++) for (let j = 0; j < N; j++);\nconsole.log(N * N);";
const cwd = t.testdir({ "widens.js": WIDENS, "echo.js": ECHO, "endless.js": "output(1);\noutput(2);\nwhile (1);" });
const command = (...args) => cstpp(args, { cwd });
const scale = (...args) => command("scale", "echo.js", "--generate", "array(N)", "--sizes", "16,64,2^8,1024", ...args);

t.test("outputs come before the end, and Ctrl-C keeps the counts", async (t) => {
  const { child, said, ended } = startCommand(["run", "endless.js", "--max-instructions", "1e13", "--profile"], {
    cwd,
  });
  t.teardown(() => child.kill());
  await until(() => said.stdout === "1\n2\n");
  child.kill("SIGINT");
  const stderr = /100\.0% +3 \| while \(1\);\nInterrupted\. So far: [\d,]{7,} instructions/;
  t.match(await ended, { code: 130, stdout: /^1\n2\n$/, stderr });
});

t.test("a run that is repeated with wider values prints each output once", async (t) => {
  t.match(await command("run", "widens.js", "--n", "8000"), { code: 0, stdout: /^1\n64000000\n$/, stderr: /repeated/ });
});

t.test("a limit keeps the counts too", async (t) => {
  const stderr = /outputWords.* So far: \d+ instructions/;
  t.match(await command("run", "endless.js", "--limits", "outputWords=1"), { code: 6, stdout: /^1\n$/, stderr });
});

t.test("the profile, the own cost and the delay", async (t) => {
  const { stderr } = await command("run", "echo.js", "7", "8", "--n", "2", "--profile");
  const [loop, body, own] = stderr.match(/^ *\d+/gm).map(Number);
  t.equal(loop + body, own);
  t.match(stderr, /2 \| {3}output\(read\(\)\); \/\/ \\u\{1b\}.*of set-up.*at most \d+, for every N and input/s);
});

t.test("scale prints a table and saves files", async (t) => {
  const { code, stdout } = await scale("--csv", "points.csv", "--json", "answer.json", "--svg", "plot.svg");
  const saved = (file) => readFileSync(join(cwd, file), "utf8");
  const { points, fits } = JSON.parse(saved("answer.json"));
  t.equal(code, 0);
  t.match(stdout, new RegExp(`^1,024 +${points[3].own.toLocaleString("en-US")} `, "m"));
  t.match(stdout, `about ${fits.own.formula}\n`);
  t.match(stdout, /line 1 +about \d+ N .*for \(let.*not a proof/s);
  t.match(saved("plot.svg"), /^<svg.*echo\.js, array\(N\)/s);
  t.strictSame(await scale("--csv"), { code: 0, stdout: saved("points.csv"), stderr: "" });
});

t.test("a sweep that fails keeps its points", async (t) => {
  const ended = await scale("--max-instructions", "1e4", "--csv");
  t.match(ended, { code: 5, stdout: /^N,total.*\n16,.*\n64,.*\n256,.*\n$/, stderr: /^cstpp: .*N = 1024/ });
});

t.test("scale refuses what would lose work or a file", async (t) => {
  const refused = await Promise.all([
    scale("--svg", "echo.js"),
    scale("--csv", "absent/a.csv"),
    scale("--csv", "--svg"),
  ]);
  t.match(
    refused,
    [/it is the program/, /no such folder/, /cannot both/].map((stderr) => ({ code: 2, stdout: /^$/, stderr })),
  );
  t.equal(readFileSync(join(cwd, "echo.js"), "utf8"), ECHO);
});
