import t from "tap";
import { cellsNeeded, registerLimit } from "#src/machine/image.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { load, named, registerOf } from "../support/operations.js";
import { sweep, thinned } from "../support/sweep.js";

const image = compileOperations(CATALOGUE, { d: 4 });

t.test("the bounds at d = 4 do not rise", async (t) => {
  const most = {
    add: 53,
    sub: 73,
    mult: 384,
    div: 837,
    mod: 923,
    pow: 584,
    log2: 109,
    xor: 895,
    sqrt: 1722,
    fib: 48,
    fibinv: 212,
  };
  for (const { name, bound } of image.procedures) if (name in most) t.ok(bound <= most[name], `${name}: ${bound}`);
});

t.test("nor do the preprocessing and its memory at N = 2^20", async (t) => {
  const N = 2 ** 20;
  const { instructions, tables } = load(image, N).report();
  t.ok(instructions <= 530 * N, `${instructions / N} N instructions`);
  const cells = tables.reduce((total, table) => total + table.cells, 0);
  t.ok(cells <= 76 * N, `${cells / N} N cells`);
  t.ok(registerLimit(image.registers, N) <= 80 * N);
});

t.test("instructions divided by N do not grow from N = 2^12 to 2^18", async (t) => {
  const perN = thinned([12, 13, 14, 15, 16, 17, 18], 3).map(
    (bits) => load(image, 2 ** bits).report().instructions / 2 ** bits,
  );
  t.strictSame(
    perN,
    perN.toSorted((a, b) => b - a),
  );
});

t.test("the register bound covers the footprint far beyond what memory holds", async (t) => {
  const unbounded = { ...image, registers: { perN: Infinity, fixed: 0 } };
  const short = [];
  for (let N = 2; N < 2 ** 44; N = Math.ceil(N * 1.07)) {
    // cellsNeeded rounds B up by as much as 2 more than the RAM does.
    const lower = Math.max(2, Math.floor(Math.sqrt(N)) - 2) ** 2;
    if (cellsNeeded(unbounded, lower) > registerLimit(image.registers, N)) short.push(N);
  }
  t.strictSame(short, []);
});

t.test("B is the least even number from the least base on whose square reaches N", async (t) => {
  const small = compileOperations(named("mult"), { d: 1 });
  const found = [];
  const wanted = [];
  for (let N = 2; N <= sweep(40, 150); N++) {
    found.push(registerOf(load(small, N), "B"));
    wanted.push(Math.max(small.footprint.leastBase, 2 * Math.ceil(Math.sqrt(N) / 2)));
  }
  t.strictSame(found, wanted);
});

t.test("only the tables that are needed are built, each once", async (t) => {
  const tablesOf = (operations) => compileOperations(operations, { d: 4 }).preprocessing.map(({ name }) => name);
  t.strictSame(tablesOf(named("pred")), ["START", "PRED_N"]);
  const all = image.preprocessing.map(({ name }) => name);
  t.equal(new Set(all).size, all.length);
  t.strictSame(image.preprocessing.find(({ name }) => name === "FAREY").usedBy, ["gcd"]);
  t.ok(image.preprocessing.find(({ name }) => name === "PRODUCT").usedBy.includes("sqrt"));
});
