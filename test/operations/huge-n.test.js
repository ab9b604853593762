/** The compiled procedures at sizes that no memory holds, on a RAM whose tables are formulas. docs/machine.md says more. */
import t from "tap";
import { constantSize, Table, tabulate } from "#src/compiler/index.js";
import { growthAt } from "#src/machine/image.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { length, lengthOf, shr } from "#src/operations/library/bits.js";
import { wideGcd } from "#src/operations/library/gcd.js";
import { asDigit, bit, logarithmic, mergeNumbers } from "#src/operations/numbers/natural.js";
import { monus } from "#src/operations/tables/small-words.js";
import { FormulaMachine } from "../support/formulas/machine.js";
import { operandsFor } from "../support/formulas/operands.js";
import { SPECIFICATIONS } from "../support/formulas/specifications.js";
import { FUZZ_SCALE } from "../support/fuzz.js";
import { agrees, load } from "../support/operations.js";
import { ORACLES } from "../support/oracles.js";
import { sweep } from "../support/sweep.js";

const SIZES = {
  "2^32": 2n ** 32n,
  "2^32 + 1": 2n ** 32n + 1n, // B is just past a power of two, so W is nearly 2B.
  "2^53 - 1": 2n ** 53n - 1n,
  "2^64 - 1": 2n ** 64n - 1n,
  "10^30": 10n ** 30n,
  "3^101": 3n ** 101n,
  "2^254 + 1": 2n ** 254n + 1n,
  "2^521 - 1": 2n ** 521n - 1n,
  "10^300 + 1": 10n ** 300n + 1n,
  "2^1000": 2n ** 1000n,
};

const EVERY_SIZE = Object.keys(SIZES);
const SOME_SIZES = ["2^32 + 1", "10^30", "3^101", "2^1000"];

/** Their cases cost time that grows faster with N than the others', so they get a part of the draws. */
const COSTLY = ["rule30", "rule110", "exp"];

const wideGcdOracle = (x, y, { limit }) => ORACLES.gcd(x, y, { N: limit });

/** The tables with more cells than the compiler certified. Its bounds are doubles, so they get their rounding error. */
function tooLong({ image, tables, quantities: { B } }) {
  const sectionOf = (table) => image.preprocessing.find(({ name }) => name === table.name);
  const cellsOf = ({ length, planes }) => Number(length) * planes.length;
  return tables
    .filter((table) => !(cellsOf(table) <= growthAt(sectionOf(table).atMost.cells, Number(B)) * (1 + 1e-12)))
    .map(({ name }) => name);
}

for (const [options, sizes, effort] of sweep(
  [[{ d: 2 }, ["2^32 + 1", "2^1000"], 120]],
  [
    [{ d: 1 }, EVERY_SIZE, 500],
    [{ d: 2 }, EVERY_SIZE, 500],
    [{ d: 3 }, SOME_SIZES, 300],
    [{ d: 4 }, SOME_SIZES, 300],
    [{ d: 8 }, ["2^32", "3^101"], 100],
    [{ d: 1, method: "paper" }, SOME_SIZES, 300],
    [{ d: 4, method: "paper" }, SOME_SIZES, 200],
    [{ d: 2, form: "expression" }, SOME_SIZES, 300],
    [{ d: 3, form: "expression", method: "paper" }, SOME_SIZES, 100],
    [{ d: 2, root: 2 }, SOME_SIZES, 200],
    [{ d: 1, root: 3, form: "expression" }, SOME_SIZES, 200],
  ],
)) {
  const image = compileOperations([...CATALOGUE, wideGcd], options);
  for (const size of sizes) {
    t.test(`N = ${size}, with ${JSON.stringify(options)}`, async (t) => {
      const machine = new FormulaMachine(image, SIZES[size]);
      t.strictSame(tooLong(machine), [], "each table is within its certified size");
      const casesOf = operandsFor(machine);
      const draws = (effort * FUZZ_SCALE) / Math.sqrt(Math.log2(Number(machine.N)));
      for (const procedure of image.procedures) {
        const { name } = procedure;
        const cases = casesOf(procedure, Math.ceil(COSTLY.includes(name) ? draws / 8 : draws));
        agrees(t, machine, name, cases, name === wideGcd.name ? wideGcdOracle : ORACLES[name]);
      }
    });
  }
}

const UP_TO_63 = new Table({
  name: "UP_TO_63",
  summary: "x itself.",
  size: constantSize(64),
  fill: (code, self) => tabulate(code, self, (x) => [x]),
});

/** Each has a fault that stays hidden while N is small. */
const PLANTED = [
  {
    fault: "a shift that takes every operand to have 64 bits at most",
    found: /^0$/,
    operation: {
      ...shr,
      apply: (code, [x, y], context) =>
        mergeNumbers(code, x.radix, (give) => {
          const giveZero = () => give(bit(0));
          code.ifNonzero(monus(code, asDigit(code, y, giveZero), 64), giveZero);
          give(shr.apply(code, [x, y], context));
        }),
    },
  },
  {
    fault: "a table of lengths that has a fixed size",
    found: /^reads past the end of UP_TO_63/,
    operation: { ...length, apply: (code, [x]) => logarithmic(UP_TO_63.get(code, lengthOf(code, x)), x.width.n) },
  },
  {
    fault: "a value of 50N, which only the bound's fixed part makes room for",
    found: /^passes the register bound/,
    operation: {
      ...shr,
      apply(code, operands, context) {
        code.ifZero(code.times(code.getN(), 50), context.undefined);
        return shr.apply(code, operands, context);
      },
    },
  },
];

for (const { fault, found, operation } of PLANTED) {
  t.test(`it catches ${fault}`, async (t) => {
    const image = compileOperations([operation], { d: 2 });
    const specifications = { ...SPECIFICATIONS, UP_TO_63: () => ({ length: 64n, planes: [(x) => x] }) };
    const casesAt = (N) => operandsFor(new FormulaMachine(image, N, specifications))(operation, 10);
    agrees(t, load(image, 100), operation.name, casesAt(100n));

    const N = SIZES["2^1000"];
    const wrong = [];
    const collecting = { strictSame: (cases) => wrong.push(...cases) };
    agrees(collecting, new FormulaMachine(image, N, specifications), operation.name, casesAt(N));
    t.match(`${wrong[0]?.found}`, found);
  });
}
