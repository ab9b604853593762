import { readFileSync } from "node:fs";
import t from "tap";
import { compose, run } from "#src/index.js";
import { runPrepared } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { printListing } from "#src/machine/listing.js";
import { finish } from "#src/machine/run.js";
import { compileOperations } from "#src/operations/compile.js";
import { mult } from "#src/operations/library/arithmetic.js";
import { interpretListing, replay } from "../support/direct-listing.js";
import { outcome } from "../support/scripts.js";
import { Seeded } from "../support/seeded.js";
import { sweep, thinned } from "../support/sweep.js";

const example = (file) => readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
const print = (code) => code.map((instruction) => instruction.join(" ")).join("\n");

/** Small numbers, so that pointers often reach the registers that are named. */
function randomListing(random, length = 24) {
  const register = () => random.index(5);
  const target = (at) =>
    random.index(4) === 0 ? random.index(length + 1) : Math.min(length, at + 1 + random.index(3));
  const operation = () => [
    random.pick(["Add", "Sub", "Mult", "Mult", "Div", "Mod", "Pred", "Lt", "Eq", "Sqrt", "Xor"]),
  ];
  const kinds = [
    ...["Move", "Move", "Store", "Load", "Input"].map((name) => () => [name, register(), register()]),
    ...["Output", "Output", "Output", "Input", "GetN"].map((name) => () => [name, register()]),
    ...[operation, operation, operation, operation],
    () => ["Cst", register(), random.pick([1, 2, 3, 7, 31])],
    (at) => ["Jzero", register(), target(at), target(at)],
    (at) => (at > 15 ? ["Halt"] : ["Jzero", 0, at + 1, at + 1]),
  ];
  return Array.from({ length }, (_, at) => (at < 5 ? ["Input", at] : at === 5 ? ["Mult"] : random.pick(kinds)(at)));
}

t.test("random listings agree with a direct interpreter, in outputs, counts and failures", async (t) => {
  const random = new Seeded("RAM(OP)");
  const endings = new Set();
  for (let round = 0; round < sweep(6, 150); round++) {
    const code = randomListing(random);
    const { d, root, power = 1 } = [{}, {}, { d: 2 }, { root: 2 }, { power: 2 }, { d: 2, root: 2 }][round % 6];
    const prepared = prepare({ source: print(code), d, root, power });
    for (const N of [2, 5, 40]) {
      const input = Array.from({ length: 30 }, () => 1 + random.index(5));
      const words = BigInt(16 * N ** power);
      const storable = d && N ** d > words ? BigInt(N ** d) : words;
      const expected = interpretListing(code, { N, input, words, storable, budget: 300 });
      if (expected.code === "budget_exceeded") continue;
      endings.add(expected.code ?? "ok");
      const attempt = () => finish(runPrepared(prepared, { N, input }));
      if (expected.code) {
        t.throws(attempt, { code: expected.code, line: expected.at + 1, output: expected.output }, print(code));
      } else {
        const { output, instructions, lag } = attempt();
        t.strictSame({ output, count: instructions.source }, expected, print(code));
        t.ok(instructions.source <= instructions.own && instructions.own <= lag * instructions.source);
      }
    }
  }
  t.ok(endings.has("ok") && endings.size > 1);
});

t.test("the simulation only adds, keeps in step, and can be repeated on another RAM", async (t) => {
  const source = example("euclid.ram");
  const { starts, lag } = prepare({ source }).lockStep;
  for (const N of [2, 101]) {
    const answer = run(source, { N, input: [30, 18], program: true });
    const stretches = [0];
    const visit = (at) => (starts.includes(at) ? stretches.push(1) : stretches[stretches.length - 1]++);
    t.strictSame(replay(answer, N, visit), { output: ["6"], count: answer.instructions.total });
    t.strictSame([stretches.shift(), stretches.length], [answer.instructions.setup, answer.instructions.source]);
    t.ok(Math.max(...stretches) <= lag && Math.max(...stretches) > lag / 2);
    t.equal(answer.lag, lag);
    t.notOk(answer.program.code.some(([name]) => name === "Div" || name === "Mod"));
  }
  t.equal(run("Cst 0 2\nPred\nJzero 0 3 1").lag, 5, "Pred is a Load, a look-up of three and a Store");
});

t.test("a listing of the RAM's own instructions runs as it stands", async (t) => {
  const counts = { own: 4, setup: 0, total: 4, source: 4 };
  t.match(run("GetN 0\nCst 1 7\nAdd\nOutput 0", { N: 9 }), { output: ["16"], instructions: counts, lag: 1 });
  const reduced = run("GetN 0\nCst 1 7\nDiv\nOutput 0", { N: 1e12, root: 2, program: true });
  t.match(reduced, { output: ["142857142857"], instructions: counts, program: { primitives: ["Add", "Div", "Mod"] } });
  t.throws(() => run("Cst 0 1\nMod", { root: 2 }), { code: "undefined", message: /line 2.*division by zero/ });
});

t.test("registers are named up to 255 at any N, and beyond that below c * N", async (t) => {
  const source = (register) => `Cst ${register} 5\nMove 0 ${register}\nPred\nOutput 0`;
  t.strictSame(run(source(255), { N: 2 }).output, ["4"]);
  t.strictSame(run(source(1599), { N: 100 }).output, ["4"]);
  for (const register of [1600, 2 ** 53 - 1]) {
    t.match(outcome({ language: "listing", source: source(register) }), {
      code: "register_bound",
      value: `${register}`,
    });
  }
});

t.test("with d, registers are wide", async (t) => {
  const source = "GetN 0\nMove 1 0\nMult\nMult\nCst 2 9\nStore 2 0\nMove 0 9\nCst 1 97\nMod\nOutput 0\nOutput 9";
  const expected = { output: [`${1e9 % 97}`], code: "register_bound", line: 11, value: "1000000000" };
  t.strictSame(outcome({ language: "listing", source, N: 1000, d: 4 }), expected);
  t.match(outcome({ language: "listing", source, N: 1000, d: 3 }), { code: "register_bound", line: 4 });
});

t.test("every printed listing reads back", async (t) => {
  const product = printListing(compileOperations([mult], { d: 1, root: 3 }), "mult");
  for (const root of [1, 3]) t.strictSame(run(product, { N: 100, root, input: [12, 34] }).output, ["0", "4", "8"]);
  const large = run(
    "; Every value and address stays below 1 N + 900000.\nCst 0 400000\nMove 1 0\nAdd\nPred\nOutput 0",
    { N: 2 },
  );
  t.strictSame(large.output, ["799999"]);
  t.ok(large.lag < 10, "a large stated bound keeps a word a word");
  const cases = [
    [{ source: "const A = []; A[read()] = 7; output(A[3] * read() - 1)", c: 2 }, [3, 2], [200, 2]],
    [{ source: "const A = []; A[read()] = 7; output(A[readAt(1)] * N / 9)", root: 3 }, [3], [1600]],
    [{ source: "let x = read(); output(x + N)", power: 2 }, [9000], [160_000]],
    [{ source: example("euclid.ram") }, [12, 18], [1600, 1]],
  ];
  for (const [request, input, tooLarge] of thinned(cases, 3)) {
    const { image } = prepare(request);
    const listing = printListing(image, image.procedures[0]);
    const { output, instructions } = run(request.source, { ...request, N: 100, input });
    for (const root of new Set([1, request.root ?? 1])) {
      t.match(run(listing, { N: 100, root, input }), { output, instructions: { source: instructions.total } });
      t.throws(() => run(listing, { N: 100, root, input: tooLarge }), { code: "register_bound" }, "with its checks");
    }
  }
});

t.test("scripts and listings may use constructed operations", async (t) => {
  const ops = [compose("mulAdd", "x * y + z")];
  const options = { N: 100, input: [6, 7, 8], ops };
  t.strictSame(run("output(mulAdd(read(), read(), read()))", options).output, ["50"]);
  t.match(run("Input 0\nInput 1\nInput 2\nMULADD\nOutput 0", options), { output: ["50"], instructions: { source: 5 } });
  t.throws(() => run("Halt\nMulAdd"), { code: "syntax_error", message: /"MulAdd" is not an instruction/ });
  for (const name of ["sqrt", "load", "SQRT"]) {
    t.throws(() => run("Halt", { ops: [compose(name, "x")] }), { code: "invalid_request", message: /named unlike/ });
  }
});
