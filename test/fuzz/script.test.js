import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { execute, LimitExceeded, RunFailure } from "#src/language/execute.js";
import { compileExpression } from "#src/language/expression.js";
import { SourceError } from "#src/machine/source-error.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { evaluateExpression, evaluateScript } from "../support/evaluator.js";
import { fuzzOptions } from "../support/fuzz.js";
import { ask, load, sampleOperands } from "../support/operations.js";
import { randomExpression, randomScript } from "../support/random-sources.js";
import { outcome } from "../support/scripts.js";
import { sweep } from "../support/sweep.js";

const anyN = fc.constantFrom(2, 3, 10, 1000);
/** Sources that compile to long programs are skipped, to keep the runs brief. */
const isTooLarge = (error) => error instanceof LimitExceeded && error.limitName === "programInstructions";
const limits = { programInstructions: 100_000 };

function unlessTooLarge(action) {
  try {
    return action();
  } catch (error) {
    fc.pre(!isTooLarge(error));
    throw error;
  }
}

t.test("random expressions agree with BigInt", async (t) => {
  const statuses = new Set();
  const settings = fc.record({
    d: fc.constantFrom(1, 2),
    form: fc.constantFrom("procedure", "expression"),
    root: fc.constantFrom(1, 1, 2),
  });
  // The domain of gcd follows the root.
  const expressions = randomExpression(CATALOGUE.filter(({ name }) => name !== "gcd"));
  const property = fc.property(expressions, settings, anyN, (source, settings, N) => {
    const image = unlessTooLarge(() => compileExpression(source, { ...settings, limits }));
    const [{ operands: names }] = image.procedures;
    const machine = load(image, N);
    for (const operands of sampleOperands(machine, names.length, 25)) {
      if (operands.some((operand) => operand < 0n)) continue;
      const byName = Object.fromEntries(names.map((name, at) => [name, operands[at]]));
      const expected = evaluateExpression(source, byName, { N, d: settings.d });
      assert.equal(ask(machine, "expression", ...operands), expected, `at ${operands}`);
      statuses.add(typeof expected === "string" ? expected : "ok");
    }
  });
  fc.assert(property, fuzzOptions(sweep(15, 80)));
  t.strictSame([...statuses].sort(), ["ok", "overflow", "undefined"]);
});

t.test("random scripts agree with BigInt, also on how they fail", async (t) => {
  const endings = new Set();
  const request = fc.record({
    source: randomScript,
    N: anyN,
    c: fc.constantFrom(16, 16, 16, 3, 100),
    d: fc.constantFrom(undefined, undefined, undefined, 1, 3),
    input: fc.array(fc.nat(9), { minLength: 4, maxLength: 40, size: "max" }),
  });
  const property = fc.property(fc.noShrink(request), (request) => {
    const expected = evaluateScript(request);
    assert.deepEqual(
      unlessTooLarge(() => outcome({ ...request, limits })),
      expected,
    );
    endings.add(expected.code ?? "ok");
  });
  fc.assert(property, fuzzOptions(sweep(25, 70)));
  for (const ending of ["ok", "register_bound", "undefined"]) t.ok(endings.has(ending), ending);
});

t.test("damaged text is accepted, or refused with a cause", async (t) => {
  const pieces =
    'let const var function return if else for while do break x A N f read output sqrt polyinv "isolated" 0 1 1.5 1e9999 0x 010 9n ( ) [ ] { } ; , . = += ++ => ? : ^ - ! ** ... ` / /* \\ # @ \n \0 é \ud800 class import new';
  const piece = fc.constantFrom(...pieces.split(" "));
  const valid =
    'const A = [ ] ; function f ( x ) { "isolated" ; A [ x ] ++ ; return x + 1 } for ( let x = 0 ; x != 2 ; x ++ ) output ( f ( x ) )';
  const damaged = (text) =>
    fc.tuple(fc.nat(), fc.nat(2), fc.array(piece, { maxLength: 2 })).map(([at, count, added]) => {
      const tokens = text.split(" ");
      return tokens.toSpliced(at % tokens.length, count, ...added).join(" ");
    });
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.array(piece).map((tokens) => tokens.join(" ")),
    damaged(valid),
    damaged("x ? ! ( x + 1 ) : pred ( x )"),
  );
  const seen = new Set();
  const attempt = (source, action) => {
    try {
      action();
      seen.add("accepted");
    } catch (error) {
      if (![SourceError, LimitExceeded, RunFailure].some((kind) => error instanceof kind)) throw error;
      if (error instanceof SourceError)
        assert.ok(error.line >= 1 && error.column >= 1 && error.column <= source.length + 1);
      seen.add(error.name);
    }
  };
  const property = fc.property(texts, (source) => {
    attempt(source, () => compileExpression(source, { d: 1 }));
    attempt(source, () => execute({ language: "script", source, N: 5, maxInstructions: 10_000 }));
  });
  fc.assert(property, { ...fuzzOptions(sweep(300, 1500)), examples: [["1e9999"]] });
  for (const kind of ["accepted", "SourceError", "LimitExceeded"]) t.ok(seen.has(kind), kind);
});
