/** Each case is refused, must name what to change in its face's own words, and then succeeds with that change. */
import t from "tap";
import { createMachine, evaluate, run } from "#src/index.js";
import { readyApp } from "./support/app.js";
import { cstpp } from "./support/command.js";
import { thinned } from "./support/sweep.js";

const LOOP = "let i = 500; while (i != 0) i = pred(i); output(1); output(2);";
const WIDE = "let x = read(); x = x * x * x; output(x % 7);";

// First, since an app makes this thread speak of fields for good.
t.test("the library names its options", async (t) => {
  const loop = (options) => () => run(LOOP, { N: 100, ...options });
  const wide = (options) => () => run(WIDE, { N: 10, input: [100], ...options });
  const power = (options) => () => run("output(2 ** read() % 7)", { N: 10, input: [20], ...options });
  const sum = (options) => () => evaluate("x + 1", { x: 100 }, { N: 10, d: 2, ...options });
  const machine = (options) => () => createMachine({ N: 10, d: 1, ops: ["add"], ...options }).query("add", 10, 1);
  for (const [attempt, before, advice, change] of [
    [loop, { maxInstructions: 9 }, /Raise the option maxInstructions\.$/, { maxInstructions: 1e6 }],
    [loop, { limits: { outputWords: 1 } }, /raise the option limits.outputWords/, { limits: { outputWords: 2 } }],
    [wide, {}, /Raise the option N or c, or set the option d to 7 or more/, { d: 7 }],
    [wide, { d: 6 }, /d to 7 or more/, { d: 7 }],
    [power, {}, /overflows.*d to 6 or more/, { d: 7 }],
    [sum, {}, /needs d = 3 at this N: raise the option d/, { d: 3 }],
    [machine, {}, /raise the option d/, { d: 2 }],
    [machine, { N: 1 }, /^The option N = "1" is out of range/, { N: 11 }],
  ]) {
    t.throws(attempt(before), { message: advice });
    t.doesNotThrow(attempt({ ...before, ...change }));
  }
});

t.test("the service names a field, or its own setting", async (t) => {
  const before = await readyApp(t, { RAM_N: "10", RAM_D: "1", RAM_OPS: "add", RAM_LIMITS: "outputWords=1" });
  const after = await readyApp(t, { RAM_N: "10", RAM_D: "2", RAM_OPS: "add,sub", RAM_LIMITS: "outputWords=2" });
  for (const [ask, advice] of [
    [({ get }) => get("/op/add?x=10&y=1"), "raise the service's RAM_D"],
    [({ get }) => get("/op/sub?x=1&y=1"), "add it to the service's RAM_OPS"],
    [({ post }) => post("/run", { source: LOOP, N: 100 }), "raise outputWords in the service's RAM_LIMITS"],
  ]) {
    t.match((await ask(before)).body.detail, advice);
    t.equal((await ask(after)).status, 200);
  }
  for (const [route, body, advice, change] of [
    [
      "/run",
      { source: LOOP, N: 100, maxInstructions: 9 },
      "Raise the field maxInstructions.",
      { maxInstructions: 1e6 },
    ],
    ["/eval", { expr: "x", operands: { x: 100 } }, "raise the field d", { d: 3 }],
  ]) {
    t.match((await after.post(route, body)).body.detail, advice);
    t.equal((await after.post(route, { ...body, ...change })).status, 200);
  }
  const saved = (text) => after.post("/run", Buffer.from(text, "latin1"));
  t.strictSame((await saved('{"source": "output(1); // café"}')).body.output, ["1"], "a comment in Latin-1");
  t.match((await saved('{"source": "", "input": ["1\u00a0000"]}')).body.detail, "Save it as UTF-8");
});

t.test("the command names its flags", async (t) => {
  const cwd = t.testdir({ "loop.js": LOOP, "wide.js": WIDE, "graph.txt": "2,3\n" });
  const command = (line, input = "") => cstpp(line.split(" "), { cwd, input, env: { RAM_N: "100" } });
  const cases = [
    ["run loop.js --max-instructions 9", /Raise --max-instructions\./, "--max-instructions 1e6"],
    [
      "run loop.js --limits maxInstructions=9",
      "Raise --max-instructions, and with it --limits maxInstructions=<value>",
      "--max-instructions 1e6 --limits maxInstructions=1e6",
    ],
    ["run wide.js 100", "Raise --n or --c, or set --d to 4 or more", "--d 4"],
    ["run loop.js --c 0", "--c must be from 1", "--c 16"],
    ["op add 100 1 --d 1", "raise --d", "--d 2"],
  ];
  const follow = async ([line, advice, change]) => {
    t.match((await command(line)).stderr, advice);
    t.equal((await command(`${line} ${change}`)).code, 0, change);
  };
  await Promise.all(thinned(cases).map(follow));
  t.match(await command("run wide.js graph.txt"), { code: 2, stderr: /cstpp run wide.js < graph.txt$/m });
  t.match(await command("run wide.js", "2,3\n"), {
    code: 0,
    stdout: /^1\n$/,
    stderr: /Warning, line 1: .*read 1 of 2/,
  });
});
