import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { ByteWriter, Literal } from "#src/server/fast-path/byte-writer.js";
import { Decimal } from "#src/server/fast-path/decimal.js";
import { fuzzOptions } from "../support/fuzz.js";

function parse(decimal, text, ...place) {
  const out = new ByteWriter();
  out.ascii(`9${text}9`);
  return decimal.parse(out.bytes, 1, out.length - 1, ...place);
}

t.test("decimal text and digits convert both ways as BigInt says, and one digit fewer does not hold them", async () => {
  // The length of a group falls just past each 2^53 / 10^k.
  const steps = [9, 8, 7, 6, 5, 4].flatMap((k) => [0, 1].map((more) => Math.floor(2 ** 53 / 10 ** k) + more));
  const bases = fc.oneof(fc.constantFrom(2, 3, 10, 2 ** 16, 2 ** 40, ...steps), fc.integer({ min: 2, max: 2 ** 40 }));
  const cases = bases.chain((N) => {
    const digit = fc.oneof(fc.constantFrom(0, N - 1), fc.integer({ min: 0, max: N - 1 }));
    return fc.tuple(fc.constant(N), fc.array(digit, { minLength: 1, maxLength: 120, size: "max" }));
  });
  const converts = fc.property(cases, ([N, digits]) => {
    const text = String(digits.reduce((sum, digit) => sum * BigInt(N) + BigInt(digit), 0n));
    const [decimal, out, end] = [new Decimal(N), new ByteWriter(), 1 + digits.length];
    const written = new Float64Array(end + 1).fill(1);
    assert.ok(parse(decimal, text, written, 1, end));
    assert.deepEqual([...written], [1, ...digits, 1]);
    decimal.print(written, 1, end, out);
    assert.equal(out.asciiText, text);
    assert.equal(parse(decimal, text, written, 2, end), digits[0] === 0);
    assert.equal(parse(decimal, String(BigInt(N) ** BigInt(digits.length)), written, 1, end), false);
  });
  fc.assert(converts, fuzzOptions(1000));
});

t.test("only a number as it would be printed is taken", async (t) => {
  for (const text of ["", "00", "01", " 1", "1 ", "-1", "1e3", "1/", "1:", "\u0661", "\u0131"]) {
    t.notOk(parse(new Decimal(100), text, new Float64Array(4), 0, 4), JSON.stringify(text));
  }
});

t.test("a word that is not a digit is not printed", async (t) => {
  t.throws(() => new Decimal(10).print(Float64Array.of(1, 10), 0, 2, new ByteWriter()), /10 is not a digit in base 10/);
});

t.test("a writer keeps all that it is given as it grows", async (t) => {
  const out = new ByteWriter();
  for (let round = 0; round < 500; round++) {
    out.text("é€😀");
    out.ascii("a");
    out.literal(new Literal("bc"));
    out.natural(2 ** 31 - 1);
    out.natural(7, 3);
  }
  t.equal(out.snapshot().toString(), "é€😀abc2147483647007".repeat(500));
});
