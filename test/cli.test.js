import { readFileSync } from "node:fs";
import t from "tap";
import { assemble } from "#src/machine/assembler.js";
import { cstpp } from "./support/command.js";
import { startService } from "./support/service-process.js";
import { thinned } from "./support/sweep.js";

const SCRIPT = "// Sums two numbers: é\nconst a = read();\noutput(a + read());\noutput(N);\n";
const LISTING = "; a sum\nInput 0\nInput 1\nAdd\nOutput 0\nHalt\n";
const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;

const cwd = t.testdir({
  "sum.js": SCRIPT,
  "notepad.js": windows(SCRIPT),
  "powershell.txt": Buffer.from(windows(SCRIPT), "utf16le"),
  "ansi.js": Buffer.from(SCRIPT, "latin1"),
  "sum.txt": Buffer.from(windows(LISTING), "utf16le"),
  "quiet.js": "output(7);",
  "endless.js": "while (1) {}",
});
const command = (args, options) => cstpp(args, { cwd, env: { RAM_N: "100" }, ...options });

/** Each case is the arguments, what must come out, and options. They run side by side. */
async function check(t, all) {
  const cases = thinned(all, 3);
  const ends = await Promise.all(cases.map(([args, , options]) => command(args, options)));
  cases.forEach(([args, expected], position) => t.match(ends[position], expected, args.join(" ")));
}
const prints = (text) => ({ code: 0, stdout: new RegExp(`^${text}\\n$`) });
const refuses = (code, cause) => ({ code, stdout: /^$/, stderr: new RegExp(`^cstpp: .*${cause}.*\\n$`) });

t.test("serve answers, and ends cleanly", async (t) => {
  const service = await startService({ RAM_N: "100" });
  t.has(await (await fetch(`${service.url}/op/mult?x=12&y=34`)).json(), { result: "408" });
  t.equal(await service.stop(), 0);
});

t.test("help and version", (t) => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url)));
  return check(t, [
    [["--version"], prints(version)],
    [["--help"], { code: 0, stdout: /serve.*op.*eval.*run.*compile.*Exit codes/s }],
    [["serve", "--help"], { code: 0, stdout: /--n <value>.*RAM_N/s }],
    [[], { code: 2, stderr: /^Usage/ }],
    [["evl"], refuses(2, "Did you mean eval")],
    [["op", "--fast"], refuses(2, "unknown option")],
  ]);
});

t.test("op", (t) =>
  check(t, [
    [["op", "mult", "12", "34"], { ...prints("408"), stderr: /^\d+ instructions.*N = 100, d = 4/ }],
    [["op", "sub", "y=1", "2^64-1", "--n", "2^8", "--d=8"], prints("18446744073709551614")],
    [["op", "add", "1", "2"], prints("3"), { env: { PORT: "not read", RAM_N: "" } }],
    [["op"], { code: 0, stdout: /^mult x y +\S/m }],
    [["op", "pow", "100", "4"], { code: 3, stdout: /^overflow\n$/ }],
    [["op", "div", "1", "0"], refuses(4, "y = 0")],
    [["op", "mul", "1", "2"], refuses(2, "nearest is mult")],
    [["op", "add", "-1", "2"], refuses(2, "negative")],
    [["op", "add", "1", "2", "3"], refuses(2, "one operand too many")],
    [["op", "add", "1", "1e8"], refuses(2, "d = 5")],
    [["op", "add", "1", "2", "--n", "2^40"], refuses(2, "RAM_N")],
  ]),
);

t.test("--json prints what the service would answer", async (t) => {
  const json = async (...args) => {
    const { code, stdout, stderr } = await command([...args, "--json"]);
    return { code, stderr, body: JSON.parse(stdout) };
  };
  const answer = { op: "mult", operands: { x: "12", y: "34" }, result: "408", machine: { N: 100, d: 4 } };
  t.hasStrict(await json("op", "mult", "12", "34"), { code: 0, stderr: "", body: answer });
  t.has(await json("eval", "1 +"), { code: 2, stderr: "", body: { code: "syntax_error", line: 1, column: 4 } });
  t.has(await json("run", "sum.txt", "1", "2"), { code: 0, body: { output: ["3"], instructions: { total: 5 } } });
  const { body } = await json("compile", "mult", "--d", "1");
  t.same(assemble((await command(["compile", "mult", "--d", "1"])).stdout).instructions, body.code);
});

t.test("eval", (t) =>
  check(t, [
    [["eval", "sqrt(x*x + y*y)", "x=3", "y=4"], prints("5")],
    [["eval", "b - a", "9", "2", "--form", "expression"], prints("7")],
    [["eval", "x + y", "x=1"], refuses(2, "y is missing")],
    [["eval", "x * x", "3", "--max-instructions", "10"], refuses(5, "--max-instructions")],
    [["eval", "1 + 1", "--limits", "expressionNodes=2"], refuses(6, "expressionNodes")],
  ]),
);

t.test("run", (t) =>
  check(t, [
    ...["sum.js", "notepad.js", "powershell.txt", "ansi.js"].map((file) => [
      ["run", file, "20", "22"],
      prints("42\n100"),
    ]),
    [["run", "sum.js"], prints("42\n100"), { input: Buffer.from(windows("20,\n0x16\n"), "utf16le") }],
    [["run", "-", "20", "22"], prints("42"), { input: LISTING }],
    [["run", "quiet.js"], prints("7")],
    [["run", "sum.js"], refuses(2, "ambiguous"), { input: "1,500 2" }],
    [["run", "-"], { ...refuses(5, "line 2"), stdout: /^1\n$/ }, { input: "output(1);\noutput(read());" }],
    [["run", "endless.js", "--max-instructions", "1e4"], refuses(5, "")],
    [["run", "-", "20", "22"], prints("42"), { input: "// a sum\n0 Input 0\n1 Input 1\n2 Add\n3 Output 0" }],
    [["run", "sum.js"], refuses(2, "Line 1, column 2.*UTF-8"), { input: Buffer.from("1\u00a0000 2", "latin1") }],
    [["run", "sum.js", "1", "--language", "listing"], refuses(2, "Line 2")],
    [["run", "-"], refuses(2, "empty"), { input: "\ufeff" }],
    [["run", "absent.js"], refuses(2, "no such file")],
  ]),
);

t.test("compile", async (t) => {
  await check(t, [
    [["compile", "x + y", "--d", "1", "--formula"], { code: 0, stdout: /x_0 \+ y_0/ }],
    [["compile", "absent.js"], refuses(2, "no such file")],
    [["compile", "sum.js", "--formula"], refuses(2, "no formula")],
  ]);
  const input = (await command(["compile", "notepad.js"])).stdout;
  t.match(
    await command(["run", "-", "20", "22", "--c", "2^16"], { input }),
    prints("42\n100"),
    "a script's listing runs",
  );
});
