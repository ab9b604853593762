import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { agrees, around, load, pairsOf, registerOf, upTo } from "../support/operations.js";
import { factorials, fibonacciNumbers, lengthOf, ORACLES, powersOf, rootOf, termsBelow } from "../support/oracles.js";
import { sweep } from "../support/sweep.js";

const single = (values) => values.map((x) => [x]);

/** Every base up to `dense`, and the bases around the places where the algorithm changes. */
function checkThresholds(t, machine, dense) {
  const limit = machine.operandLimit;
  const B = BigInt(registerOf(machine, "B"));
  const exponents = upTo(lengthOf(limit) + 3n);
  const largestRoots = exponents.slice(1).flatMap((y) => around(rootOf(limit - 1n, y)));
  const edges = [...termsBelow(powersOf(B), limit), ...termsBelow(powersOf(2n), limit)].flatMap(around);
  const bases = [...new Set([...upTo(dense), ...largestRoots, ...edges])].filter((x) => x >= 2n);
  const powers = bases.flatMap((x) =>
    termsBelow(powersOf(x), limit + 1n).map((value, y) => ({ x, y: BigInt(y), value })),
  );

  agrees(
    t,
    machine,
    "root",
    powers.flatMap(({ y, value }) => pairsOf(around(value), [y])),
  );
  agrees(t, machine, "sqrt", single(bases.flatMap((x) => around(x * x))));
  agrees(
    t,
    machine,
    "pow",
    powers.flatMap(({ x, y }) => pairsOf([x], [y, y + 1n])),
  );
  for (const name of ["log", "logceil", "logstar"]) {
    agrees(
      t,
      machine,
      name,
      powers.flatMap(({ x, value }) => pairsOf([x], around(value))),
    );
  }
  for (const name of ["length", "log2", "not", "pred", "rule30", "rule110"]) agrees(t, machine, name, single(edges));
  agrees(
    t,
    machine,
    "shl",
    exponents.flatMap((y) => pairsOf(around(limit >> y), [y])),
  );
  agrees(t, machine, "shr", pairsOf([limit - 1n, limit / 3n], [...exponents, ...edges]));
  agrees(t, machine, "fibinv", single(termsBelow(fibonacciNumbers(), limit).flatMap(around)));
  agrees(t, machine, "factinv", single(termsBelow(factorials(), limit).flatMap(around)));
  for (const name of ["fib", "fact", "exp"]) agrees(t, machine, name, single([...upTo(2n * B), ...edges]));
  const small = [...upTo(lengthOf(limit) + 3n), ...around(B), limit - 1n];
  for (const name of ["tower", "ackermann"]) agrees(t, machine, name, pairsOf(small, small));
  agrees(t, machine, "ackermann", pairsOf(upTo(3), [...around(limit - 2n), ...around(limit / 2n - 2n)]));
  agrees(t, machine, "gcd", pairsOf([0n, 720720n, limit - 1n], around(BigInt(machine.N))));
  for (const name of ["pow", "shl", "shr", "root"])
    agrees(t, machine, name, pairsOf([0n, 1n, 2n, limit - 1n], [limit - 1n]));
}

t.test("both sides of every power of a one-digit base, and of every overflow", async (t) => {
  const image = compileOperations(CATALOGUE, { d: 4 });
  checkThresholds(t, load(image, 65536), sweep(50, 600));
  for (const [N, dense] of sweep(
    [],
    [
      [20011, 200],
      [10, 100],
    ],
  ))
    checkThresholds(t, load(image, N), dense);
});

t.test("both sides of every perfect power below N^d", async (t) => {
  const N = sweep(300, 5000);
  const machine = load(compileOperations(CATALOGUE, { d: 2 }), N);
  checkThresholds(t, machine, N);
});

t.test("the oracles give the values in the literature", async (t) => {
  const sizes = { N: 65536n, limit: 2n ** 64n };
  t.equal(ORACLES.ackermann(3n, 3n, sizes), 61n);
  t.equal(ORACLES.ackermann(4n, 1n, sizes), 65533n);
  t.equal(ORACLES.ackermann(5n, 0n, sizes), 65533n);
  t.equal(ORACLES.exp(10n, sizes), 22026n);
  t.equal(ORACLES.fib(90n, sizes), 2880067194370816120n);
  t.equal(ORACLES.tower(3n, 3n, sizes), 7625597484987n);
  t.equal(ORACLES.rule30(1n), 0b111n);
  t.equal(ORACLES.rule110(1n), 0b110n);
});
