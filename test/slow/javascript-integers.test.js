/** Arithmetic at the ends of a word, of 32 bits and of 2^53, against Node. */
import t from "tap";
import { answerOf, runToTheEnd } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";
import { finish } from "#src/machine/run.js";
import { agrees, inNode, onRam } from "../support/javascript.js";

const around = (...centres) => centres.flatMap((centre) => [centre - 1, centre, centre + 1]);
const signed = (values) => [...new Set(values.flatMap((value) => [value, -value || 0]))];

/** Runs the expression on every pair, in one program. `where` keeps out the pairs that would stop it. */
function onPairs(t, expressions, values, request, where = "true") {
  const source = `function all(values) { for (const x of values) for (const y of values) if (${where}) console.log(${expressions}); }`;
  return agrees(t, source, { call: "all", arguments: [values], ...request }, `${expressions} at N = ${request.N}`);
}

const ORDER = "x < y, x <= y, x === y, x != y, !x, x > 0, x < -3, 5 <= x";
const QUOTIENTS = "x % y, Math.floor(x / y), Math.ceil(x / y), Math.trunc(x / y), 3 < x / y, x % 10, Math.floor(x / 2)";
const BITS =
  "x & y, x | y, x ^ y, ~x, x << y, x >> y, x >>> y, x << 3, x << 30, x >>> 0, x & 255, Math.clz32(x), Math.imul(x, y)";

t.test("all small pairs stay in single words", async (t) => {
  const values = signed([...Array(16).keys()]);
  for (const N of [2, 3, 10]) {
    const { warnings } = onPairs(
      t,
      `x + y, x - y, x * y, ${ORDER}, ${QUOTIENTS}, x & y, x ^ y, Math.round(x / y)`,
      values,
      { N },
      "y",
    );
    t.notMatch(JSON.stringify(warnings), /repeated/);
  }
});

t.test("at the ends of a word", async (t) => {
  for (const [N, c] of [
    [2, 1],
    [7, 3],
    [1000, 16],
  ]) {
    const M = c * N + 256;
    const values = signed([0, 1, ...around(M, 3, M >> 1, 2 * M)]);
    onPairs(t, `x + y, x - y, x * y, x + 1, x - 1, -x, x * -2, ${ORDER}, ${QUOTIENTS}`, values, { N, c }, "y");
    // Without wide values, each result must be right or ask for them.
    const narrow = prepare({
      language: "javascript",
      source: "function f(x, y) { return [x < y, x + y, x - y, x + 2]; }",
      call: "f",
      arguments: [0, 0],
      c,
    });
    for (const x of [-M, 1 - M, -1, 0, M - 3]) {
      for (const y of [-M, -1, 0, 1, 2, M - 1]) {
        const expected = [x < y, x + y, x - y, x + 2];
        if (expected.some((value) => value >= M || value < -M)) continue;
        const request = { N, arguments: [x, y] };
        const run = finish(runToTheEnd(narrow, request));
        t.strictSame([answerOf(run, request).result, run.prepared === narrow], [expected, true], `${x} and ${y}`);
      }
    }
  }
});

t.test("32 bits", async (t) => {
  onPairs(t, BITS, signed([0, 22, 0x12345678, 2 ** 31, 2 ** 53, 1, 21, 31, 32, ...around(2 ** 21, 2 ** 31, 2 ** 32)]), {
    N: 5,
  });
});

t.test("up to 2^53", async (t) => {
  const values = signed([0, 1, 3, 1e9 + 7, 94906265, 2 ** 52 - 1, 2 ** 52, 2 ** 53 - 1, 2 ** 53]);
  for (const N of [3, 65536]) {
    onPairs(t, `${ORDER}, ${QUOTIENTS}, Number.isSafeInteger(x), Math.min(x, y)`, values, { N }, "y");
    onPairs(t, "x + y, x - y", values, { N }, "Math.abs(x) <= 2 ** 52 && Math.abs(y) <= 2 ** 52");
    onPairs(t, "x * y", values, { N }, "y === 0 || Math.abs(x) <= Math.floor(2 ** 53 / Math.abs(y))");
  }
  agrees(t, "console.log(2 ** 53, 3 ** 33, (-7) ** 17, Number.MAX_SAFE_INTEGER - 1 + 2, Number.MIN_SAFE_INTEGER);");
});

t.test("where a double rounds, the answer is Node's or a stop", async (t) => {
  const cases = {
    "Math.floor(Math.sqrt(x))": [around(2 ** 52, (2 ** 26 + 1) ** 2, 94906265 ** 2), 2 ** 53].flat(),
    "Math.round(Math.sqrt(x))": around(2 ** 24 * (2 ** 24 + 1), 2 ** 25 * (2 ** 25 + 1)),
    "Math.ceil(Math.log2(x))": [...around(2 ** 45, 2 ** 49), 2 ** 52 + 129, 2 ** 53 - 129, 2 ** 53 - 1],
    "Math.floor(Math.log2(x))": [...around(2 ** 45, 2 ** 49), 2 ** 52 + 129, 2 ** 53 - 129, 2 ** 53 - 1],
    "Math.round(x / 3)": around(2 ** 52 - 2, 2 ** 53 - 2),
    "parseInt(1 / x)": [999_999, 10_000_000],
  };
  for (const [expression, values] of Object.entries(cases)) {
    const source = `function f(x) { return ${expression}; }`;
    let prepared = prepare({ source, call: "f", arguments: [0] });
    let answered = 0;
    for (const x of values) {
      const request = { N: 4, call: "f", arguments: [x] };
      const run = finish(runToTheEnd(prepared, request));
      ({ prepared } = run);
      const { cause, returned } = run.transcript;
      if (cause) t.match(cause, { code: "not_an_integer", message: /floating point/ }, `${expression} stops at ${x}`);
      else t.equal(returned.json, inNode(source, request).result, `${expression} at ${x}, answer ${++answered}`);
    }
    t.ok(answered > 0);
  }
});

t.test("the named operations take natural numbers of any width", async (t) => {
  const { output } = onRam(
    "console.log(sqrt(2 ** 50 + 5), fib(78), gcd(84, 36), sub(3, 5), xor(2 ** 40, 1), fact(18), N);",
  );
  t.strictSame(output, ["33554432 8944394323791464 12 0 1099511627777 6402373705728000 100"]);
});
