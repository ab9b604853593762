import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Radix } from "#src/machine/digits.js";
import { fuzzOptions } from "../support/fuzz.js";

t.test("digits and numbers convert both ways, at every group boundary", async () => {
  // 94906265 and 208063 are the last bases whose square and cube a double holds.
  const edges = fc.constantFrom(2, 3, 10, 208063, 208064, 2 ** 16, 94906265, 94906266, 2 ** 40, 2 ** 53 - 1);
  const cases = fc.oneof(edges, fc.integer({ min: 2, max: 2 ** 40 })).chain((N) => {
    const digit = fc.oneof(fc.constantFrom(0, N - 1), fc.integer({ min: 0, max: N - 1 }));
    return fc.tuple(fc.constant(N), fc.array(digit, { maxLength: 120, size: "max" }));
  });
  const converts = fc.property(cases, ([N, digits]) => {
    const value = digits.reduce((sum, digit) => sum * BigInt(N) + BigInt(digit), 0n);
    const padded = [1, ...digits, 1];
    const written = padded.map(() => 1);
    new Radix(N).write(value, written, 1, 1 + digits.length);
    assert.deepEqual(written, padded);
    assert.equal(new Radix(N).read(padded, 1, 1 + digits.length), value);
  });
  fc.assert(converts, fuzzOptions(1000));
});

t.test("a word that is not a digit is refused", async (t) => {
  t.throws(() => new Radix(10).read([1, 10], 0, 2), /10 is not a digit in base 10/);
});
