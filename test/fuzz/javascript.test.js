/** Whatever a source or an argument is, a run gives Node's answer or a stated problem, and never an internal error. */
import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { LimitExceeded, RunFailure } from "#src/language/execute.js";
import { SourceError } from "#src/machine/source-error.js";
import { readyApp } from "../support/app.js";
import { fuzzOptions } from "../support/fuzz.js";
import { inNode, onRam } from "../support/javascript.js";
import { sweep } from "../support/sweep.js";

const SMALL = { N: 10, maxInstructions: 2e7, limits: { programInstructions: 100_000, memoryCells: 1e6 } };

/** How the run ended. Node is asked only where the run has ended by itself, as a damaged loop may not. */
function endingOf(source, request) {
  let answer;
  try {
    answer = onRam(source, { ...SMALL, ...request });
  } catch (error) {
    if (![SourceError, LimitExceeded, RunFailure].some((kind) => error instanceof kind)) throw error;
    if (!(error instanceof LimitExceeded)) assert.ok(error.line >= 1, error.message);
    if (error.code === "thrown") {
      const { output, thrown } = inNode(source, { ...SMALL, ...request });
      assert.ok(thrown, error.message);
      assert.deepEqual(error.output, output.slice(0, error.output.length));
    }
    return error.code ?? error.name;
  }
  assert.deepEqual({ output: answer.output, result: answer.result }, inNode(source, { ...SMALL, ...request }));
  return "answer";
}

const VALID = [
  "const A = [ 3 , , - 1 ] ; let s = 0 ; for ( const x of A ) { s += x ?? 2 ; A [ s ] = A . pop ( ) } console.log ( A , s )",
  "function f ( n , g = ( ) => n ) { var m = n - 1 ; return n > 0 ? f ( m , g ) + g ( ) : 0 } console.log ( f ( 2 ) )",
  "class P { x = 1 ; get y ( ) { return this . x } m ( v ) { this . z = v ; return this } } console.log ( new P ( ) . m ( 2 ) , new P ( ) . y )",
  "let [ x , y = 2 , ... A ] = [ 1 ] , { length : n } = A ; [ x , y ] = [ y , x ] ; console.log ( x + 1 < y , typeof n , { x , A } )",
  "const A = [ ] ; s : for ( let n = 0 ; n < 3 ; n ++ ) switch ( n ) { case 0 : A . push ( ( ) => n ) ; continue s ; default : break s } console.log ( A . map ( ( f ) => f ( ) ) )",
  'let x = 7 , n = null ; const y = x / 2 ; do x -- ; while ( x > y && ! n ?. x ) ; console.log ( "x" , x , Math . floor ( y ) )',
];

/** A token is mostly replaced by one of its own family, so that much of what comes out still parses. */
const FAMILIES = [
  'x y n s m v f g A P this 0 1 2 3 7 null undefined true Infinity "" "x" [] ({}) (x=A) (()=>x) 0.5 1e300 Math Array',
  "+ - * / % < > <= === == != && || ?? , in instanceof = += ??=",
  "let const var",
  "pop push map length shift slice fill flat at z constructor toString floor abs",
  "break continue return throw",
  "( ) [ ] { } ; : ? . ?. ... => ++ -- ! typeof new get static async * # ` / \\ \n \0 \ud800 9n 010 try import",
].map((family) => family.split(" "));

function damage(tokens, [position, choice, way]) {
  const at = position % tokens.length;
  const family = (way > 1 && FAMILIES.find((each) => each.includes(tokens[at]))) || FAMILIES.flat();
  if (way === 0) return tokens.slice(0, at + 1);
  return way > 1 && family === FAMILIES.at(-1) ? tokens : tokens.with(at, family[choice % family.length]);
}

t.test("damaged sources", async (t) => {
  const changes = fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat(19))), { minLength: 2, maxLength: 4 });
  const endings = new Set();
  const property = fc.property(fc.constantFrom(...VALID), changes, (valid, changes) => {
    const source = changes.reduce(damage, valid.split(" ")).join(" ");
    try {
      endings.add(endingOf(source));
    } catch (error) {
      throw new Error(source, { cause: error });
    }
  });
  fc.assert(property, fuzzOptions(sweep(60, 600)));
  for (const ending of ["answer", "SourceError", "thrown", "not_an_integer"]) t.ok(endings.has(ending), ending);
});

t.test("arguments of odd shapes", async (t) => {
  const key = fc.constantFrom("a", "length", "0", "", "#a", "constructor", "__proto__");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 2, -1, true, false, null, -(2 ** 53 - 1)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
    ),
  }));
  const body = fc.constantFrom(
    "[y, x]",
    "[x?.a, x?.length, typeof x, x === y, !y]",
    "(x.a = y, x)",
    "[].concat(x, y).flat()",
    "Array.from(x)",
    "x[y] ?? x + y",
  );
  const endings = new Set();
  const property = fc.property(body, fc.array(value, { minLength: 1, maxLength: 3 }), (body, given) => {
    endings.add(endingOf(`const f = (x, y) => ${body};`, { call: "f", arguments: given }));
  });
  fc.assert(property, fuzzOptions(sweep(6, 80)));
  t.ok(endings.has("answer"));
});

const many = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join("");

/** Each has few instructions for the work that it takes. */
const LABORIOUS = {
  "a pass for each variable": `let v0 = 0${many(300, (k) => `, v${k + 1} = 0`)}; for (;;) { ${many(300, (k) => `v${k} = v${k + 1};`)} v300 = null; }`,
  functions: `[${many(3000, () => "() => 1,")}][read()]();`,
  strings: `console.log([${many(3000, (k) => `"s${k}",`)}][read()]);`,
  fields: `const o = {}; ${many(2000, (k) => `o["k${k}"] = 1;`)}`,
  "code that is passed over": `function f() { return; ${"1 + 1;".repeat(2000)} } ${"f();".repeat(2000)}`,
};

t.test("the limit on a program's length bounds the work of compiling it", async (t) => {
  for (const [name, source] of Object.entries(LABORIOUS))
    t.throws(() => onRam(source, SMALL), { limitName: "programInstructions", message: /counts too/ }, name);
  const table = `const T = [${many(1500, (k) => `[${k % 7}],`)}]; console.log(T[1499], T.length);`;
  t.equal(endingOf(table, { N: 100 }), "answer", "a long table of rows is no such source");
});

t.test("over HTTP", { skip: sweep("in the whole sweep only", false) }, async (t) => {
  const { post } = await readyApp(t, { RAM_LIMITS: "programInstructions=100000,outputWords=1000" });
  const run = async (source) => (await post("/run", { source, language: "javascript", N: 10 })).body;
  t.match(await run(LABORIOUS.functions), { limit: "programInstructions" });
  t.match(await run(`for (let i = 0; i < 200; i++) console.log("${"x".repeat(1000)}");`), { limit: "outputWords" });
  t.match(await run("process.exit(1);"), { code: "syntax_error" });
  t.match(await run("[].constructor.constructor;"), { code: "not_an_integer" });
  t.strictSame((await run("console.log(1 - 3);")).output, ["-2"], "the worker goes on");
});
