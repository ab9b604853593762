/** What long division is in any base. `divide.ts` and `divide-by-reciprocal.ts` each find a quotient digit their own way. */
import type { Builder } from "../../compiler/index.js";
import type { Digits } from "./radix.js";
import { fit, ifAnyNonzero, resize } from "./vector.js";

export interface Division {
  readonly quotient: Digits;
  readonly remainder: Digits;
}

/** Divides x by y, which the caller knows to have from `shortest` to `y.length` digits, and no more than x. */
export type Divider = (code: Builder, x: Digits, y: Digits, shortest: number) => Division;

/** A procedure has code for this many ranges of lengths. An expression would run them all, so it has one. */
const RANGES = 4;
/** Ranges about double the code, which for longer numbers is a large part of what a program may have. */
const LONGEST_WITH_RANGES = 32;

/**
 * x divided by y > 0, by code that is made for about the length that y turns out to have.
 * A long divisor has few quotient digits and a short one has short windows, so no range pays for both.
 */
export function byDivisorLength(code: Builder, x: Digits, y: Digits, divide: Divider): Division {
  const longest = Math.min(x.length, y.length);
  if (longest === 0) return { quotient: [], remainder: [] };
  const { settings, hasRoom } = code.program;
  const hasRanges = settings.form !== "expression" && hasRoom && longest <= LONGEST_WITH_RANGES;
  const range = hasRanges ? Math.ceil(longest / RANGES) : longest;
  const words = code.merge((give) => {
    const finish = ({ quotient, remainder }: Division): void => give([...resize(quotient, x.length), ...remainder]);
    fit(code, y, longest, () => finish({ quotient: [], remainder: x }));
    for (let length = longest; length > 0; length -= range) {
      const divisor = y.slice(0, length);
      const shortest = Math.max(1, length - range + 1);
      const divideInRange = (): void => finish(divide(code, x, divisor, shortest));
      if (shortest === 1) divideInRange();
      else ifAnyNonzero(code, divisor.slice(shortest - 1), divideInRange);
    }
  });
  return { quotient: words.slice(0, x.length), remainder: words.slice(x.length) };
}

/** [floor(u / v), ...digits of u mod v], where v is the leading `window.length - 1` digits of the divisor. */
export type WindowDivider = (window: Digits) => Digits;

/**
 * The loop of long division, for a divisor of `length` digits that is above the leading `length` digits of u.
 * Quotient digit `place` is found from the divisor's leading `digitsUsed(place)` digits alone.
 */
export function longDivision(
  code: Builder,
  u: Digits,
  length: number,
  divideWindow: WindowDivider,
  digitsUsed?: (place: number) => number,
): Division {
  const rest = [...u];
  const quotient = resize([], u.length - length);
  for (let place = quotient.length - 1; place >= 0; place--) {
    const used = Math.min(length, digitsUsed?.(place) ?? Infinity);
    const start = place + length - used;
    const [digit, ...remainder] = code.step(`quotient digit ${place}`, () =>
      resize(divideWindow(rest.slice(start)), used + 1),
    );
    quotient[place] = digit;
    rest.splice(start, used + 1, ...remainder);
  }
  return { quotient, remainder: rest };
}

/**
 * The `digitsUsed` for a dividend x and a divisor y that is shifted up to a fixed length. If y has more than
 * x.length - place digits, this quotient digit is 0, also with the divisor cut short. If it does not, the digits that
 * are left out are the zeros that the shift put there.
 */
export const digitsThatMatter = (x: Digits) => (place: number) => x.length - place;
