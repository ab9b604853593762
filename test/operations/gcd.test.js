import t from "tap";
import { compose } from "#src/index.js";
import { compileOperations } from "#src/operations/compile.js";
import { wideGcd } from "#src/operations/library/gcd.js";
import { agrees, around, load, named, pairsOf, sampleOperands, upTo } from "../support/operations.js";
import { sweep, thinned } from "../support/sweep.js";

const euclid = (x, y) => (y === 0n ? x : euclid(y, x % y));
const FORMS = ["procedure", "expression"];

/** Pairs whose ratio is a fraction of the table or just beside one, Fibonacci neighbours, and pairs with a large factor. */
function hardPairs(limit) {
  const pairs = [];
  for (let [a, b] = [1n, 1n]; b < limit; [a, b] = [b, a + b]) {
    const factor = (limit - 1n) / b;
    pairs.push([a, b], [a * factor, b * factor], [b * factor, a * factor]);
  }
  for (const v of [2n, 3n, 7n, 97n, 255n, 256n, 257n, 1021n]) {
    for (const u of [1n, v / 2n, v - 1n]) pairs.push(...pairsOf(around(((limit - 2n) * u) / v), around(limit - 2n)));
  }
  return pairs;
}

t.test("every pair below N, where N fills two digits of base B or just fails to", async (t) => {
  for (const form of FORMS) {
    const image = compileOperations(named("gcd"), { d: 1, form });
    for (const N of sweep([16, 17], [15, 16, 17, 36, 100])) agrees(t, load(image, N), "gcd", pairsOf(upTo(N), upTo(N)));
  }
});

t.test("one operand below N, and the other of any size", async (t) => {
  for (const options of thinned([{}, { form: "expression" }, { root: 2 }])) {
    const image = compileOperations(named("gcd"), { d: 3, ...options });
    for (const N of [2, 1000, 65536, 65537]) {
      const machine = load(image, N);
      const small = BigInt(Math.ceil(N ** (1 / image.root)));
      const wide = hardPairs(small).map(([r, a]) => [r + a * (BigInt(N) ** 2n - 1n), a]);
      const edges = pairsOf([0n, ...around(small)], [0n, ...around(small), machine.operandLimit - 1n]);
      const cases = [...wide, ...edges, ...sampleOperands(machine, 2, 100), [1000n, 2000n]];
      agrees(t, machine, "gcd", [...cases, ...cases.map(([x, y]) => [y, x])]);
    }
  }
});

t.test("operands that are constants, or come in other bases", async (t) => {
  for (const [source, oracle] of thinned([
    ["gcd(x, 360) + gcd(0, y) + gcd(1, x)", (x, y) => euclid(x, 360n) + y + 1n],
    ["gcd(xor(x, y), and(y, 255))", (x, y) => euclid(x ^ y, y & 255n)],
    ["gcd(length(x), y * y)", (x, y) => euclid(BigInt(x && x.toString(2).length), y * y)],
  ])) {
    const machine = load(compileOperations([compose("mixed", source)], { d: 2 }), 1000);
    agrees(t, machine, "mixed", sampleOperands(machine, 2, 100), oracle);
  }
});

t.test("two wide operands", async (t) => {
  for (const options of thinned([{ d: 4 }, { d: 2, form: "expression" }, { d: 1, root: 2 }])) {
    const image = compileOperations([wideGcd], options);
    for (const N of [2, 16, 1000, 65536]) {
      const machine = load(image, N);
      agrees(t, machine, "widegcd", [...hardPairs(machine.operandLimit), ...sampleOperands(machine, 2, 300)], euclid);
    }
  }
});
