/** Addition, subtraction and comparison of digit vectors, in any base. */
import type { Builder, Word } from "../../compiler/index.js";
import type { Digits, Radix } from "./radix.js";
import { resize } from "./vector.js";

/** x + y + carry, with one digit more than the longer of them. `carry` is 0 or 1. */
export function add(code: Builder, radix: Radix, x: Digits, y: Digits, carry: Word = 0): Word[] {
  const sum = Array.from({ length: Math.max(x.length, y.length) }, (_, at) => {
    const terms = [x[at] ?? 0, y[at] ?? 0, carry].filter((term) => term !== 0);
    let digit = terms[0] ?? 0;
    carry = 0;
    if (terms.length > 1) [digit, carry] = radix.addition.split(code, code.add(...terms));
    return digit;
  });
  return [...sum, carry];
}

/** base^length - 1 - digits */
export const complement = (code: Builder, radix: Radix, digits: Digits, length = digits.length): Word[] =>
  resize(digits, length).map((digit) => radix.complement(code, digit));

/** `fits` is 1 if x >= y, and then `difference` is x - y. It has as many digits as x. */
export function subtract(code: Builder, radix: Radix, x: Digits, y: Digits): { difference: Word[]; fits: Word } {
  const length = Math.max(x.length, y.length);
  const sum = add(code, radix, x, complement(code, radix, y, length), 1);
  return { difference: sum.slice(0, x.length), fits: sum[length] };
}

/** x - 1, for x >= 1. */
export const decrement = (code: Builder, radix: Radix, x: Digits): Word[] =>
  add(code, radix, x, complement(code, radix, [], x.length)).slice(0, x.length);

/** 1 if x > y, else 0, given the complement of y with at least as many digits as x. It is the carry out of their sum. */
export const exceeds = (code: Builder, radix: Radix, x: Digits, complementOfY: Digits): Word =>
  complementOfY.reduce<Word>((carry, digit, at) => radix.addition.carry(code, code.add(digit, x[at] ?? 0, carry)), 0);

/** 1 if x < y, else 0. */
export const less = (code: Builder, radix: Radix, x: Digits, y: Digits): Word =>
  exceeds(code, radix, y, complement(code, radix, x, Math.max(x.length, y.length)));

/** 1 if x = y, else 0. */
export function equal(code: Builder, radix: Radix, x: Digits, y: Digits): Word {
  const [result = 0] = code.merge((give) => {
    code.block((differ) => {
      for (let at = 0; at < Math.max(x.length, y.length); at++) {
        const [difference] = radix.addition.split(code, code.add(x[at] ?? 0, radix.complement(code, y[at] ?? 0), 1));
        code.ifNonzero(difference, differ);
      }
      give([1]);
    });
  });
  return result;
}
