/** The operations on a script's numbers: on words where that is cheap, and otherwise by the operation's procedure. */
import type { Builder, Word } from "../../compiler/index.js";
import { add, div, eq, lt, mod, mult, pred, sub } from "../../operations/library/arithmetic.js";
import { and, shl, shr } from "../../operations/library/bits.js";
import { isEqual, isLess, product, sum } from "../../operations/numbers/arithmetic.js";
import type { Natural } from "../../operations/numbers/natural.js";
import { call, ifIsZero, type Operation } from "../../operations/operation.js";
import { gt } from "../syntax/terms.js";
import { constant, type Linear, plus, times } from "./bounds.js";
import type { Checks } from "./checks.js";
import { ConstantDivisors } from "./constant-divisors.js";
import { DividedOrder } from "./divided-words.js";
import { stop } from "./faults.js";
import { exactly, isSmall, LARGEST_CONSTANT, type Numbers, type Small, type Value } from "./numbers.js";
import { byLength } from "./short-words.js";
import { WordOrder } from "./word-tables.js";

/** A condition, ready for a Jzero. */
export interface Test {
  readonly word: Word;
  readonly holdsIfZero: boolean;
}

/** A sum of this many stored values is still a word. */
const LONGEST_SUM = 16;

const negate = ({ word, holdsIfZero }: Test): Test => ({ word, holdsIfZero: !holdsIfZero });
const constantOf = (value: Value): number | undefined =>
  isSmall(value) && typeof value.word === "number" ? value.word : undefined;

export const isComparison = (operation: Operation): boolean => [lt, gt, eq].includes(operation);

export class Arithmetic {
  private readonly order: WordOrder | DividedOrder;
  /** True with reduced preprocessing, where the RAM has Div and Mod. */
  private readonly canDivide: boolean;
  private readonly divisors: ConstantDivisors;

  constructor(
    private readonly code: Builder,
    private readonly numbers: Numbers,
    private readonly checks: Checks,
  ) {
    this.canDivide = code.program.settings.root > 1;
    this.order = this.canDivide ? new DividedOrder(code, numbers.words) : new WordOrder(code);
    this.divisors = new ConstantDivisors(code);
  }

  apply(operation: Operation, args: readonly Value[]): Value {
    const { code, numbers } = this;
    const [x, y] = args;
    if (isComparison(operation)) return this.toBit(this.compare(operation, x, y));
    if (operation === pred) return this.apply(sub, [x, exactly(1)]);
    const simpler = args.length === 2 ? this.asArithmetic(operation, x, y) : undefined;
    if (simpler) return simpler;
    const word = args.length === 2 && isSmall(x) && isSmall(y) ? this.onWords(operation, x, y) : undefined;
    if (word) return numbers.small(word);
    const operands = args.map((value) => numbers.toNatural(value));
    const failures = { overflow: () => stop(code, "overflow"), undefined: () => stop(code, "undefined") };
    const compute = (operands: readonly Natural[]): Natural => call(code, operation, operands, failures);
    const isQuadratic = [mult, div, mod].includes(operation);
    const natural = isQuadratic && args.some(isSmall) ? byLength(code, operands, compute) : compute(operands);
    if (operation.overflows) return this.checks.withoutOverflow(natural, failures.overflow);
    const most = this.boundOf(operation, x, y);
    return most ? numbers.toSmall(natural, most) : { natural };
  }

  /** For `lt`, `gt` and `eq`. */
  compare(operation: Operation, x: Value, y: Value): Test {
    if (operation === gt) return this.compare(lt, y, x);
    const [left, right] = [constantOf(x), constantOf(y)];
    const isEquality = operation === eq;
    if (left !== undefined && right !== undefined) {
      return { word: Number(isEquality ? left === right : left < right), holdsIfZero: false };
    }
    if (left === 0) return isEquality ? negate(this.isNonzero(y)) : this.isNonzero(y);
    if (right === (isEquality ? 0 : 1)) return negate(this.isNonzero(x));
    if (!this.isTabulated(x) || !this.isTabulated(y)) {
      const [a, b] = [x, y].map((value) => this.numbers.toNatural(value));
      return { word: (isEquality ? isEqual : isLess)(this.code, a, b), holdsIfZero: false };
    }
    if (isEquality) return { word: this.order.differ(x, y), holdsIfZero: true };
    // The set-up is linear in the word that is negated, so that is the smaller one. An exact one is negated only once.
    return x.isExact || (!y.isExact && x.most.perN <= y.most.perN)
      ? { word: this.order.isAtMost(y, x), holdsIfZero: true }
      : { word: this.order.isAtMost(x, y, 1), holdsIfZero: false };
  }

  isNonzero(value: Value): Test {
    const { code } = this;
    if (isSmall(value)) return { word: value.word, holdsIfZero: false };
    const [word = 0] = code.merge((give) => ifIsZero(code, value.natural, () => give([1])));
    return { word, holdsIfZero: true };
  }

  /** Runs `then` if the test comes out as `expected`. */
  when({ word, holdsIfZero }: Test, expected: boolean, then: () => void): void {
    this.code[holdsIfZero === expected ? "ifZero" : "ifNonzero"](word, then);
  }

  private toBit(test: Test): Value {
    return this.numbers.merge((give) => this.when(test, true, () => give(exactly(1))));
  }

  /** Words up to the sum of two stored values index tables. Larger ones would make the set-up several times as long. */
  private isTabulated(value: Value): value is Small {
    return isSmall(value) && (this.canDivide || value.most.perN <= 2 * this.checks.c + 2);
  }

  /** A shift by a constant is a product or a quotient, and a constant mask is made of remainders. */
  private asArithmetic(operation: Operation, x: Value, y: Value): Value | undefined {
    const known = constantOf(y);
    if (known === undefined) {
      return operation === and && constantOf(x) !== undefined ? this.asArithmetic(and, y, x) : undefined;
    }
    const byPowerOfTwo = (operation: Operation, value: Value, exponent: number): Value =>
      this.apply(operation, [value, this.numbers.literal(2n ** BigInt(exponent))]);
    if ((operation === shl || operation === shr) && 2 ** known <= LARGEST_CONSTANT) {
      return byPowerOfTwo(operation === shl ? mult : div, x, known);
    }
    if (operation !== and) return undefined;
    const bits = known.toString(2);
    const low = byPowerOfTwo(mod, x, known === 0 ? 0 : bits.length);
    const runs = [...bits.matchAll(/1+/g)].map(({ 0: ones, index }) => {
      const below = bits.length - index - ones.length;
      const upToRun = index === 0 ? low : byPowerOfTwo(mod, low, bits.length - index);
      return below === 0 ? upToRun : byPowerOfTwo(mult, byPowerOfTwo(div, upToRun, below), below);
    });
    return runs.length === 0 ? low : runs.reduce((sum, run) => this.apply(add, [sum, run]));
  }

  private onWords(operation: Operation, x: Small, y: Small): Small | undefined {
    const { code, numbers } = this;
    const combined = (most: Linear, word: () => Word, onDigits: typeof sum): Small | undefined => {
      const { c, slack } = this.checks;
      if (most.perN > LONGEST_SUM * c || most.fixed > 2 * (LARGEST_CONSTANT + slack)) return undefined;
      const value = { word: word(), most, isExact: x.isExact && y.isExact };
      if (this.isTabulated(value)) return value;
      return { ...(value as Small), digits: () => onDigits(code, numbers.toNatural(x), numbers.toNatural(y)) };
    };
    if (operation === add) return combined(plus(x.most, y.most), () => code.add(x.word, y.word), sum);
    if (operation === mult) {
      const [{ word, most }, { most: factor, isExact }] = x.isExact && x.most.perN === 0 ? [y, x] : [x, y];
      if (!isExact || factor.perN > 0) return undefined;
      return combined(times(most, factor.fixed), () => code.times(word, factor.fixed), product);
    }
    if (operation === div || operation === mod) return this.divideWords(operation, x, y);
    if (operation !== sub || !this.isTabulated(x) || !this.isTabulated(y)) return undefined;
    if (typeof x.word === "number" && typeof y.word === "number") {
      return { word: Math.max(0, x.word - y.word), most: x.most };
    }
    return { word: this.order.monus(x, y), most: x.most };
  }

  private divideWords(operation: Operation, x: Small, y: Small): Small | undefined {
    const { code } = this;
    const divisor = constantOf(y);
    if (divisor && this.isTabulated(x)) {
      return this.divisors.divide(x, divisor, operation === div ? "quotient" : "remainder");
    }
    if (!this.canDivide) return undefined;
    code.ifZero(y.word, () => stop(code, "undefined"));
    return { word: code[operation === div ? "div" : "mod"](x.word, y.word), most: this.boundOf(operation, x, y)! };
  }

  /** A quotient or a remainder is a word again, with no check, if an operand that bounds it is one. */
  private boundOf(operation: Operation, x: Value, y: Value): Linear | undefined {
    if (operation === mod && this.isTabulated(y)) return plus(y.most, constant(constantOf(y) === 0 ? 0 : -1));
    return (operation === div || operation === mod) && this.isTabulated(x) ? x.most : undefined;
  }
}
