/** Each shortcut in reading a request must be invisible: the general way is its oracle. */
import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { ByteWriter } from "#src/server/fast-path/byte-writer.js";
import { PlainBatch } from "#src/server/fast-path/plain-batch.js";
import { readyApp } from "../support/app.js";
import { fuzzOptions } from "../support/fuzz.js";

/** The small app's N^d is 10^12. */
const digits = fc.oneof(fc.nat(3), fc.nat(), fc.constantFrom(10 ** 12 - 1, 10 ** 12, 10 ** 15 - 1)).map(String);
const quoted = (text) => `"${text}"`;
const operand = fc.oneof(digits, digits.map(quoted), fc.constantFrom("", "007", "9".repeat(41)).map(quoted));
const op = fc.constantFrom("mult", "mul", "multi", "div", "mod", "pred", "xor", "log2", "").map(quoted);
const space = fc.constantFrom("", "", "", " ", "\r\n\t ");

const queryTokens = fc
  .record({ op, x: operand, y: operand }, { requiredKeys: ["op", "x"] })
  .chain((query) => fc.shuffledSubarray(Object.entries(query), { minLength: Object.keys(query).length }))
  .map((members) => ["{", ...members.flatMap(([key, value]) => [",", quoted(key), ":", value]).slice(1), "}"]);

const plainTokens = fc
  .array(queryTokens, { minLength: 1, maxLength: 4 })
  .map((queries) => ["{", '"queries"', ":", "[", ...queries.flatMap((query) => [",", ...query]).slice(1), "]", "}"]);

const spaced = (tokens) =>
  fc.tuple(tokens, fc.array(space, { minLength: 7, maxLength: 7 })).map(([list, spaces]) => {
    return ["", ...list].map((token, at) => token + spaces[at % spaces.length]).join("");
  });

const STRAYS = [
  ...'{}[],:"\\ \v\0é',
  '"x"',
  '"y"',
  '"op"',
  '"o"',
  '"ox"',
  '"X"',
  "0",
  "01",
  "-1",
  "1.5",
  "1e3",
  "null",
];
const stray = fc.constantFrom(...STRAYS, "9007199254740993", '"1\\u0032"', '"x":1,', '"op":"add",');
const damagedTokens = fc
  .tuple(plainTokens, fc.nat(), fc.nat(2), fc.array(stray, { maxLength: 2 }))
  .map(([tokens, at, cut, strays]) => tokens.toSpliced(at % (tokens.length + 1), cut, ...strays));

t.test("a plain batch is read as the JSON parser reads it", async () => {
  const agree = fc.property(spaced(plainTokens), (text) => {
    const batch = PlainBatch.read(Buffer.from(text));
    const { queries } = JSON.parse(text);
    assert.equal(batch.length, queries.length);
    queries.forEach((query, at) => {
      const operands = Array.from({ length: batch.operandCount(at) }, (_, position) => {
        const out = new ByteWriter();
        batch.copyOperand(at, position, out);
        return out.asciiText;
      });
      assert.deepEqual([batch.op(at), ...operands], [query.op, query.x, query.y ?? []].flat().map(String));
      assert.deepEqual({ op: batch.op(at), ...batch.operands(at) }, query);
    });
  });
  fc.assert(agree, fuzzOptions(500));
});

t.test("a body gets the same response with a byte-order mark, which sends it the general way", async (t) => {
  const { post } = await readyApp(t, { RAM_LIMITS: "operandLength=40" });
  const seen = new Set();
  const agree = fc.asyncProperty(spaced(fc.oneof(plainTokens, damagedTokens)), async (text) => {
    const marked = Buffer.from(`\ufeff${text}`);
    assert.equal(PlainBatch.read(marked), undefined);
    const [short, general] = [await post("/batch", Buffer.from(text)), await post("/batch", marked)];
    if (PlainBatch.read(Buffer.from(text))) assert.equal(short.text, general.text);
    assert.equal(short.status, general.status);
    for (const { status, error } of short.body.results ?? []) seen.add(status ?? error.code);
  });
  await fc.assert(agree, fuzzOptions(1000));
  const outcomes = ["ok", "undefined", "unknown_operation", "invalid_operand", "operand_out_of_range", "too_large"];
  t.same(
    outcomes.filter((outcome) => !seen.has(outcome)),
    [],
  );
});

t.test("what the JSON parser would refuse, round or drop is never plain", async (t) => {
  const plain = '{"op":"add","x":1,"y":2}';
  t.ok(PlainBatch.read(Buffer.from(`{"queries":[${plain}]}`)));
  for (const members of [
    '"x":1,"x":2',
    '"x":01',
    '"x":9007199254740993',
    '"x":1.0',
    '"x":1,',
    '"x":1,"z":2',
    '"y":1',
  ]) {
    t.equal(PlainBatch.read(Buffer.from(`{"queries":[{"op":"add",${members}}]}`)), undefined, members);
  }
  for (const rest of [",]}", "]}}", '],"queries":[]}', "]", "]}\0"]) {
    t.equal(PlainBatch.read(Buffer.from(`{"queries":[${plain}${rest}`)), undefined, JSON.stringify(rest));
  }
});
