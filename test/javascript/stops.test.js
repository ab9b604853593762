/** What does not give Node's answer must name its line and its cause. */
import t from "tap";
import { run } from "#src/index.js";
import { inNode, onRam } from "../support/javascript.js";

/** The line that is at fault is the second, and the output of the first is kept. */
function stops(t, code, cases) {
  for (const [statement, message] of cases) {
    const source = `console.log(1); const A = [2], zero = A[0] - 2;\n${statement}\nconsole.log(2);`;
    t.throws(() => onRam(source), { code, line: 2, output: ["1"], message }, statement);
    if (code === "thrown") t.ok(inNode(source).thrown, "and Node throws");
  }
}

t.test("a value that the RAM does not have", async (t) => {
  stops(t, "not_an_integer", [
    ["console.log(7 / A[0]);", /7 \/ A\[0\] is a fraction/],
    ["let x = 0; x = Math.sqrt(A[0]);", /fraction/],
    ["const half = 1 / A[0]; A.push(half);", /1 \/ A\[0\] is a fraction/],
    ["A[1 / 2];", /fraction/],
    ["console.log(0.5);", /fraction/],
    ["2 ** (zero - 1);", /fraction/],
    ["A[1] + 1;", /NaN/],
    ["Math.max(1, A[1]);", /NaN/],
    ["5 % zero;", /NaN/],
    ["Infinity - Infinity;", /NaN/],
    ["Math.sqrt(zero - 1);", /NaN/],
    ["1 / zero;", /divides by zero/],
    ["2 ** 53 + 1;", /past 2\^53/],
    ["-(3 ** 34);", /past 2\^53/],
    ["94906267 * 94906267;", /past 2\^53/],
    ["console.log(1e300);", /past 2\^53/],
    ["A[A[1]] = 1;", /not a natural number/],
    ["A[zero - 1] = 1; A[-1];", /after a write at a negative index/],
    ["const s = 'a'; A[1] + s === 'undefineda';", /NaN/],
    ["1 / 2 == '0.5';", /fraction/],
    ["new Boolean(false);", /Leave out new/],
    ["const [p, q] = [1, 2].map(() => new (class { #x; f(o) { o.#x; } })()); p.f(q);", /declared only once/],
    ["const [P, Q] = [1, 2].map(() => class {}); Q && new P() instanceof Q;", /declared only once/],
    ["zero ** -1;", /divides by zero/],
    ["Math.log10(10 ** 15 - 1) < 15;", /floating point/],
    ["[true, 1].sort();", /as strings/],
    ["const { PI } = Math;", /uses PI/],
    ["A instanceof (() => 1);", /needs Array, or a class/],
    ["const [x, y = A.push(5, 6), z] = A;", /lengthens the array/],
    ["Array.from(new (class { *[Symbol.iterator]() { yield 1; } })());", /iterates over/],
    ["A + 1;", /for a number/],
    ["A == 2;", /converting/],
    ["({})[zero] = 1;", /use an array/],
    ["const s = 'abc'; s.length;", /labels only/],
    ["console.log(() => 1);", /function/],
    ["console.log(`${A}`, A.pop());", /later code may change/],
  ]);
});

t.test("what Node throws", async (t) => {
  stops(t, "thrown", [
    ["if (A.length) throw new RangeError('too ' + 'short');", /throws RangeError: too short$/],
    ["throw `no ${zero}`;", /no \$\{zero\}/],
    ["A[1].x;", /TypeError: Cannot read the property x of undefined/],
    ["const [x] = null;", /not iterable/],
    ["zero();", /not a function/],
    ["zero = 1;", /zero is a constant/],
    ["early(); let x = 1; function early() { return x; }", /ReferenceError: x/],
    ["switch (zero) { case 1: let x = 1; case 0: x; }", /ReferenceError: x/],
    ["new Array(zero - 1);", /Invalid array length/],
    ["[].reduce((x, y) => x + y);", /Reduce of empty array/],
    ["new (() => 1)();", /not a constructor/],
    ["const wrong = (n) => n; throw wrong(3);", /throws wrong\(3\)/],
    ["(class { #x; static f(o) { o.#x = 1; } }).f({});", /#x is private/],
    ["class P { #x; } class Q { #x; f(o) { o.#x; } } new Q().f(new P());", /#x is private/],
    ["new (class { y = this.#x; #x = 1; })();", /#x is read before/],
    ["class P { static f() { P = 1; } } P.f();", /P is a constant/],
  ]);
  for (const circular of ["const x = []; x.push(x);", "const x = {}; x.next = x;"])
    t.throws(() => onRam(`${circular} console.log(x);`), { code: "thrown", message: /circular/ });
});

t.test("limits", async (t) => {
  const limited = (source, limits) => () => onRam(source, { limits });
  t.throws(() => onRam("\nfor (;;);", { maxInstructions: 1e6 }), { code: "budget_exceeded", line: 2 });
  t.throws(() => onRam("read();"), { code: "input_exhausted", line: 1 });
  t.throws(() => onRam("sqrt(-1);"), { code: "undefined", line: 1 });
  t.throws(limited("const f = (n) => 1 + f(n); f(0);", { memoryCells: 1e6 }), { limitName: "memoryCells" });
  t.throws(limited("for (;;) console.log(1);", { outputWords: 50 }), { limitName: "outputWords" });
  t.throws(limited("a; ".repeat(20), { tokens: 30 }), { limitName: "tokens" });
  t.throws(limited(`let x = 1; ${"x = x * x % 7;".repeat(99)}`, { programInstructions: 5000 }), {
    limitName: "programInstructions",
  });
  for (const deep of [`${"[".repeat(300)}${"]".repeat(300)}`, `1${" + 1".repeat(20_000)}`])
    t.throws(limited(deep), { limitName: "nesting" });
  const doubling = Array.from({ length: 24 }, (_, k) => `const f${k + 1} = (x) => (x ? f${k}(x) : f${k}(1));`).join("");
  t.strictSame(
    onRam(`const f0 = (x) => x; ${doubling} console.log(f24(read()));`, { input: [-4] }).output,
    ["-4"],
    "inlining ends",
  );
});

t.test("what would be compiled wrongly is refused", async (t) => {
  const refusals = {
    "function f(x, g = () => x) { var x = 2; return g(); } f(1);": /repeats the parameter x/,
    "class P { set x(v) {} x = 5; }": /shares the name x/,
    "class P { static [Symbol.hasInstance]() {} }": /name is computed/,
    "typeof Math;": /Math as a value/,
    "length = 3; length + 1;": /undeclared name length/,
  };
  for (const [source, message] of Object.entries(refusals)) t.throws(() => onRam(source), { message }, source);
  const request = { call: "f", arguments: [{ length: 1, 0: 5 }] };
  t.throws(() => onRam("const f = (x) => Array.from(x);", request), { code: "not_an_integer" });
});

t.test("all that is unsupported is reported at once, with advice", async (t) => {
  const source = `function unused() { return new Set(); }
    function helper(n) { for (const key in n) {} }
    export function f(n) {
      const seen = new Map();
      const digits = n.toString();
      try { helper(Math.random()); } catch {}
      console.log("n is " + n, [...[n].keys()]);
      if (n) throw new Error(String(n));
      return "n is " + n + /x/;
    }
    class Unused extends Array {}
    total = 1;`;
  let problem;
  try {
    run(source, { call: "f", arguments: [1], N: 10 });
  } catch (error) {
    problem = error;
  }
  t.equal(problem.code, "syntax_error");
  const found = problem.facts.errors.map(({ line, detail }) => `${line} ${detail.split(" is outside")[0]}`);
  t.strictSame(
    [...new Set(found)],
    [
      "2 for...in",
      "4 Map",
      "5 The method toString",
      "6 try",
      "6 Math.random",
      "9 Building a string",
      "9 A regular expression",
      "11 Inheritance",
      "12 The undeclared name total",
    ],
  );
  t.ok(problem.facts.errors.every(({ detail }) => /JavaScript\. \w.+\.$/.test(detail)));
  t.match(problem.message, /^Line 2, column 26: for\.\.\.in .*\nLine 4, /);
});
