/**
 * The product, quotient and remainder on RAM(+) with no preprocessing, to set beside the constant-time procedures.
 * This RAM can neither compare nor subtract, so the programs learn a digit's bits by counting up to it in binary.
 * The rest is schoolbook arithmetic on bits. Counting takes Θ(N) for each digit, and all else is polynomial in log N.
 */
import type { Builder, Variable, Word } from "../../compiler/index.js";
import { link } from "../../compiler/link.js";
import { type Procedure, type RegisterBound, registerLimit } from "../../machine/image.js";
import { runProgram, type RunResult } from "../../machine/run.js";

/** Where a number's bits lie, one to a cell and lowest first, and how many digits in base N it may have. */
interface Bits {
  readonly at: Word;
  readonly digits: number;
}

/** Above the registers that the compiler uses, which are a few for each digit. */
const FIRST_CELL = 4096;

class BitArithmetic {
  /** No cell is used twice, so the memory from here on is all zeros. */
  private readonly free: Variable;
  private readonly bitsPerDigit: Word;
  private readonly base: Bits;

  constructor(private readonly code: Builder) {
    this.free = code.variable(FIRST_CELL);
    const [at, reached] = [0, 1].map(() => this.allocate(code.times(code.getN(), 2)));
    const length = code.variable(0);
    this.count(at, code.getN(), (position) =>
      code.ifZero(code.load(code.add(reached, position)), () => {
        code.store(code.add(reached, position), 1);
        code.increase(length);
      }),
    );
    this.bitsPerDigit = length.value;
    this.base = { at, digits: 1 };
  }

  /** Horner's rule on digits that come most significant first. */
  fromDigits(digits: readonly Word[]): Bits {
    return digits.reduce<Bits>(
      (high, digit) => {
        const sum = this.zero(high.digits + 1);
        this.count(sum.at, digit);
        return high.digits === 0 ? sum : this.addProduct(sum, this.base, high);
      },
      { at: 0, digits: 0 },
    );
  }

  /** Most significant first. It consumes x. */
  toDigits(x: Bits): Word[] {
    const { code } = this;
    const high = x.digits > 1 ? this.toDigits({ ...this.divide(x, this.base), digits: x.digits - 1 }) : [];
    const [digit, weight] = [code.variable(0), code.variable(1)];
    this.upTo(this.bitsPerDigit, (position) => {
      code.ifNonzero(code.load(code.add(x.at, position)), () => code.increase(digit, weight.value));
      code.increase(weight, weight.value);
    });
    return [...high, digit.value];
  }

  multiply(x: Bits, y: Bits): Bits {
    return this.addProduct(this.zero(x.digits + y.digits), x, y);
  }

  /** Long division. It gives the quotient, and leaves the remainder in x. */
  divide(x: Bits, y: Bits): Bits {
    const { code } = this;
    const [quotient, trial] = [this.zero(x.digits), this.zero(y.digits)];
    const width = code.add(this.width(y), 1);
    this.downFrom(this.width(x), (position) => {
      const window = code.add(x.at, position);
      code.ifNonzero(this.ripple(trial.at, window, y.at, width, "subtract"), () => {
        this.ripple(window, window, y.at, width, "subtract");
        code.store(code.add(quotient.at, position), 1);
      });
    });
    return quotient;
  }

  /** Shift and add. `sum` must be no wider than x. */
  private addProduct(sum: Bits, x: Bits, y: Bits): Bits {
    const { code } = this;
    const width = this.width(x);
    this.upTo(this.width(y), (position) =>
      code.ifNonzero(code.load(code.add(y.at, position)), () => {
        const window = code.add(sum.at, position);
        code.store(code.add(window, width), this.ripple(window, window, x.at, width, "add"));
      }),
    );
    return sum;
  }

  /** Gives the carry out. A subtraction adds the complement, so its carry is 1 exactly when x >= y. */
  private ripple(target: Word, x: Word, y: Word, width: Word, mode: "add" | "subtract"): Word {
    const { code } = this;
    const carry = code.variable(mode === "add" ? 0 : 1);
    this.upTo(width, (position) => {
      const put = (bit: Word): void => code.store(code.add(target, position), bit);
      const differ = (): void => code.ifZero(carry.value, put.bind(null, 1), put.bind(null, 0));
      const both = (bit: number) => (): void => {
        put(carry.value);
        carry.value = bit;
      };
      const yBit = code.load(code.add(y, position));
      const byY = (zero: () => void, one: () => void) => (): void =>
        mode === "add" ? code.ifZero(yBit, zero, one) : code.ifZero(yBit, one, zero);
      code.ifZero(code.load(code.add(x, position)), byY(both(0), differ), byY(differ, both(1)));
    });
    return carry.value;
  }

  /** Adds 1 to the bits at `at`, `times` times. Each time `onSet` hears of the one bit that turned to 1. */
  private count(at: Word, times: Word, onSet?: (position: Word) => void): void {
    const { code } = this;
    this.upTo(times, () => {
      const [cell, position] = [code.variable(at), code.variable(0)];
      code.loop((exit) => {
        code.ifZero(code.load(cell.value), exit);
        code.store(cell.value, 0);
        code.increase(cell);
        code.increase(position);
      });
      code.store(cell.value, 1);
      onSet?.(position.value);
    });
  }

  /** 0 .. count - 1. With no test for equality, the loop walks over fresh cells until it meets the one it marked. */
  private upTo(count: Word, body: (position: Word) => void): void {
    const { code } = this;
    const cell = code.variable(this.allocate(code.add(count, 1)));
    const position = code.variable(0);
    code.store(code.add(cell.value, count), 1);
    code.loop((exit) => {
      code.ifNonzero(code.load(cell.value), exit);
      body(position.value);
      code.increase(cell);
      code.increase(position);
    });
  }

  /** count - 1 .. 0, from a stack of (position, link) pairs. */
  private downFrom(count: Word, body: (position: Word) => void): void {
    const { code } = this;
    const top = code.variable(0);
    this.upTo(count, (position) => {
      const pair = this.allocate(2);
      code.store(pair, position);
      code.store(code.add(pair, 1), top.value);
      top.value = pair;
    });
    code.loop((exit) => {
      code.ifZero(top.value, exit);
      body(code.load(top.value));
      top.value = code.load(code.add(top.value, 1));
    });
  }

  private width({ digits }: Bits): Word {
    return this.code.times(this.bitsPerDigit, digits);
  }

  /** It has room for a divisor's window to reach past its top. */
  private zero(digits: number): Bits {
    return { at: this.allocate(this.code.times(this.bitsPerDigit, 2 * digits + 1)), digits };
  }

  private allocate(cells: Word): Word {
    const first = this.free.value;
    this.code.increase(this.free, cells);
    return first;
  }
}

const RESULTS = new Map<string, (bits: BitArithmetic, x: Bits, y: Bits) => Bits>([
  ["mult", (bits, x, y) => bits.multiply(x, y)],
  ["div", (bits, x, y) => bits.divide(x, y)],
  ["mod", (bits, x, y) => (bits.divide(x, y), x)],
]);

/** Reads two operands of d digits and outputs the result's digits, most significant first. A divisor must not be 0. */
export function compileTableFree(name: string, d: number): Procedure | undefined {
  const resultOf = RESULTS.get(name);
  if (!resultOf) return undefined;
  const build = (code: Builder): void => {
    const bits = new BitArithmetic(code);
    const read = (): Bits => bits.fromDigits(Array.from({ length: d }, () => code.input()));
    for (const digit of bits.toDigits(resultOf(bits, read(), read()))) code.output(digit);
  };
  const source = { name, summary: "without tables", operands: ["x", "y"], mayLoop: true, build };
  return link([source], { d, root: 1 }).procedures[0];
}

/** Counting takes 2d + 5 times N cells. The slack holds the O(d^2 log^2 N) that the rest takes. */
const registersFor = (d: number): RegisterBound => ({ perN: 2 * d + 8, fixed: FIRST_CELL + 4096 * d * d });

export function runTableFree(procedure: Procedure, N: number, input: readonly number[]): RunResult {
  const limit = registerLimit(registersFor(input.length / 2), N);
  const limits = { valueLimit: limit, cellLimit: limit, budget: Infinity, outputLimit: input.length };
  const run = runProgram([procedure], { N, input, ...limits });
  if (run.trap) throw run.trap;
  return run;
}
