import t from "tap";
import { compileOperations } from "#src/operations/compile.js";
import { radixN } from "#src/operations/digits/radix.js";
import { fullTableProduct } from "#src/operations/library/full-table-product.js";
import { literal } from "#src/operations/numbers/constants.js";
import { natural } from "#src/operations/numbers/natural.js";
import { REFERENCE } from "#src/operations/tables/base.js";
import { fromInverse, inverseOf } from "#src/operations/theorems/inverse.js";
import { withLinearPreprocessing } from "#src/operations/theorems/more-preprocessing.js";
import { polynomialInverse } from "#src/operations/theorems/polynomial-inverse.js";
import { agreesInBothForms, around, load, named, pairsOf, single, upTo } from "../support/operations.js";
import { ORACLES, powersOf, termsBelow } from "../support/oracles.js";
import { thinned } from "../support/sweep.js";

t.test("the inverse theorem", async (t) => {
  const [fibinv, factinv, pow] = named("fibinv", "factinv", "pow");
  const about = (name, ratio, from) => ({ name, summary: name, growth: { ratio, from } });
  const firstHundred = () => single(upTo(100));
  agreesInBothForms(t, fromInverse(fibinv, about("fib", 1.5, 2)), 3, firstHundred, ORACLES.fib);
  agreesInBothForms(t, fromInverse(factinv, about("fact", 2, 1)), 2, firstHundred, ORACLES.fact);

  const threeToThe = {
    ...pow,
    name: "pow3",
    operands: ["x"],
    apply: (code, [x], context) => pow.apply(code, [literal(code, 3), x], context),
  };
  const log3 = inverseOf(threeToThe, about("log3", 3, 0));
  const nearPowers = ({ operandLimit }) => single(termsBelow(powersOf(3n), operandLimit).flatMap(around));
  agreesInBothForms(t, log3, 3, nearPowers, (x) => (x === 0n ? 0n : ORACLES.logceil(3n, x)));
  agreesInBothForms(t, fromInverse(log3, about("again", 3, 0)), 2, firstHundred, (x, sizes) =>
    ORACLES.pow(3n, x, sizes),
  );
  t.throws(() => inverseOf(threeToThe, about("flat", 1, 0)), /ratio above 1/);
});

t.test("the inverse of a polynomial", async (t) => {
  for (const coefficients of thinned(
    [[5n, 0n, 3n], [0n, 1n], [1n, 1n, 1n, 1n, 1n, 1n], [1000n, 999n, 0n, 2n, 0n], [0n, 0n, 0n, 7n], [9n]],
    5,
  )) {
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
    agreesInBothForms(t, polynomialInverse(coefficients), 2, nearValues, inverse);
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

  for (const exponent of thinned([2, 3])) {
    const linear = withLinearPreprocessing({ ...fullTableProduct, exponent });
    agreesInBothForms(t, linear, 2, () => pairsOf(upTo(12), upTo(12)), ORACLES.mult);
  }
  const image = compileOperations([withLinearPreprocessing(fullTableProduct)], { d: 2 });
  const table = (N) =>
    load(image, N)
      .report()
      .tables.find(({ name }) => name === "FULL_PRODUCT_R2");
  t.equal(table(10000).cells, 2 * 100 ** 2);
  t.equal(table(10001).cells, 2 * 101 ** 2);
});
