/** A JavaScript run as users meet it: its program and tape, its reruns, the examples, the command and the route. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";
import { run } from "#src/index.js";
import { readyApp } from "../support/app.js";
import { cstpp } from "../support/command.js";
import { agrees, onRam } from "../support/javascript.js";
import { randomNumbers } from "../support/same-algorithm.js";
import { sweep } from "../support/sweep.js";

const pathOf = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const read = (file) => readFileSync(pathOf(file), "utf8");
const MERGE_SORT = read("examples/merge-sort.js");
const sorting = (numbers, more) => ({ call: "mergeSort", arguments: [numbers], ...more });

/** The ten instructions as the paper defines them, with the register bound checked at each write. */
function replay({ code, registers }, N, input) {
  const bound = registers.perN * N + registers.fixed;
  const [R, output] = [new Float64Array(bound), []];
  const put = (address, value) => {
    if (!(address < bound && value < bound)) throw new Error(`${value} at ${address} passes ${bound}`);
    R[address] = value;
  };
  for (let at = 0, total = 1, taken = 0; ; total++) {
    const [name, i, j, k] = code[at++];
    if (name === "Halt") return { output, total, taken };
    if (name === "Jzero") at = R[i] === 0 ? j : k;
    else if (name === "Output") output.push(R[i]);
    else if (name === "Store") put(R[i], R[j]);
    else if (name === "Add") put(0, R[0] + R[1]);
    else if (name === "Load") put(i, R[R[j]]);
    else put(i, name === "Input" ? input[taken++] : { Cst: j, Move: R[j], GetN: N }[name]);
  }
}

t.test("one program serves every N and every value, and another RAM repeats the run", async (t) => {
  const requests = [sorting([5, -2, 9, 1], { N: 2 }), sorting([], { N: 50 }), sorting([7, 2 ** 53, -1e12], { N: 9 })];
  const programs = requests.map((request) => {
    const { program, tape, instructions } = agrees(t, MERGE_SORT, { ...request, program: true });
    const expected = { output: tape.output, total: instructions.total, taken: tape.input.length };
    t.strictSame(replay(program, request.N, tape.input), expected);
    return JSON.stringify(program);
  });
  t.equal(programs[0], programs[1]);
});

t.test("a run that outgrows its room is repeated, and says so", async (t) => {
  const reasons = (source, request) => agrees(t, source, { N: 10, ...request }).warnings.filter(({ about }) => !about);
  t.strictSame(reasons("let x = read();\nconsole.log(x < Number.MAX_SAFE_INTEGER, x - 1);", { input: [-400] }), []);
  t.match(reasons("console.log(1);\nconsole.log(read() * 1000);", { input: [-7] }), [
    { line: 2, detail: /wide values/ },
  ]);
  t.match(reasons(MERGE_SORT, sorting([1e9])), [{ line: 1, detail: /^An argument passed/ }]);
  t.match(reasons("const A = [];\nfor (let i = 0; i < 200; i++) A.push(i, i, i);\nconsole.log(A.length);"), [
    { line: 2, detail: /with c = / },
  ]);
  t.match(reasons("let list;\nfor (let i = 0; i < 200; i++) list = [list, Array(250), Array(250)];"), [
    { line: 2, detail: /heap/ },
  ]);
  t.strictSame(
    onRam("console.log(N - 5);", { N: 2 ** 17, limits: { memoryCells: 2 ** 23 } }).output,
    ["131067"],
    "a smaller c fits",
  );
});

t.test("wide values, of which test/slow has the whole sweep", async (t) => {
  const pairs = "[[2 ** 31, -3], [-(2 ** 40) - 1, 1e9 + 7], [259, -258], [5 - 2 ** 53, 5]]";
  agrees(
    t,
    `for (const [x, y] of ${pairs}) console.log(x - y, x % y, Math.floor(x / y), x < y, x === y, x ^ y, y * 3);`,
    { N: 2, c: 1 },
  );
});

t.test("arguments and results of every kind", async (t) => {
  const tree = { key: -1, children: [{ key: 2, children: [] }, null], open: true };
  agrees(t, "export default function same(...all) { all[0].key--; return all; }", {
    call: "same",
    arguments: [tree, [[], [1]], false],
  });
  t.hasStrict(onRam("module.exports = { least: (A) => Math.min(...A) };", { call: "least", arguments: [[]] }), {
    result: null,
    resultText: "Infinity",
  });
  const refuses = (options, expected) => t.throws(() => run(MERGE_SORT, { N: 10, ...options }), expected);
  refuses({ call: "sort" }, { code: "invalid_request", message: /one of mergeSort, merge\./ });
  refuses(sorting([1, 0.5]), { code: "not_an_integer", message: /arguments\[0\]\[1\] = 0.5/ });
  refuses(sorting(["1"]), { code: "invalid_operand", message: /the string "1"/ });
  refuses({ arguments: [1] }, { code: "invalid_request", message: /option call/ });
});

t.test("the language is recognised, and what ran as a script still does", async (t) => {
  const languages = {
    "output(2 - 5); // console.log, export": ["script", "0"],
    "; output(2 - 5);": ["script", "0"],
    "; export\nCst 0 4\nOutput 0": ["listing", "4"],
    "console.log(2 - 5);": ["javascript", "-3"],
    "outer: for (;;) { console.log(2 - 5); break outer; }": ["javascript", "-3"],
    "export const x = output(2 - 5);": ["javascript", "-3"],
  };
  for (const [source, expected] of Object.entries(languages)) {
    const { language, output } = run(source, { N: 10 });
    t.strictSame([language, ...output], expected, source);
  }
});

t.test("the examples", async (t) => {
  const ends = randomNumbers(80, 30);
  const edges = Array.from({ length: 40 }, (_, at) => ends.slice(2 * at, 2 * at + 2));
  agrees(t, read("examples/depth-first-search.js"), { call: "search", arguments: [30, [[0, ends[0]], ...edges]] });
  agrees(t, read("examples/union-find.js"), { call: "countComponents", arguments: [30, edges] });
  const { delays, finalDelay, delayBound } = agrees(t, read("examples/join.js"), {
    call: "join",
    arguments: [edges, edges],
  });
  t.ok(delays.length > 10 && delayBound !== null && Math.max(finalDelay, ...delays.slice(1)) <= delayBound);
});

t.test("the command", async (t) => {
  const sort = (args, input) =>
    cstpp(["run", pathOf("examples/merge-sort.js"), "--call", "mergeSort", ...args], { input });
  const numbers = randomNumbers(sweep(100, 100_000), 1e6).map((number) => number - 5e5);
  const [typed, piped, wrong] = await Promise.all([
    sort(["[5, -2, 9, 1]"]),
    sort(sweep(["--n", "10"], []), JSON.stringify(numbers)),
    sort(["[5,", "1]"]),
  ]);
  t.equal(typed.stdout, "[-2,1,5,9]\n");
  for (const page of ["README.md", "docs/javascript.md"])
    t.ok(read(page).includes(typed.stdout + typed.stderr), `${page} shows it`);
  t.equal(piped.stdout, `${JSON.stringify(numbers.toSorted((x, y) => x - y))}\n`);
  t.match(wrong, { code: 2, stderr: /arguments\[0\] = "\[5," is not valid JSON.*in quotes/ });
});

t.test("POST /run", async (t) => {
  const { post } = await readyApp(t);
  const { body } = await post("/run", { source: MERGE_SORT, ...sorting([5, -2, 9, 1]) });
  t.hasStrict(body, { language: "javascript", result: [-2, 1, 5, 9] });
  const stopped = await post("/run", { source: "console.log('<b>');\nthrow new Error('<i>');" });
  t.has(stopped, { status: 422, body: { code: "thrown", line: 2, output: ["<b>"] } });
  t.has(await post("/run", { source: "console.log(1 / 3);" }), {
    status: 422,
    body: { code: "not_an_integer", line: 1 },
  });
});
