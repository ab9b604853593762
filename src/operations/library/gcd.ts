/** Euclid's algorithm, a base-B digit at a time. docs/beyond-the-paper.md has the proof. */
import type { Builder } from "../../compiler/index.js";
import { subtract } from "../digits/add.js";
import { divideByDigit } from "../digits/divide-by-digit.js";
import { divide, divideNormalised, SCALE } from "../digits/divide.js";
import { multiply } from "../digits/multiply.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { changeIf, fit, ifAllZero, resize, shiftUp } from "../digits/vector.js";
import { division, isLess } from "../numbers/arithmetic.js";
import { precomputed, referenceDigits } from "../numbers/constants.js";
import { commonRadix, digitsIn, inBaseB, mergeNumbers, natural, type Natural, wider } from "../numbers/natural.js";
import { BINARY, ifIsZero, type Operation } from "../operation.js";
import { fractionsAt, slotOf } from "../tables/farey.js";
import { TIMES_B } from "../tables/small-words.js";

/**
 * Two numbers of a's length with the gcd of a and r, the first of them a digit shorter. It needs r < a and a leading
 * digit in a. For the fractions u/v and u'/v' at r/a they are |v r - u a| and u' a - v' r, in some order.
 */
function shorten(code: Builder, a: Digits, r: Digits): [Digits, Digits] {
  const { length } = a;
  const [[u, v], [nextU, nextV]] = code.step("find the fractions near the ratio", () => {
    const scale = [SCALE.get(code, a[length - 1])];
    const [dividend, divisor] = [r, a].map((x) => resize(multiply(code, scale, x, length), length));
    const [low, high] = divideNormalised(code, shiftUp(dividend, 2), divisor).quotient;
    return fractionsAt(code, code.add(TIMES_B.get(code, high), low));
  });
  return code.step("combine", () => {
    const minus = (x: Digits, y: Digits) => subtract(code, RADIX_B, x, y);
    const [vr, ua] = [multiply(code, [v], r), multiply(code, [u], a)];
    const { difference, fits } = minus(vr, ua);
    const near = resize(
      code.merge((give) => {
        code.ifNonzero(fits, () => give(difference));
        give(minus(ua, vr).difference);
      }),
      length,
    );
    const far = resize(
      minus(multiply(code, [nextU], a, length), multiply(code, [nextV], r, length)).difference,
      length,
    );
    const ordered = changeIf(code, near[length - 1], [...near, ...far], () => [...far, ...near]);
    return [ordered.slice(0, length - 1), ordered.slice(length)];
  });
}

/** gcd(x, y) for y > 0, in base B. */
function gcdDigits(code: Builder, x: Natural, y: Natural): Digits {
  let [a, r] = code.step("one step of Euclid", () =>
    [y, division(code, x, y).remainder].map((number) => inBaseB(code, number)),
  );
  return code.merge((done) => {
    // r < a < B^length
    for (let length = a.length; length > 1; length--) {
      const lower = (digits: Digits): Digits => resize(digits, length - 1);
      const pair = code.step(`shorten to ${length - 1} of ${length} digits`, () =>
        changeIf(code, a[length - 1] ?? 0, [...lower(a), ...lower(r)], () => {
          const [short, other] = shorten(code, a, resize(r, length));
          ifAllZero(code, short, () => done(other));
          return [...short, ...lower(divide(code, other, short).remainder)];
        }),
      );
      [a, r] = [lower(pair), lower(pair.slice(length - 1))];
    }
    // r/a is itself in the table now, in lowest terms.
    code.step("look up the ratio", () => {
      const [[, v]] = fractionsAt(code, slotOf(code, code.guard(r[0] ?? 0), a[0] ?? 0));
      done(divideByDigit(code, resize(a, 1), v).quotient);
    });
  });
}

const gcdOf = (code: Builder, x: Natural, y: Natural): Natural =>
  mergeNumbers(code, commonRadix(code, x, y), (give) => {
    ifIsZero(code, y, () => give(x));
    if (code.reachable) give(natural(RADIX_B, gcdDigits(code, x, y), y.width));
  });

const BELOW_REFERENCE = { n: 1, b: 2 };

/** Runs `tooLarge`, which must jump away, unless x is below the reference integer. */
function requireBelowReference(code: Builder, x: Natural, tooLarge: () => void): void {
  if (x.radix.name === "N" && code.program.settings.root === 1) fit(code, x.digits, 1, tooLarge);
  else code.ifZero(isLess(code, x, precomputed(code, "reference", { n: 2, b: 3 }, referenceDigits)), tooLarge);
}

export const gcd: Operation = {
  name: "gcd",
  operands: BINARY,
  summary: "The greatest common divisor, where the smaller operand is below N",
  undefinedWhen: "min(x, y) >= N",
  apply(code, operands, context) {
    const radix = commonRadix(code, ...operands);
    const [x, y] = operands.map((operand) => natural(radix, digitsIn(code, operand, radix), operand.width));
    const smallLength = radix.digitsFor(BELOW_REFERENCE);
    const ordered = code.step("order the operands", () =>
      code.merge((give) => {
        const giveIfSmall = (small: Natural, other: Natural): void =>
          code.block((tooLarge) => {
            requireBelowReference(code, small, tooLarge);
            give([...resize(small.digits, smallLength), ...other.digits]);
          });
        giveIfSmall(y, x);
        giveIfSmall(x, y);
        context.undefined();
      }),
    );
    const other = natural(radix, ordered.slice(smallLength), wider(x.width, y.width));
    return gcdOf(code, other, natural(radix, ordered.slice(0, smallLength), BELOW_REFERENCE));
  },
};

/** The same for all operands. It is not built in, as its procedure is as long as 2d divisions. */
export const wideGcd: Operation = {
  name: "widegcd",
  operands: BINARY,
  summary: "The greatest common divisor",
  apply: (code, [x, y]) => gcdOf(code, x, y),
};
