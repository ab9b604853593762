/** Numbers of any fixed width. Each stays in the base it was computed in until an operation wants another. */
import type { Builder, Word } from "../../compiler/index.js";
import { convertDigits } from "../digits/convert.js";
import { type Digits, type Radix, RADIX_B, RADIX_N, radixN, type Width } from "../digits/radix.js";
import { smallArgument } from "../digits/small-argument.js";
import { fit, trim } from "../digits/vector.js";
import { bitsIn } from "../tables/small-words.js";

export interface Natural {
  readonly radix: Radix;
  readonly digits: Digits;
  readonly width: Width;
  /** For a number that depends on no operand: its digits in any base, which the preprocessing works out. */
  readonly digitsIn?: (code: Builder, radix: Radix) => Digits;
}

/** The caller vouches for the width. Digits beyond it are dropped. */
export const natural = (radix: Radix, digits: Digits, width: Width): Natural => ({
  radix,
  digits: trim(digits.slice(0, radix.digitsFor(width))),
  width,
});

const combine =
  (pick: (a: number, b: number) => number) =>
  (x: Width, y: Width): Width => ({ n: pick(x.n, y.n), b: pick(x.b, y.b) });

export const wider = combine(Math.max);
export const narrower = combine(Math.min);
export const sumWidth = combine((a, b) => Math.max(a, b) + 1);
export const productWidth = combine((a, b) => a + b);

/** The width of the numbers below N^n. */
export const widthBelow = ({ program }: Builder, n: number): Width => ({ n, b: 2 * program.settings.root * n });

export function digitsIn(code: Builder, x: Natural, radix: Radix): Digits {
  if (x.radix.name === radix.name) return x.digits;
  if (x.digitsIn) return x.digitsIn(code, radix);
  if (x.digits.length === 0) return [];
  if (radix.digitsFor(x.width) === Infinity) throw new Error(`This number has no bound in base ${radix.name}.`);
  return code.step(`convert from base ${x.radix.name} to base ${radix.name}`, () =>
    trim(convertDigits(code, x.radix, radix, x.digits, radix.digitsFor(x.width))),
  );
}

export const inBaseB = (code: Builder, x: Natural): Digits => digitsIn(code, x, RADIX_B);

/** x in that base. A constant is left as it is, since it has its digits in all. */
export const convertedTo = (code: Builder, x: Natural, radix: Radix): Natural =>
  x.digitsIn ? x : natural(radix, digitsIn(code, x, radix), x.width);

/** The base that the numbers are in already, if they agree on one that can subtract. Otherwise B. */
export function commonRadix(code: Builder, ...numbers: Natural[]): Radix {
  const [first, ...others] = numbers.filter((x) => !x.digitsIn).map((x) => x.radix);
  if (!first || others.some(({ name }) => name !== first.name)) return RADIX_B;
  return first.name === "W" || (first.name === "N" && code.program.settings.root === 1) ? first : RADIX_B;
}

/** The base to multiply in and to look up in: N if the numbers are in it already, otherwise B. */
export const arithmeticRadix = (code: Builder, ...numbers: Natural[]): Radix =>
  commonRadix(code, ...numbers) === RADIX_N ? RADIX_N : RADIX_B;

/** 0 or 1, which is a digit in every base. */
export const bit = (word: Word): Natural => ({
  ...natural(RADIX_B, [word], { n: 1, b: 1 }),
  digitsIn: () => trim([word]),
});

/** A base-B digit that is at most `factor * log2(N)`, rounded up. */
export const logarithmic = (word: Word, factor: number): Natural =>
  natural(RADIX_B, [word], { n: Math.max(1, bitsIn(Math.ceil(factor))), b: 1 });

/** A result that is only known to be below B^limit, until it is checked for overflow. */
export const withinLimit = (digits: Digits, limit: number): Natural =>
  natural(RADIX_B, digits, { n: Infinity, b: limit });

/** x as one base-B digit. If it is larger, `tooLarge` runs, and must jump away. */
export const asDigit = (code: Builder, x: Natural, tooLarge: () => void): Word =>
  x.radix === RADIX_N
    ? code.step("read a small argument", () => smallArgument(code, x.digits, tooLarge))
    : (fit(code, inBaseB(code, x), 1, tooLarge)[0] ?? 0);

/** The number that `body` passes to `give`, which also jumps out of it. */
export function mergeNumbers(code: Builder, radix: Radix, body: (give: (x: Natural) => void) => void): Natural {
  let width: Width = { n: 1, b: 1 };
  const digits = code.merge((give) =>
    body((x) => {
      width = wider(width, x.width);
      give(digitsIn(code, x, radix));
    }),
  );
  return natural(radix, digits, width);
}

/** Reads d digits in base N, most significant first. */
export function readOperand(code: Builder): Natural {
  const { d } = code.program.settings;
  const digits = Array.from({ length: d }, () => code.input()).reverse();
  return natural(radixN(code), digits, widthBelow(code, d));
}

/** Outputs the status 0, then the digits of x in base N, most significant first. */
export function writeResult(code: Builder, x: Natural): void {
  const digits = digitsIn(code, x, radixN(code));
  code.step("output", () => {
    for (const word of [0, ...(digits.length > 0 ? digits.toReversed() : [0])]) code.output(word);
  });
}
