/** Arithmetic and order on signed integers up to 2^53. Sums and comparisons of small ones take a few look-ups. */
import type { Builder, Word } from "../../../compiler/index.js";
import { RADIX_B } from "../../../operations/digits/radix.js";
import { add, div, eq, lt, mod, mult, sub } from "../../../operations/library/arithmetic.js";
import { and, length, log2, shr } from "../../../operations/library/bits.js";
import { sqrt } from "../../../operations/library/root.js";
import { natural } from "../../../operations/numbers/natural.js";
import type { Operation } from "../../../operations/operation.js";
import { compute } from "../bounds.js";
import { digitsByDivision } from "../divided-words.js";
import type { Flow, Jump } from "./flow.js";
import type { Kinds } from "./kinds.js";
import type { Layout } from "./layout.js";
import { BOX, type Computation, type Magnitudes, type Signed } from "./magnitudes.js";
import {
  above,
  ABOVE_ZERO,
  BELOW_ZERO,
  INTEGER,
  isWithin,
  kindsOf,
  NATURAL,
  NEGATIVE,
  NEVER,
  POSITIVE,
  SINGLE,
  SMALL,
  TOP,
  type Type,
  type Value,
  whereLess,
  WIDE,
  WIDE_NEGATIVE,
  WIDE_POSITIVE,
  ZERO,
} from "./types.js";

/** The integers of the signs that are possible. */
const ofSigns = (mayBeNegative: unknown, mayBePositive: unknown): Type =>
  INTEGER & (ZERO | (mayBeNegative ? BELOW_ZERO : 0n) | (mayBePositive ? ABOVE_ZERO : 0n));

function signsOfProduct({ type: x }: Value, { type: y }: Value): Type {
  const both = (first: Type, second: Type) => x & first && y & second;
  return ofSigns(
    both(BELOW_ZERO, ABOVE_ZERO) || both(ABOVE_ZERO, BELOW_ZERO),
    both(BELOW_ZERO, BELOW_ZERO) || both(ABOVE_ZERO, ABOVE_ZERO),
  );
}

/** Their result is never above their first operand. */
const SHRINKING = [and, shr, sqrt, log2, length, div, mod, sub];

export class Integers {
  private readonly code: Builder;

  constructor(
    private readonly flow: Flow,
    private readonly layout: Layout,
    private readonly kinds: Kinds,
    private readonly magnitudes: Magnitudes,
  ) {
    this.code = flow.code;
  }

  /** Whether a literal past the floor is small depends on N, so the set-up finds out. */
  literal(value: number): Value {
    const { flow, layout, magnitudes } = this;
    if (Math.abs(value) + 1 < layout.M.fixed) return layout.small(value);
    const wide = layout.single(value < 0 ? WIDE_NEGATIVE : WIDE_POSITIVE);
    const type = wide.type | (value < 0 ? NEGATIVE : POSITIVE | TOP);
    const signed = (): Signed => ({
      sign: Number(value < 0),
      magnitude: magnitudes.numbers.literal(BigInt(Math.abs(value))),
    });
    // Without wide values the box needs no digits, as only its sign is ever read.
    const build = (): Value =>
      flow.merge((give) => {
        flow.block((large) => give(this.scaled(layout.small(1), value, large)));
        give(magnitudes.isWide ? magnitudes.join(signed(), type) : wide);
      });
    return { word: layout.ready(`the integer ${value}`, () => build().word), type, constant: value };
  }

  /** The user's N. Under a root M is far smaller, and the set-up finds out whether N is wide. */
  givenN(): Value {
    const { code, flow, layout, magnitudes } = this;
    const isReduced = (code.program.settings.standIn?.root ?? 1) > 1;
    const type = isReduced ? POSITIVE | TOP | WIDE_POSITIVE : POSITIVE;
    const wide = layout.single(WIDE_POSITIVE);
    const build = (give: (value: Value) => void): void => {
      const N = code.givenN();
      flow.ifZero(isReduced ? code.div(N, compute(code, layout.M)) : 0, () => give(this.ofWord(N)));
      if (!code.reachable || !magnitudes.isWide) return give(wide);
      const digits = digitsByDivision(code, N, BOX.b + 1);
      flow.ifNonzero(digits[BOX.b], () => magnitudes.pastTheLargest());
      give(magnitudes.join({ sign: 0, magnitude: { natural: natural(RADIX_B, digits, BOX) } }, type));
    };
    return { word: layout.ready("the integer N", () => flow.merge(build).word), type };
  }

  /** A plain word that is below M. */
  ofWord(word: Word, type = NATURAL): Value {
    return { word: this.code.add(this.layout.zero, word), type };
  }

  add(x: Value, y: Value): Value {
    const possible = ofSigns((x.type | y.type) & BELOW_ZERO, (x.type | y.type) & ABOVE_ZERO);
    const fast = (x: Value, y: Value, wide: Jump): Value => this.smallSum(x, y, wide);
    return this.preferringSmall("add", x, y, fast, possible, (a, b) => this.signedSum(a, b, 0));
  }

  subtract(x: Value, y: Value): Value {
    if (y.constant !== undefined) return this.add(x, this.literal(-y.constant || 0));
    const possible = ofSigns(x.type & BELOW_ZERO || y.type & ABOVE_ZERO, x.type & ABOVE_ZERO || y.type & BELOW_ZERO);
    const fast = (x: Value, y: Value, wide: Jump): Value => this.smallDifference(x, y, wide);
    return this.preferringSmall("subtract", x, y, fast, possible, (a, b) => this.signedSum(a, b, 1));
  }

  multiply(x: Value, y: Value): Value {
    if (x.constant !== undefined && y.constant === undefined) return this.multiply(y, x);
    const product: Computation = (a, b) => ({
      sign: this.differ(a.sign, b.sign),
      magnitude: this.magnitudes.apply(mult, [a.magnitude, b.magnitude]),
    });
    const possible = signsOfProduct(x, y);
    if (y.constant === undefined) return this.magnitudes.compute("multiply", [x, y], possible, product);
    return this.flow.merge((give) => {
      this.flow.block((wide) => give(this.scaled(this.kinds.only(x, SMALL, wide), y.constant!, wide)));
      give(this.magnitudes.onDigits("multiply", [x, y], possible, product));
    });
  }

  /** Rounded towards 0, for y other than 0. */
  quotient(x: Value, y: Value): Value {
    // -M is small and M is not.
    const widths = x.type & WIDE ? INTEGER : SMALL | (x.type & NEGATIVE && y.type & NEGATIVE ? WIDE_POSITIVE : 0n);
    return this.magnitudes.compute("quotient", [x, y], signsOfProduct(x, y) & widths, (a, b) => ({
      sign: this.differ(a.sign, b.sign),
      magnitude: this.magnitudes.apply(div, [a.magnitude, b.magnitude]),
    }));
  }

  /** With the sign of x, for y other than 0. */
  remainder(x: Value, y: Value): Value {
    const possible =
      ofSigns(x.type & BELOW_ZERO, x.type & ABOVE_ZERO) & (x.type & WIDE && y.type & WIDE ? INTEGER : SMALL);
    return this.magnitudes.compute("remainder", [x, y], possible, (a, b) => ({
      sign: a.sign,
      magnitude: this.magnitudes.apply(mod, [a.magnitude, b.magnitude]),
    }));
  }

  /** For operands that are not negative. */
  apply(operation: Operation, operands: readonly Value[]): Value {
    const isSmall = SHRINKING.includes(operation) && !(operands[0].type & WIDE);
    return this.magnitudes.compute(operation.name, operands, NATURAL | (isSmall ? 0n : WIDE_POSITIVE), (...signed) => ({
      sign: 0,
      magnitude: this.magnitudes.apply(
        operation,
        signed.map(({ magnitude }) => magnitude),
      ),
    }));
  }

  /** Jumps if x < y, for any two numbers. */
  whenLess(x: Value, y: Value, jump: Jump): void {
    const { code, flow, kinds } = this;
    if (y.type === ZERO) return void kinds.when(x, BELOW_ZERO, jump);
    if (x.type === ZERO) return void kinds.when(y, ABOVE_ZERO, jump);
    const [ifLess, otherwise] = [whereLess(x.type, y.type, false), whereLess(y.type, x.type, true).toReversed()];
    const narrow = ([forX, forY]: Type[]): void => void [flow.narrow(x, forX), flow.narrow(y, forY)];
    const test = (less: Jump): void => {
      if (!ifLess[0] || !otherwise[0]) return ifLess[0] ? less() : undefined;
      flow.block((notLess) => {
        let rest = x;
        for (const kind of kindsOf(x.type & ~SMALL)) {
          rest = kinds.when(rest, kind, (x) => {
            const notAbove = kinds.when(y, above(kind), less);
            if (kind & WIDE)
              kinds.when(notAbove, kind, (y) =>
                this.whenDigits(lt, kind & BELOW_ZERO ? [y, x] : [x, y], less, notLess),
              );
            notLess();
          });
        }
        const small = kinds.only(y, SMALL, (y) => {
          kinds.when(y, ABOVE_ZERO, less);
          notLess();
        });
        if (code.reachable) this.whenSmallLess(rest, small, less);
      });
    };
    flow.when(true, test, () => {
      narrow(ifLess);
      if (code.reachable) jump();
    });
    narrow(otherwise);
  }

  /** Jumps if x and y are the same value, of whatever kind. */
  whenSame(x: Value, y: Value, jump: Jump): void {
    const { flow, kinds } = this;
    if (isOneValue(y.type)) return void kinds.when(x, y.type, jump);
    if (isOneValue(x.type)) return void kinds.when(y, x.type, jump);
    flow.block((differ) => {
      for (const kind of kindsOf(x.type & y.type & WIDE)) {
        x = kinds.when(x, kind, (x) => this.whenDigits(eq, [x, kinds.only(y, kind, differ)], jump, differ));
      }
      kinds.whenIdentical(x, y, jump);
    });
  }

  /** -x - 1, for a small x. */
  complement({ word, type }: Value): Word {
    const { code, layout } = this;
    if (!(type & NATURAL)) return layout.magnitude(word);
    const ofNatural = code.read(word);
    if (!(type & NEGATIVE)) return ofNatural;
    return code.merge((give) => {
      code.ifZero(ofNatural, () => give([layout.magnitude(word)]));
      give([ofNatural]);
    })[0];
  }

  /** x < y exactly when y + (-x - 1) is natural. A sum that is not small has the sign of y. */
  private whenSmallLess(x: Value, y: Value, jump: Jump): void {
    const { code, flow } = this;
    const gap = this.layout.sum(y.word, x.constant === undefined ? this.complement(x) : this.complementOf(x));
    flow.block((notLess) => {
      if (!haveOneSign(x, y)) {
        flow.ifZero(gap, () => {
          this.kinds.when(y, NATURAL, jump);
          notLess();
        });
      }
      flow.ifNonzero(code.read(gap), jump);
    });
  }

  private complementOf(x: Value): Word {
    return x.type === POSITIVE || x.type === NEGATIVE ? this.literal(-x.constant! - 1).word : this.complement(x);
  }

  private whenDigits(comparison: Operation, operands: Value[], holds: Jump, fails: Jump): void {
    const bit = this.magnitudes.onDigits(comparison.name, operands, ZERO | POSITIVE, (a, b) => ({
      sign: 0,
      magnitude: this.magnitudes.apply(comparison, [a.magnitude, b.magnitude]),
    }));
    this.kinds.when(bit, ZERO, fails);
    if (this.code.reachable) holds();
  }

  private preferringSmall(
    name: string,
    x: Value,
    y: Value,
    fast: (x: Value, y: Value, wide: Jump) => Value,
    possible: Type,
    slow: Computation,
  ): Value {
    const { code, flow, kinds } = this;
    return flow.merge((give) => {
      flow.block((wide) => {
        const [a, b] = [kinds.only(x, SMALL, wide), kinds.only(y, SMALL, wide)];
        give(code.reachable ? fast(a, b, wide) : NEVER);
      });
      give(this.magnitudes.onDigits(name, [x, y], possible, slow));
    });
  }

  private smallSum(x: Value, y: Value, wide: Jump): Value {
    const { code, flow } = this;
    if (x.constant !== undefined && y.constant === undefined) return this.smallSum(y, x, wide);
    const areNatural = isWithin(x.type | y.type, NATURAL);
    const mayBeZero = x.type & y.type & ZERO;
    if (areNatural && y.constant !== undefined && !(y.type & TOP)) {
      const word = code.add(x.word, y.constant);
      if (y.constant > 1 || x.type & TOP) flow.ifZero(code.read(word), wide);
      return { word, type: POSITIVE | TOP | mayBeZero };
    }
    const word = this.layout.sum(x.word, y.word);
    if ((x.type & NATURAL && y.type & NATURAL) || x.type & y.type & NEGATIVE) flow.ifZero(word, wide);
    if (areNatural) return { word, type: POSITIVE | TOP | mayBeZero };
    if (y.type !== NEGATIVE) return { word, type: SMALL };
    return { word, type: ZERO | POSITIVE | (y.constant === -1 && isWithin(x.type, ABOVE_ZERO) ? 0n : NEGATIVE) };
  }

  private smallDifference(x: Value, y: Value, wide: Jump): Value {
    const word = this.layout.sum(x.word, this.complement(y), 1);
    if (!haveOneSign(x, y)) this.flow.ifZero(word, wide);
    return { word, type: SMALL };
  }

  /** x * factor by doubling, for a small x. */
  private scaled(x: Value, factor: number, wide: Jump): Value {
    if (!this.code.reachable) return NEVER;
    if (factor === 0) return this.layout.small(0);
    const plain = { word: x.word, type: x.type };
    const unit = factor < 0 ? this.smallDifference(this.layout.small(0), plain, wide) : plain;
    return [...Math.abs(factor).toString(2).slice(1)].reduce((sum: Value, bit) => {
      const doubled = this.smallSum(sum, sum, wide);
      return bit === "1" ? this.smallSum(doubled, unit, wide) : doubled;
    }, unit);
  }

  /** 1 if exactly one of the signs is nonzero. */
  private differ(x: Word, y: Word): Word {
    const { code } = this;
    if (x === 0 || y === 0) return x === 0 ? y : x;
    const [sign = 0] = code.merge((give) => {
      code.ifZero(x, () => give([y]));
      code.ifZero(y, () => give([1]));
    });
    return sign;
  }

  /** x + y, or with `flip` x - y. */
  private signedSum(x: Signed, y: Signed, flip: number): Signed {
    const { code, magnitudes } = this;
    const { arithmetic, numbers } = magnitudes;
    const signOfY = this.differ(y.sign, flip);
    const sign = code.variable(x.sign);
    const magnitude = numbers.merge((give) => {
      code.ifZero(this.differ(x.sign, signOfY), () => give(magnitudes.apply(add, [x.magnitude, y.magnitude])));
      if (!code.reachable) return;
      arithmetic.when(arithmetic.compare(lt, x.magnitude, y.magnitude), true, () => {
        sign.value = signOfY;
        give(magnitudes.apply(sub, [y.magnitude, x.magnitude]));
      });
      if (code.reachable) give(magnitudes.apply(sub, [x.magnitude, y.magnitude]));
    });
    return { sign: sign.value, magnitude };
  }
}

const isOneValue = (type: Type): boolean => isWithin(type, SINGLE) && kindsOf(type).length === 1;

/** Then their difference is small. */
const haveOneSign = (x: Value, y: Value): boolean =>
  [NATURAL, NEGATIVE].some((side) => isWithin(x.type | y.type, side));
