/**
 * Long division that never leaves base N.
 *
 * The divisor v is scaled until its leading digit is at least floor(N / 2). Let D be that digit plus 1, so that
 * N / 2 < D <= N. A quotient digit is q = floor(u / v), for a window u < N * v. The trial digit divides the two leading
 * digits of u by D. Rounding v up changes u / v < N by less than a part in D, so q - 2 <= trial <= q. No remainder is
 * therefore ever negative: trial * v is subtracted, and then v at most twice more.
 *
 * Two digits are divided by D through its reciprocal, as in Möller and Granlund's "Improved division by invariant integers".
 * docs/beyond-the-paper.md has the proofs.
 */
import { type Builder, growth, multiplyGrowth, scaled, Table, type Word } from "../../compiler/index.js";
import { REFERENCE } from "../tables/base.js";
import { add, complement, exceeds } from "./add.js";
import { digitsThatMatter, type Divider, type Division, longDivision } from "./long-division.js";
import { multiplyByTriangles } from "./multiply-by-triangles.js";
import { type Digits, RADIX_N } from "./radix.js";
import { alignToTop, changeIf, resize, shiftUpBy } from "./vector.js";

/**
 * Division by subtraction: takes v from the rest, once for each of `steps` while it fits, and counts that in the quotient.
 * `negated` plus `carry` is N^length - v. The top word of the rest may pass N, if rest - v < N^length.
 * On a branch not taken, where v need not be normalised, the result is all zeros, so later reads stay in range.
 */
function correct(code: Builder, state: Digits, negated: Digits, carry: Word, steps: readonly string[]): Word[] {
  const corrected = code.merge((give) => {
    const takeOnce = ([quotient, ...rest]: Digits): Digits => {
      const sum = add(code, RADIX_N, rest, negated, carry);
      code.ifZero(sum[rest.length], () => give([quotient, ...rest]));
      return [code.add(quotient, 1), ...sum.slice(0, -1)];
    };
    give(steps.reduce((state, step) => code.step(step, () => takeOnce(state)), state));
  });
  return resize(corrected, state.length);
}

const QUOTIENT_OF_N = new Table({
  name: "QUOTIENT_OF_N",
  summary: "N div (N - e) for e < N, and 0 at N.",
  size: scaled(REFERENCE, 1, 1),
  fill(code, self) {
    // N = quotient * (N - e) + rest. The quotient only rises, up to N.
    const [e, quotient, rest] = [0, 1, 0].map((initial) => code.variable(initial));
    const rises = code.allowance(scaled(REFERENCE, 2));
    code.loopAtMost(rises, (exit, again) => {
      const [lesser, fits] = RADIX_N.addition.split(code, code.add(rest.value, e.value));
      code.ifNonzero(fits, () => {
        rest.value = lesser;
        code.increase(quotient);
        again();
      });
      self.set(code, e.value, quotient.value);
      code.ifZero(RADIX_N.complement(code, e.value), exit);
      code.increase(e);
      code.increase(rest, quotient.value);
    });
  },
});

const RECIPROCAL = new Table({
  name: "RECIPROCAL",
  summary: "N^2 div (N - e) - N for e < N / 2, and 0 from there on.",
  size: REFERENCE,
  fill(code, self) {
    // N * e = m * D + rest, where D = N - e. With the next e and D, that makes N * e = (m + 1) D + m + rest + e.
    const [e, m, rest] = [0, 0, 0].map((initial) => code.variable(initial));
    code.loopAtMost([...multiplyGrowth(REFERENCE.atMost, growth(1 / 2, 0)), ...growth(1, 0)], (exit) => {
      code.increase(e);
      code.ifNonzero(RADIX_N.addition.carry(code, code.times(e.value, 2)), exit);
      // Each term leaves the sum below 2D.
      [m.value, rest.value] = [m.value, rest.value, e.value].reduce<Word[]>(
        ([quotient, sum], term) => correct(code, [quotient, code.add(sum, term)], [e.value], 0, ["reduce"]),
        [code.add(m.value, 1), 0],
      );
      self.set(code, e.value, m.value);
    });
  },
});

/** [quotient, remainder] of high * N + low by D = N - e, for N / 2 < D and high < D. */
function divideTwoDigits(code: Builder, high: Word, low: Word, e: Word): Word[] {
  const [fraction, estimate] = multiplyByTriangles(code, [high], [RECIPROCAL.get(code, e)], 2, [[low, high]]);
  // The estimate is at most 2 too low. These are its remainder and that of the next quotient, modulo N.
  // If the second is below the fraction, it is the true one. Otherwise the first is.
  const [rest, lesser] = [0, e].map((extra) => multiplyByTriangles(code, [estimate], [e], 1, [[low], [extra]])[0]);
  const reachesFraction = exceeds(code, RADIX_N, [code.add(lesser, 1)], complement(code, RADIX_N, [fraction]));
  const state = changeIf(code, reachesFraction, [code.add(estimate, 1), lesser], () => [estimate, rest]);
  return correct(code, resize(state, 2), [e], 0, ["correction"]);
}

/** [floor(u / v), ...digits of u mod v], given the complement of v, which has one digit less than u. */
function divideWindow(code: Builder, u: Digits, negated: Digits): Word[] {
  const top = negated.length - 1;
  const [trial, topRest] = code.step("trial digit", () => divideTwoDigits(code, u[top + 1], u[top], negated[top]));
  // v = D * N^top - w, where w - 1 is the complement of its lower digits. What D left over gets trial * w back.
  const rest = code.step("subtract", () => {
    const lower = u.slice(0, top);
    const sum =
      top > 0 ? multiplyByTriangles(code, [trial], negated.slice(0, top), top + 1, [lower, [trial]]) : [trial];
    return sum.with(top, code.add(sum[top], topRest));
  });
  return correct(code, [trial, ...rest], negated, 1, ["first correction", "second correction"]);
}

/** x div y, where y has at least `shortest` digits and no more than x. */
function longQuotient(code: Builder, x: Digits, y: Digits, shortest: number): Digits {
  const mostPlaces = y.length - shortest;
  const { u, negated } = code.step("normalise", () => {
    const { aligned, stages } = alignToTop(code, y, 1, mostPlaces);
    const scale = [QUOTIENT_OF_N.get(code, RADIX_N.complement(code, aligned[y.length - 1]))];
    const shifted = shiftUpBy(code, multiplyByTriangles(code, scale, x), stages);
    const v = multiplyByTriangles(code, scale, aligned, y.length);
    return { u: resize(shifted, x.length + 1 + mostPlaces), negated: complement(code, RADIX_N, v) };
  });
  const divide = (window: Digits): Digits => divideWindow(code, window, negated.slice(1 - window.length));
  return longDivision(code, u, y.length, divide, digitsThatMatter(x)).quotient;
}

/** x - quotient * y, which must be a natural number below N^y.length. */
const remainderOf = (code: Builder, x: Digits, y: Digits, quotient: Digits): Word[] =>
  code.step("remainder", () =>
    multiplyByTriangles(code, quotient, complement(code, RADIX_N, y), y.length, [x, quotient]),
  );

/** Single digits need no scaling: x (N div y) / N is less than x / N < 1 below x / y. */
function divideDigits(code: Builder, x: Word, y: Word): Division {
  const e = code.add(RADIX_N.complement(code, y), 1);
  const [, estimate] = code.step("trial digit", () => multiplyByTriangles(code, [QUOTIENT_OF_N.get(code, e)], [x]));
  const [rest] = code.step("subtract", () => multiplyByTriangles(code, [estimate], [e], 1, [[x]]));
  const [quotient, remainder] = correct(code, [estimate, rest], [e], 0, ["correction"]);
  return { quotient: [quotient], remainder: [remainder] };
}

export const divideByReciprocal: Divider = (code, x, y, shortest) => {
  if (x.length === 1) return divideDigits(code, x[0], y[0]);
  const quotient = longQuotient(code, x, y, shortest);
  return { quotient, remainder: remainderOf(code, x, y, quotient) };
};
