/** The host's only arithmetic: numbers to base-N digits and back, most significant first. */
export class Radix {
  /** BigInt operations are the cost, so they work on groups of as many digits as a double holds. */
  private readonly groupLength: number;
  private readonly groupBase: bigint;

  constructor(private readonly N: number) {
    let length = 1;
    while (N ** (length + 1) < 2 ** 53) length++;
    this.groupLength = length;
    this.groupBase = BigInt(N) ** BigInt(length);
  }

  /** Writes `value` to `digits[start .. end)`. The caller owes 0 <= value < N^(end - start). */
  write(value: bigint, digits: Float64Array | number[], start: number, end: number): void {
    const { N, groupLength, groupBase } = this;
    let rest = value;
    for (let at = end; at > start;) {
      const groupStart = Math.max(start, at - groupLength);
      let group = Number(groupStart === start ? rest : rest % groupBase);
      if (groupStart > start) rest /= groupBase;
      while (at > groupStart) {
        const quotient = Math.floor(group / N);
        digits[--at] = group - quotient * N;
        group = quotient;
      }
    }
  }

  /** The number that `digits[start .. end)` spell. */
  read(digits: ArrayLike<number>, start: number, end: number): bigint {
    const { N, groupLength, groupBase } = this;
    let at = start;
    while (at < end && digits[at] === 0) at++;
    let value = 0n;
    for (let groupEnd = at + 1 + ((end - at - 1) % groupLength); at < end; groupEnd += groupLength) {
      let group = 0;
      for (; at < groupEnd; at++) {
        if (digits[at] >= N) throw new RangeError(`${digits[at]} is not a digit in base ${N}.`);
        group = group * N + digits[at];
      }
      value = value === 0n ? BigInt(group) : value * groupBase + BigInt(group);
    }
    return value;
  }
}
