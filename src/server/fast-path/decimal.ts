/**
 * Decimal text to base-N digits and back, as `Radix` does it for BigInt. Going by BigInt would take longer than the RAM
 * takes for a product. Both ways are Horner's rule on doubles, with a group of decimal digits as one digit.
 */
import type { ByteWriter } from "./byte-writer.js";

const ZERO = "0".charCodeAt(0);
/** A group fits a 32-bit integer. */
const LONGEST_GROUP = 9;

export class Decimal {
  private readonly groupLength: number;
  /** 10^groupLength. Its product with N is below 2^53, so every sum and every rounded-down quotient here is exact. */
  private readonly groupBase: number;
  /** The groups of the number being printed, least significant first. */
  private groups = new Int32Array(0);

  constructor(private readonly N: number) {
    let length = LONGEST_GROUP;
    while (N * 10 ** length >= 2 ** 53) length--;
    this.groupLength = length;
    this.groupBase = 10 ** length;
  }

  /**
   * Writes `text[from .. to)` to `digits[start .. end)`, most significant first. Returns false, leaving them spoilt,
   * unless it is a number as it would be printed and is below N^(end - start).
   */
  parse(text: Uint8Array, from: number, to: number, digits: Float64Array, start: number, end: number): boolean {
    const { N, groupLength, groupBase } = this;
    if (from === to || (to - from > 1 && text[from] === ZERO)) return false;
    let top = end;
    for (let at = from, groupEnd = from + 1 + ((to - from - 1) % groupLength); at < to; groupEnd += groupLength) {
      let group = 0;
      for (; at < groupEnd; at++) {
        const digit = text[at] - ZERO;
        if (digit < 0 || digit > 9) return false;
        group = group * 10 + digit;
      }
      for (let place = end - 1, carry = group; place >= top || carry > 0; place--) {
        if (place < start) return false;
        if (place < top) digits[(top = place)] = 0;
        const sum = digits[place] * groupBase + carry;
        carry = Math.floor(sum / N);
        digits[place] = sum - carry * N;
      }
    }
    while (top > start) digits[--top] = 0;
    return true;
  }

  /** Writes the number that `digits[start .. end)` spell. */
  print(digits: Float64Array, start: number, end: number, out: ByteWriter): void {
    const { N, groupLength, groupBase } = this;
    // A digit is below 2^53, so it has at most 16 decimal digits.
    if (this.groups.length < 16 * end) this.groups = new Int32Array(16 * end);
    const { groups } = this;
    let count = 0;
    for (let at = start; at < end; at++) {
      if (digits[at] >= N) throw new RangeError(`${digits[at]} is not a digit in base ${N}.`);
      for (let place = 0, carry = digits[at]; place < count || carry > 0; place++) {
        if (place === count) groups[count++] = 0;
        const sum = groups[place] * N + carry;
        carry = Math.floor(sum / groupBase);
        groups[place] = sum - carry * groupBase;
      }
    }
    out.natural(count === 0 ? 0 : groups[--count]);
    while (count > 0) out.natural(groups[--count], groupLength);
  }
}
