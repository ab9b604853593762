import t from "tap";
import { compileOperations } from "#src/operations/compile.js";
import { radixN } from "#src/operations/digits/radix.js";
import { fullTableProduct } from "#src/operations/library/full-table-product.js";
import { literal } from "#src/operations/numbers/constants.js";
import { natural } from "#src/operations/numbers/natural.js";
import { REFERENCE } from "#src/operations/tables/base.js";
import { automatonOperation } from "#src/operations/theorems/automaton.js";
import { fromInverse, inverseOf } from "#src/operations/theorems/inverse.js";
import { withLinearPreprocessing } from "#src/operations/theorems/more-preprocessing.js";
import { polynomialInverse } from "#src/operations/theorems/polynomial-inverse.js";
import { agrees, around, load, named, pairsOf, sampleOperands, upTo } from "../support/operations.js";
import { lengthOf, ORACLES, powersOf, runAutomaton, termsBelow } from "../support/oracles.js";

const single = (values) => values.map((x) => [x]);

/** Checks a constructed operation in both forms, at a tiny N and a larger one. */
function check(t, operation, d, cases, oracle) {
  for (const form of ["procedure", "expression"]) {
    const image = compileOperations([operation], { d, form });
    for (const N of [2, 7, 30000]) {
      const computer = load(image, N);
      agrees(
        t,
        computer,
        operation.name,
        [...cases(computer), ...sampleOperands(computer, operation.operands.length, 60)],
        oracle,
      );
    }
  }
}

t.test("the inverse theorem", async (t) => {
  const [fibinv, factinv, pow] = named("fibinv", "factinv", "pow");
  const about = (name, ratio, from) => ({ name, summary: name, growth: { ratio, from } });
  const firstHundred = () => single(upTo(100));
  check(t, fromInverse(fibinv, about("fib", 1.5, 2)), 3, firstHundred, ORACLES.fib);
  check(t, fromInverse(factinv, about("fact", 2, 1)), 2, firstHundred, ORACLES.fact);

  const threeToThe = {
    ...pow,
    name: "pow3",
    operands: ["x"],
    apply: (code, [x], context) => pow.apply(code, [literal(code, 3), x], context),
  };
  const log3 = inverseOf(threeToThe, about("log3", 3, 0));
  const nearPowers = ({ operandLimit }) => single(termsBelow(powersOf(3n), operandLimit).flatMap(around));
  check(t, log3, 3, nearPowers, (x) => (x === 0n ? 0n : ORACLES.logceil(3n, x)));
  check(t, fromInverse(log3, about("again", 3, 0)), 2, firstHundred, (x, sizes) => ORACLES.pow(3n, x, sizes));
  t.throws(() => inverseOf(threeToThe, about("flat", 1, 0)), /ratio above 1/);
});

t.test("a Turing machine that adds 1, run as a cellular automaton", async (t) => {
  // It walks right over the input, then carries leftward: at most 2 * length + 2 steps.
  const transitions = {
    "right 0": ["0", +1, "right"],
    "right 1": ["1", +1, "right"],
    "right _": ["_", -1, "carry"],
    "carry 1": ["0", -1, "carry"],
    "carry 0": ["1", 0, undefined],
    "carry _": ["1", 0, undefined],
  };
  const cells = [
    ...["_", "0", "1"].flatMap((symbol) => [undefined, "right", "carry"].map((head) => ({ symbol, head }))),
    ...["0", "1"].map((symbol) => ({ symbol, fresh: true })),
  ];
  const stateOf = (symbol, head) => cells.findIndex((cell) => cell.symbol === symbol && cell.head === head);
  const move = ({ symbol, head }) => transitions[`${head} ${symbol}`] ?? [symbol];
  const increment = automatonOperation({
    name: "increment",
    summary: "x + 1",
    states: cells.length,
    blank: stateOf("_"),
    time: 5,
    encode: (bit) => cells.findIndex(({ symbol, fresh }) => fresh && symbol === `${bit}`),
    decode: (state) => Number(cells[state].symbol === "1"),
    rule(...states) {
      const [left, centre, right] = states.map((state) => cells[state]);
      // In the first step the head appears on the input's leftmost cell.
      if (centre.fresh) return stateOf(centre.symbol, left.fresh ? undefined : "right");
      const arriving = [
        [move(left), +1],
        [move(right), -1],
      ].find(([[, direction], wanted]) => direction === wanted);
      return stateOf(move(centre)[0], arriving?.[0][2]);
    },
  });
  const image = compileOperations([increment], { d: 1 });
  const cases = single([...upTo(70), ...around(2n ** 15n), 2n ** 16n - 1n]);
  for (const N of [2, 65536])
    agrees(t, load(image, N), "increment", cases, (x) => (x === 0n ? 0n : (x + 1n) << lengthOf(x)));
});

t.test("an automaton with three states whose blanks do not stay blank", async (t) => {
  const automaton = {
    name: "mixer",
    summary: "",
    states: 3,
    blank: 1,
    time: 2,
    rule: (left, centre, right) => (2 * left + centre * right + 2) % 3,
    encode: (bit) => 2 * bit,
    decode: (state) => Number(state !== 2),
  };
  check(
    t,
    automatonOperation(automaton),
    1,
    () => single(upTo(40)),
    (x) => runAutomaton(automaton, x),
  );
  t.throws(() => automatonOperation({ ...automaton, rule: () => 3 }), /next state of automaton mixer is 3/);
});

t.test("the inverse of a polynomial", async (t) => {
  for (const coefficients of [
    [0n, 1n],
    [5n, 0n, 3n],
    [1n, 1n, 1n, 1n, 1n, 1n],
    [1000n, 999n, 0n, 2n, 0n],
    [0n, 0n, 0n, 7n],
    [9n],
  ]) {
    const valueAt = (k) => coefficients.reduceRight((value, a) => value * k + a, 0n);
    const inverse = (x) => {
      if (valueAt(x) < x) return "undefined";
      let [low, high] = [-1n, x];
      while (high - low > 1n) {
        const middle = (low + high) / 2n;
        [low, high] = valueAt(middle) >= x ? [low, middle] : [middle, high];
      }
      return high;
    };
    const nearValues = () => single([...upTo(40), 200n, 5000n].map(valueAt).flatMap(around));
    check(t, polynomialInverse(coefficients), 2, nearValues, inverse);
  }
  t.throws(() => polynomialInverse([1, -1]), /natural numbers/);
});

t.test("multiplication by a full table", async (t) => {
  const atFullSize = {
    ...fullTableProduct,
    apply(code, [x, y], context) {
      const reference = { size: REFERENCE, radix: radixN(code) };
      const digits = fullTableProduct.apply(code, reference, [x.digits, y.digits], context);
      return natural(reference.radix, digits, fullTableProduct.resultWidth([x.width, y.width]));
    },
  };
  t.throws(() => compileOperations([atFullSize], { d: 1 }), /FULL_PRODUCT_N does not have O\(N\) cells/);

  for (const exponent of [2, 3]) {
    const linear = withLinearPreprocessing({ ...fullTableProduct, exponent });
    check(t, linear, 2, () => pairsOf(upTo(12), upTo(12)), ORACLES.mult);
  }
  const image = compileOperations([withLinearPreprocessing(fullTableProduct)], { d: 2 });
  const table = (N) =>
    load(image, N)
      .report()
      .tables.find(({ name }) => name === "FULL_PRODUCT_R2");
  t.equal(table(10000).cells, 2 * 100 ** 2);
  t.equal(table(10001).cells, 2 * 101 ** 2);
});
