import { scaled } from "../../compiler/index.js";
import { add } from "../digits/add.js";
import { multiply } from "../digits/multiply.js";
import { RADIX_B } from "../digits/radix.js";
import { DigitsVariable, fit } from "../digits/vector.js";
import { BITS, requireLengthsFit } from "../tables/small-words.js";
import { inverseOf } from "../theorems/inverse.js";
import { tabulated } from "../theorems/sequence.js";

export const fib = tabulated({
  name: "fib",
  summary: "The Fibonacci number F(x), with F(0) = 0",
  generate(code, length, put) {
    // F(x) >= phi^(x - 2), and 1 / log2(phi) < 1.45.
    requireLengthsFit(code, Math.ceil(1.45 * length) + 1);
    const previous = new DigitsVariable(code, length, [1]);
    const current = new DigitsVariable(code, length, [0]);
    code.loopAtMost(scaled(BITS, Math.ceil(1.45 * length), 3), (exit) => {
      put(current.value);
      const next = fit(code, add(code, RADIX_B, previous.value, current.value), length, exit);
      previous.value = current.value;
      current.value = next;
    });
  },
});

export const fact = tabulated({
  name: "fact",
  summary: "The factorial of x",
  generate(code, length, put) {
    requireLengthsFit(code, length + 1);
    const factorial = new DigitsVariable(code, length, [1]);
    const x = code.variable(0);
    // x! >= 2^(x - 1).
    code.loopAtMost(scaled(BITS, length, 1), (exit) => {
      put(factorial.value);
      code.increase(x);
      factorial.value = fit(code, multiply(code, [x.value], factorial.value), length, exit);
    });
  },
});

export const fibinv = inverseOf(fib, {
  name: "fibinv",
  summary: "The least k with fib(k) >= x",
  growth: { ratio: 1.5, from: 2 },
});

export const factinv = inverseOf(fact, {
  name: "factinv",
  summary: "The least k with k! >= x",
  growth: { ratio: 2, from: 1 },
});
