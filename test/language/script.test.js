import t from "tap";
import { runPrepared } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { evaluateScript } from "../support/evaluator.js";
import { outcome, run } from "../support/scripts.js";

const outputs = (source, settings) => run(source, settings).output.join(" ");

/** Compiles once, and checks a run at each N against the evaluator. */
function agrees(t, source, settings, sizes, inputFor) {
  const prepared = prepare({ language: "script", source, ...settings });
  for (const N of sizes) {
    const request = { N, input: inputFor(N) };
    const { value } = runPrepared(prepared, request, Infinity).next();
    t.strictSame({ output: value.output }, evaluateScript({ source, ...settings, ...request }), `N = ${N}`);
  }
}

t.test("words: every pair below c * N", async (t) => {
  const terms = "x < y, x <= y, x == y, x - y, x + y > N, N - x, x - 1, 3 < x, x + y - N < y, x * y % N, (x + y) / 2";
  const more = "(x + y + x + N) / 4, (3 * x + 1) % 2, y && x % y, x + y + y == N + x, x + 65536 - 65537, x < 70000";
  const body = `${terms}, ${more}`.split(", ").map((term) => `output(${term});`);
  const source = `while (read()) { const x = read(), y = read(); ${body.join("\n")} }`;
  for (const c of [2, 5]) {
    agrees(t, source, { c }, [2, 3, 10], (N) => [
      ...Array.from({ length: (c * N) ** 2 }, (_, at) => [1, at % (c * N), Math.floor(at / (c * N))]).flat(),
      0,
    ]);
  }
});

t.test("words and digits: there and back, for any c", async (t) => {
  const source = "while (read()) { const x = read(); output(sqrt(x * x)) }";
  for (const c of [1, 16, 65, 1000]) {
    agrees(t, source, { c }, [2, 3, 100, 4099].slice(0, c > 100 ? 3 : 4), (N) => [1, 0, 1, N - 1, 1, c * N - 1, 0]);
  }
});

t.test("the bound is exactly c * N, and a failure has its line and value", async (t) => {
  const uses = ["output(#)", "A[#] = 1", "A[#]", "A[0] = #", "let y = #", "f(#)"];
  for (const [N, c] of [
    [2, 16],
    [1000, 3],
  ]) {
    for (const term of ["x + 1", "(x + 1) * (x + 1) / (x + 1)"]) {
      for (const use of uses) {
        const source = `const A = [], x = read(); function f(p) {} output(1);\n${use.replace("#", term)}`;
        const prepared = prepare({ language: "script", source, c });
        const attempt = (x) => () => [...runPrepared(prepared, { N, input: [x] })];
        t.doesNotThrow(attempt(c * N - 2), source);
        t.throws(attempt(c * N - 1), {
          code: "register_bound",
          line: 2,
          value: new RegExp(`^${c * N}$`),
          output: ["1"],
        });
      }
    }
  }
  for (const value of [1600, 1601, 10 ** 5, 2 ** 53 - 1]) {
    const expected = { output: [], code: "register_bound", line: 2, value: `${value}` };
    t.strictSame(outcome({ source: "\nread()", input: [value] }), expected);
    t.strictSame(outcome({ source: `\nlet unused = ${value}` }), expected);
  }
  t.throws(() => run("output(N * N * 1e20)"), {
    value: `${10n ** 24n}`,
    message: /output 1000+ in output\(N \* N \* 1e20\)/,
  });
});

t.test("other failures", async (t) => {
  t.throws(() => run("read();\nread()", { input: [1] }), { code: "input_exhausted", line: 2 });
  t.throws(() => run("output(1 +\n 5 % read())", { input: [0] }), {
    code: "undefined",
    line: 2,
    message: /5 % read\(\)/,
  });
  t.throws(() => run("1 / 0"), { code: "undefined" });
  t.equal(outputs("output(0 && 1 / 0); output(N || log2(0))"), "0 100");
});

t.test("a starred operation overflows only past what fits", async (t) => {
  t.equal(outputs("output(31 ** 1); output(1 << 4); output(fact(4))", { N: 2 }), "31 16 24");
  t.equal(outputs("output(10 ** 4 % 7)", { N: 10 }), "4");
  t.throws(() => run("output(10 ** 5 % 7)", { N: 10 }), { code: "register_bound", message: /overflows.* N\^5/ });
  t.throws(() => run("output(10 ** 4 % 7)", { N: 10, d: 4 }), { message: /overflows.* N\^4/ });
  t.equal(outputs("output(12 ** 2)", { N: 10, d: 1 }), "144");
  t.throws(() => run("13 ** 2", { N: 10, d: 1 }), { message: /overflows.* c \* N = 160/ });
});

t.test("with d, stored values reach N^d, and indexes and outputs do not", async (t) => {
  const source =
    "const A = []; let x = read(); A[3] = x * x * x * x - read();\noutput(A[3] % 97); x = A[3];\noutput(x)";
  const attempt = (input) => outcome({ source, N: 100, d: 4, input });
  t.strictSame(attempt([100, 1]), { output: [`${99999999 % 97}`], code: "register_bound", line: 3, value: "99999999" });
  t.strictSame(attempt([100, 0]), { output: [], code: "register_bound", line: 1, value: "100000000" });
  t.equal(outputs("let x = 30; x++; output(x)", { N: 2, d: 1 }), "31", "c * N may be the larger");
});

t.test("||= and &&= agree with Node: the target is found once, and the value only if it is needed", async (t) => {
  const uses = ["x", "A[k++]"].flatMap((target) => ["||=", "&&="].map((operator) => `${target} ${operator} (k += 5)`));
  const cases = [0, 7].flatMap((old) =>
    uses.map((use) => `x = A[0] = ${old}; k = 0; output(${use}); output(x); output(A[0]); output(k);`),
  );
  const source = `let x, k; const A = []; ${cases.join("\n")}`;
  const wanted = [];
  new Function("output", source)((value) => wanted.push(value));
  for (const d of [undefined, 2]) t.equal(outputs(source, { d }), wanted.join(" "));
  t.equal(outputs("let x = read(), y = read(); x ||= read(); y ||= read(); output(x + y)", { input: [0, 2, 3] }), "5");
  t.throws(() => run("const x = 0; x ||= 1"), /x is a constant/);
});

t.test("statements mean what they do in JavaScript", async (t) => {
  const source = `
    let i = 5, k;
    const A = [];
    output(i++ + ++i); output(k--); output(k);
    A[k++] = k; A[k] += (k = 9); output(A[0] + A[1]);
    do { if (i === 6) continue; output(i) } while (--i > 4);
    for (i = 0, k = 3; ; i++, k--) { let i = 8; if (k < 2) break; else if (k == 2) output(i) }
    function gcd(x, y) { while (y) { const r = x % y; x = y; y = r } return x }
    function nothing() {}
    function square(x) { return x * x }
    output(gcd(gcd(1200, 900), 450)); output(nothing()); output(square(1000) / 999); output(i)`;
  t.equal(outputs(source), "12 0 0 10 7 5 8 150 0 1001 2");
});

t.test("an array is zero each time it is declared, also after its stamps come round", async (t) => {
  const source = `
    function visit(place) { const A = []; let sum = 0; for (let i = 0; i != 6; i++) sum += A[i]; A[place] = 1; return sum + A[place] }
    while (read()) { const B = []; output(visit(read()) + B[5]); B[5]++ }`;
  // c * N = 8 stamps. A cell is written and then left alone for every number of rounds up to 20.
  const places = Array.from({ length: 21 }, (_, gap) => [gap % 5, ...Array(gap).fill(5)]).flat();
  for (const d of [undefined, 2]) {
    const { output } = run(source, { N: 2, c: 4, d, input: [...places.flatMap((place) => [1, place]), 0] });
    t.strictSame(
      output,
      places.map(() => "1"),
    );
  }
});

t.test("an isolated function's writes are undone", async (t) => {
  const source = `
    const A = [];
    let counter = 1;
    function bump(B, i) { B[i] = (B[i] + 1) % 9; counter++; counter %= 5 }
    function inner(B, C) { "isolated"; bump(B, 1); bump(C, 1); B[read()] = 7; if (counter) return B[1] + C[1]; B[0] = 8 }
    function outer() {
      "isolated";
      const local = [];
      for (let i = 0; i != 30; i++) for (let j = 0; j != 30; j++) bump(A, j % 4);
      local[1] = 2;
      output(inner(A, local)); output(inner(A, A)); output(local[1]); output(A[1]);
      return A[0]
    }
    A[1] = 3;
    for (let round = 0; round != 2; round++) { output(outer()); A[0]++ }
    output(A[0]); output(A[1]); output(A[2]); output(A[16 * N - 1]); output(counter)`;
  for (const d of [undefined, 2]) agrees(t, source, { d }, [2, 10], (N) => [16 * N - 1, 1, 0, 2]);
  t.match(outputs(source, { input: [1599, 1, 0, 2] }), / 2 3 0 0 1$/);
});
