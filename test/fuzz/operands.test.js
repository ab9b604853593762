import fc from "fast-check";
import t from "tap";
import { OperandRange } from "#src/api/operands.js";
import { Problem } from "#src/api/problem.js";
import { fuzzOptions } from "../support/fuzz.js";

const range = new OperandRange(2 ** 40, 32, 4096);
const read = (x) => range.read(["x"], { x })[0];
const natural = fc.nat(1279).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));

const inGroups = (value, mark) => value.toLocaleString("en-US").replaceAll(",", mark);
const SPELLINGS = [
  (value) => ` 00${value} `,
  (value) => `+${value}`,
  (value) => `0X${value.toString(16)}`,
  (value) => `0b${value.toString(2)}`,
  (value) => `2^1280-${2n ** 1280n - value}`,
  ...["_", "'", " ", "\u00a0", "\u202f"].map((mark) => (value) => inGroups(value, mark)),
  ...[",", "."].map((mark) => (value) => (value < 1_000_000n ? String(value) : inGroups(value, mark))),
];

t.test("every spelling of a number reads back as that number", async (t) => {
  const property = fc.property(natural, fc.constantFrom(...SPELLINGS), (value, spell) => read(spell(value)) === value);
  t.doesNotThrow(() => fc.assert(property, fuzzOptions(3000)));
});

/** What a text means if it is accepted at all, worked out with no knowledge of which texts are. */
function meaning(text) {
  const bare = text
    .toLowerCase()
    .trim()
    .replace(/^\+/, "")
    .replace(/[_',.\s]/g, "");
  if (/^0[xb]/.test(bare)) return BigInt(bare);
  const [, base, mark, exponent, offset = 0] = /^(\d+)(?:([e^])\+?(\d+)([-+]\d+)?)?$/.exec(bare);
  if (mark === "e") return /^0+$/.test(base) ? 0n : BigInt(base + "0".repeat(Number(exponent)));
  return mark ? BigInt(base) ** BigInt(exponent) + BigInt(offset) : BigInt(base);
}

t.test("any text is read as what it means, or refused with a problem on one line", async (t) => {
  const piece = fc.constantFrom(..."0 1 7 12 000 345 0x 0b f e E ^ - + . , _ '".split(" "), " ", "\n", "\u00a0");
  const text = fc.oneof(fc.string({ unit: piece, maxLength: 7 }), fc.string({ unit: "binary" }));
  let accepted = 0;
  const property = fc.property(text, (typed) => {
    let value;
    try {
      value = read(typed);
    } catch (error) {
      return error instanceof Problem && error.status < 500 && !/\p{Cc}/u.test(error.message);
    }
    accepted++;
    const oneMark = typed.replace(/[^,.]/g, "").length === 1;
    return !oneMark && value === meaning(typed);
  });
  t.doesNotThrow(() => fc.assert(property, fuzzOptions(20000)));
  t.ok(accepted > 0, `${accepted} texts were accepted`);
});
