import fc from "fast-check";
import t from "tap";
import { digitsOf } from "#src/explorer/numbers.js";
import { compileTableFree, runTableFree } from "#src/explorer/worker/table-free.js";
import { unpack } from "#src/machine/instructions.js";
import { sweep } from "../support/sweep.js";

const ORACLES = { mult: (x, y) => x * y, div: (x, y) => x / y, mod: (x, y) => x % y };

function run(procedure, N, d, x, y) {
  const { output, total } = runTableFree(procedure, N, [...digitsOf(x, N, d), ...digitsOf(y, N, d)]);
  if (output.some((digit) => digit >= N)) throw new Error(`${output} are not digits in base ${N}`);
  return { result: output.reduce((high, digit) => high * BigInt(N) + BigInt(digit), 0n), total };
}

for (const [name, oracle] of Object.entries(ORACLES)) {
  const leastY = name === "mult" ? 0n : 1n;

  t.test(`${name} is right for every pair of tiny operands`, async (t) => {
    for (const [N, d] of [
      [2, 1],
      [2, 2],
      [3, 2],
      [4, 1],
      [5, 1],
    ]) {
      const procedure = compileTableFree(name, d);
      const wrong = [];
      for (let x = 0n; x < N ** d; x++) {
        for (let y = leastY; y < N ** d; y++)
          if (run(procedure, N, d, x, y).result !== oracle(x, y)) wrong.push([x, y]);
      }
      t.same(wrong, [], `N = ${N}, d = ${d}`);
    }
  });

  t.test(`${name} is right on random and on the largest operands`, async (t) => {
    for (const [N, d] of [
      [255, 2],
      [256, 4],
      ...sweep(
        [],
        [
          [2, 32],
          [255, 8],
          [1000, 4],
          [2 ** 16, 2],
        ],
      ),
    ]) {
      const procedure = compileTableFree(name, d);
      const max = BigInt(N) ** BigInt(d) - 1n;
      const right = (x, y) => run(procedure, N, d, x, y).result === oracle(x, y);
      const property = fc.property(fc.bigInt({ min: 0n, max }), fc.bigInt({ min: leastY, max }), right);
      const examples = [
        [max, max],
        [max, 1n],
      ];
      t.equal(
        fc.check(property, { seed: 6, numRuns: d > 8 ? 2 : 6, examples }).counterexample,
        null,
        `N = ${N}, d = ${d}`,
      );
    }
  });

  t.test(`${name} only adds, has no preprocessing, and takes time in proportion to N`, async (t) => {
    const procedure = compileTableFree(name, 1);
    t.equal(procedure.origin, 0);
    t.same(
      unpack(procedure).filter(([opcode]) => opcode === "Div" || opcode === "Mod"),
      [],
    );
    const [small, large] = sweep([2 ** 13, 2 ** 17], [2 ** 16, 2 ** 20]).map(
      (N) => run(procedure, N, 1, BigInt(N - 1), BigInt(N - 2)).total,
    );
    t.ok(large > 15 * small && large < 17 * small, `${small} and ${large} instructions`);
  });
}

t.equal(compileTableFree("sqrt", 4), undefined, "other operations have none");
