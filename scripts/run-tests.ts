/**
 * Runs the test files in the folders or files given, one on each core, and prints a line of TAP for each. tap's own
 * runner would add a loader to every process and worker that a test starts, which doubles the time of the suite.
 * `--sweeps-in` adds the files of a folder that use test/support/sweep.js, and runs all sweeps whole.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

/** More would crowd the tests that wait on servers, and each may take a gigabyte. */
const MOST_JOBS = 4;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    except: { type: "string", multiple: true },
    "sweeps-in": { type: "string" },
    seconds: { type: "string", default: "240" },
  },
});
const testsIn = (path: string): string[] =>
  statSync(path).isDirectory()
    ? readdirSync(path, { recursive: true, encoding: "utf8" })
        .filter((name) => name.endsWith(".test.js"))
        .map((name) => join(path, name))
    : [path];
const excepted = values.except?.flatMap(testsIn) ?? [];
const sweepsIn = values["sweeps-in"];
const sweeps = sweepsIn ? testsIn(sweepsIn).filter((file) => readFileSync(file, "utf8").includes("/sweep.js")) : [];
const files = [...new Set([...positionals.flatMap(testsIn), ...sweeps])].filter((file) => !excepted.includes(file));

const sums = { pass: 0, fail: 0, skip: 0 };
let finished = 0;

async function run(file: string): Promise<void> {
  const started = performance.now();
  // tap ends a test that waits for too long. One that spins must be ended from outside.
  const timeout = 2000 * Number(values.seconds);
  const env = { ...process.env, TAP_TIMEOUT: values.seconds, ...(sweepsIn && { WHOLE_SWEEPS: "1" }) };
  const child = spawn(process.execPath, [file], { env, timeout, killSignal: "SIGKILL" });
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (more) => (text += more));
  const [code, signal] = (await once(child, "close")) as [number | null, string | null];

  // tap closes with a line such as "# { total: 9, pass: 8, fail: 1 }", and leaves zeros out.
  const count = (name: string) => Number(new RegExp(`^# \\{.* ${name}: (\\d+)`, "m").exec(text)?.[1] ?? 0);
  const isOk = code === 0 && count("total") > 0 && count("fail") === 0;
  sums.pass += count("pass");
  sums.skip += count("skip");
  sums.fail += isOk ? 0 : Math.max(1, count("fail"));

  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const ending = isOk ? "" : `, ended with ${code ?? signal}`;
  console.log(`${isOk ? "ok" : "not ok"} ${++finished} - ${file} # ${count("pass")} passed in ${seconds} s${ending}`);
  const isNews = (line: string) => / # SKIP/.test(line) || !(isOk || /^\s*(ok |1\.\.|# Subtest|$)/.test(line));
  for (const line of text.split("\n").filter(isNews).slice(0, 200)) console.log(`# ${line}`);
}

const waiting = files.toSorted();
const work = async () => {
  for (let file; (file = waiting.shift());) await run(file);
};
await Promise.all(Array.from({ length: Math.min(MOST_JOBS, availableParallelism()) }, work));
console.log(
  `1..${files.length}\n${sums.skip > 0 ? `# ${sums.skip} skipped\n` : ""}# ${sums.pass} passed, ${sums.fail} failed`,
);
if (sums.fail > 0 || sums.pass === 0) process.exitCode = 1;
