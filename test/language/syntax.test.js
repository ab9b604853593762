import t from "tap";
import { compileExpression } from "#src/language/expression.js";
import { compileScript } from "../support/scripts.js";

/** Each case is [source, "line:column", message]. */
function refuses(t, compile, cases) {
  for (const [source, place, message] of cases) {
    const [line, column] = place.split(":").map(Number);
    t.throws(() => compile(source, { d: 1 }), { name: "SourceError", line, column, message }, source);
  }
}

t.test("what is wrong in an expression, and where", async (t) => {
  refuses(t, compileExpression, [
    ["", "1:1", /empty/],
    ["x +", "1:4", /ends too early/],
    ["x +\r\n  y y", "2:5", /^Unexpected token\.$/],
    ["\uFEFFx ^ 2", "1:1", /\^ is outside .* \*\* .* xor/],
    ["1 + -x", "1:5", /no negative numbers/],
    ["~x", "1:1", /not\(x\)/],
    ["x >>> 1", "1:1", /Write >>\./],
    ["x ?? 1", "1:1", /\?\? is outside/],
    ...["1.5", "1.0", ".5", "1e-3", "1.23457E+19"].map((text) => [text, "1:1", /fraction/]),
    ["010", "1:1", /Invalid number/],
    ["'5'", "1:1", /A string is outside/],
    ["null", "1:1", /not a number/],
    ["x; y", "1:4", /one expression/],
    ["let x", "1:1", /not a statement/],
    ["x = 1", "1:1", /An assignment expression is outside/],
    ["A[0]", "1:1", /A member expression is outside/],
    ["Math.sqrt(x)", "1:1", /Calling Math.sqrt/],
    ["constructor(x)", "1:1", /no function constructor/],
    ["read()", "1:1", /no function read/],
    ["1 + sqrt(x, y)", "1:5", /sqrt takes 1 argument, not 2/],
    ["sqrt(...x)", "1:6", /spread/],
    ["polyinv(x)", "1:1", /at least one coefficient/],
    ["polyinv(x, 1, y)", "1:15", /must be a literal/],
  ]);
});

t.test("what is wrong in a script, and where", async (t) => {
  refuses(t, compileScript, [
    ["var x = 1", "1:1", /let or const/],
    ["x = 1", "1:1", /x is not declared/],
    ["{ let x }\noutput(x)", "2:8", /x is not declared/],
    ["let x; let x", "1:12", /already been declared/],
    ["const x = 1; x++", "1:14", /x is a constant/],
    ["N = 5", "1:1", /N is a constant/],
    ["let x = x + 1", "1:9", /before its declaration/],
    ["f();\nlet x;\nfunction f() { x++ }", "3:16", /before its declaration on line 2/],
    ["let x; x ^= 1", "1:8", /\^= is outside .* xor/],
    ["let x; x ??= 1", "1:8", /\?\?= is outside/],
    ["let x; x[0] = 1", "1:8", /x is not an array/],
    ["let x; x(1)", "1:8", /not as a function/],
    ["let A = []; A = 1", "1:13", /A is an array/],
    ["const A = []; output(A)", "1:22", /A is an array/],
    ["const A = []; output(A.length)", "1:22", /A property is outside/],
    ["const A = []; A[0][1] = 2", "1:15", /two indexes/],
    ["const A = [1, 2]", "1:11", /const A = \[\]/],
    ["let [x] = 1", "1:5", /array pattern is outside/],
    ["const A = []; for (const x of A);", "1:15", /for of statement is outside/],
    ["if (0) switch (1) {}", "1:8", /switch statement is outside/],
    ["a: while (1) break a", "1:1", /labeled statement/],
    ["break", "1:1", /Unsyntactic break/],
    ["return", "1:1", /outside of function/],
    ['"isolated"; output(1)', "1:1", /first statement of a function/],
    ["function f() {} output(f)", "1:24", /can only be called/],
    ["function f(x) {} f()", "1:18", /f takes 1 argument, not 0/],
    ["function f(x = 1) {}", "1:12", /outside/],
    ["function* f() {}", "1:1", /generator/],
    ["function f() { function g() {} }", "1:16", /top level/],
    ["function f() { return f() }", "1:23", /Recursion .* f calls f/],
    ["function f() { g() }\nfunction g() { f() }\nf()", "2:16", /f calls g calls f/],
    ["const f = () => 1", "1:11", /arrow function expression is outside/],
    ["output(1, 2)", "1:1", /takes 1 argument/],
    ["console.log(1)", "1:1", /Calling console.log/],
    ["import 'fs'", "1:1", /import declaration is outside/],
  ]);
});
