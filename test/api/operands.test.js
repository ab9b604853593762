import t from "tap";
import { parseJsonBody } from "#src/server/http/json-body.js";
import { OperandRange } from "#src/api/operands.js";

const range = new OperandRange(65536, 8, 4096);
const read = (x) => range.read(["x"], { x })[0];

t.test("accepted spellings", async (t) => {
  const spellings = [
    [0n, ["0", "000", "0x0", "0b0", "0e999999999", "0^999999999", "2^3-8", 0, 0n]],
    [1n, ["1", "1^999999999999999999999", "0^0", "7^0", "1e0"]],
    [
      42n,
      ["42", "0042", " 42 ", "\t42\r\n", "+42", "\u00a042", "\ufeff42", "0x2a", "0X2A", "0b101010", "0B10_1010", 42],
    ],
    [1500n, ["1_500", "1'500", "1\u2019500", "1 500", "1\u00a0500", "1\u202f500", "1\u2009500", "15e2"]],
    [1234567n, ["1,234,567", "1.234.567", "1 234 567", "+1_234_567"]],
    [1000000n, ["1e6", "1E6", "1E+6", "1e 6", "10^6", "10**6", 1e6]],
    [9007199254740991n, [2 ** 53 - 1]],
    [9007199254740993n, ["9007199254740993"]],
    [18446744073709551615n, ["2^64-1", "2^64 - 1", "0xffff_ffff_ffff_ffff"]],
    [18446744073709551617n, ["2^64+1"]],
    [100000000000000000000000n, ["1e23"]],
  ];
  for (const [value, texts] of spellings) for (const text of texts) t.equal(read(text), value, `${text}`);
});

t.test("refusals name the cause", async (t) => {
  const refusals = [
    [/empty/, ["", "  "]],
    [/missing/, [undefined]],
    [/negative/, ["-1", "\u22125", "-0x10", "-1.5", "2^3-9", -1, -1n]],
    [/fraction/, ["1.5", "0,5", "0.500", ".5", "1234.567", "1,234.567", "1.234,5", "1e-3", "1/2", "12.0", 1.5]],
    [/ambiguous/, ["1,500", "1.500", "999,999"]],
    [/spreadsheet/, ["1.23457E+19", "1.23457E 19", "1,23457E+19", "1.5e3"]],
    [/past 2\^53 - 1/, [2 ** 53, 1e300, Infinity]],
    [/infinite/, ["Infinity", "inf", "+Infinity"]],
    [/groups of three/, ["12 34", "1_00", "1,23,456", "1234 567", "1__000", "1\n000"]],
    [/%2B/, ["2^64 1"]],
    [/not a natural number/, ["abc", "0x", "0b2", "12px", "+", "++1", "NaN", "2^3^4", "\u0661\u0662", "1e"]],
    [/null|list|boolean|object/, [null, ["1"], true, {}]],
  ];
  for (const [message, values] of refusals) {
    for (const value of values) {
      t.throws(() => read(value), { code: "invalid_operand", message, facts: { parameter: "x" } }, `${value}`);
    }
  }
});

t.test("a message holds no raw control character, and little of a long text", async (t) => {
  const message = /^x = "\\u001b\[31m\\n\\u\{202e\}z{33}\.\.\." is not/;
  t.throws(() => read(`\u001b[31m\n\u202e${"z".repeat(4000)}`), { message });
});

t.test("names", async (t) => {
  t.same(range.read(["x", "y"], { Y: "2", X: "1" }), [1n, 2n]);
  t.same(range.read(["x", "X"], { X: "2", x: "1" }), [1n, 2n], "both cases can be names");
  t.throws(() => range.read(["x"], { x: "1", X: "1" }), { message: /repeated/ });
  t.throws(() => range.read(["x"], { x: "1", y: "1" }), { message: /"y" is an unknown operand; give only x/ });
  t.throws(() => range.read(["toString"], {}), { message: /missing/ });
});

t.test("the range ends at N^d, and the refusal gives the least d that fits", async (t) => {
  for (const N of [2, 3, 10, 65536, 2 ** 40 - 1]) {
    const small = new OperandRange(N, 2, 4096);
    const power = (d) => BigInt(N) ** BigInt(d);
    t.same(small.read(["x"], { x: power(2) - 1n }), [power(2) - 1n]);
    for (const d of [3, 4, 32, 33, 200]) {
      for (const x of [power(d - 1), power(d) - 1n]) {
        const facts = { operandLimit: String(power(2)), dNeeded: d };
        t.throws(() => small.read(["x"], { x }), { code: "operand_out_of_range", facts }, `N = ${N}, d = ${d}`);
      }
    }
  }
});

t.test("an enormous power is refused without being computed", async (t) => {
  for (const text of ["9^999999999", "1e999999999", `2^${"9".repeat(4000)}`, `9^999999999-${"9".repeat(4000)}`]) {
    t.throws(() => read(text), { code: "operand_out_of_range", message: /too large to compute/ });
  }
  t.equal(read(`2^13000-${2n ** 13000n - 5n}`), 5n, "unless what is taken from it is as large");
});

t.test("a repeated key is found among any number of keys, and past any escapes", async (t) => {
  const parse = (members) => parseJsonBody(Buffer.from(`{${members.join()}}`), 10);
  const members = [...'abcde"\\h'].map((key) => `${JSON.stringify(key)}:${JSON.stringify(`":${key}`)}`);
  t.equal(Object.keys(parse(members)).length, members.length);
  for (const member of members) t.throws(() => parse([...members, member]), /is repeated/);
});
