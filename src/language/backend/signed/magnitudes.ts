/** Between signed values and the natural numbers that the operations work on. */
import type { Builder, Routine, Word } from "../../../compiler/index.js";
import { RADIX_B, type Width } from "../../../operations/digits/radix.js";
import { resize } from "../../../operations/digits/vector.js";
import { isLess } from "../../../operations/numbers/arithmetic.js";
import { literal } from "../../../operations/numbers/constants.js";
import { inBaseB, natural, type Natural } from "../../../operations/numbers/natural.js";
import type { Operation } from "../../../operations/operation.js";
import { Arithmetic } from "../arithmetic.js";
import { compute, constant, type Linear, plus, widthOf } from "../bounds.js";
import { Checks } from "../checks.js";
import { isSmall, Numbers, type Value as Magnitude } from "../numbers.js";
import type { Flow } from "./flow.js";
import type { Kinds } from "./kinds.js";
import type { Layout } from "./layout.js";
import {
  BELOW_ZERO,
  isWithin,
  NATURAL,
  NEGATIVE,
  NEVER,
  SMALL,
  type Type,
  type Value,
  WIDE,
  WIDE_NEGATIVE,
  WIDE_POSITIVE,
} from "./types.js";

export const LARGEST_INTEGER = 2 ** 53;
/** A wide integer is a box on the heap: its sign as a tag, then this many digits in the working base. */
export const BOX: Width = { n: 54, b: 7 };
/** The least even base whose seventh power is above 2^53. */
const LEAST_BASE = 192;

export interface Signed {
  /** Nonzero if it is negative. A magnitude of 0 may have either sign. */
  readonly sign: Word;
  readonly magnitude: Magnitude;
}

export type Computation = (...operands: Signed[]) => Signed;

export interface Mode {
  /** If not, a run stops as soon as it needs the digits of a wide integer. */
  readonly isWide: boolean;
  /** True in a pass that only works out types. It leaves out the operations' procedures, which are most of the code. */
  readonly isTrial: boolean;
}

/** About how many instructions such a procedure has. */
const PROCEDURE_LENGTH = 400;

export class Magnitudes {
  readonly numbers: Numbers;
  readonly arithmetic: Arithmetic;
  readonly isWide: boolean;
  private readonly isTrial: boolean;
  private readonly code: Builder;
  private readonly routines = new Map<string, Routine>();

  constructor(
    private readonly flow: Flow,
    private readonly layout: Layout,
    private readonly kinds: Kinds,
    { isWide, isTrial }: Mode,
  ) {
    this.isWide = isWide;
    this.isTrial = isTrial;
    const { code } = flow;
    this.code = code;
    this.numbers = new Numbers(code);
    this.arithmetic = new Arithmetic(
      code,
      this.numbers,
      new Checks(code, this.numbers, { c: layout.M.perN }, layout.M),
    );
    if (isWide) code.program.requireBase(LEAST_BASE);
  }

  /** Computes on the integers' signs and magnitudes. The caller vouches that the result is of the kinds `possible`. */
  compute(name: string, operands: readonly Value[], possible: Type, computation: Computation): Value {
    const { code, flow, kinds } = this;
    return flow.merge((give) => {
      flow.block((wide) => {
        const small = operands.map((x) => (x.constant === undefined ? kinds.only(x, SMALL, wide) : x));
        if (!code.reachable) return;
        if (this.isTrial) code.program.nextId(PROCEDURE_LENGTH);
        const word = this.isTrial
          ? code.load(0)
          : this.join(computation(...small.map((x) => this.split(x))), possible).word;
        give({ word, type: this.isWide ? possible : possible & SMALL });
      });
      give(this.onDigits(name, operands, possible, computation));
    });
  }

  /** The same for operands of any width, by a routine. Each step of the source has its own, to be counted on its line. */
  onDigits(name: string, operands: readonly Value[], possible: Type, computation: Computation): Value {
    const { code, flow } = this;
    if (!code.reachable) return NEVER;
    if (!this.isWide) return flow.halt("wide values");
    const step = code.currentStep;
    const key = [step, name, possible, ...operands.map(({ type, constant }) => constant ?? `of ${type}`)].join();
    const body = (words: Word[]): Word => {
      const signed = operands.map((x, at) => this.split({ ...x, word: words[at] }));
      return this.join(computation(...signed), possible).word;
    };
    const graph = () => code.inStep(step, () => flow.separately(() => code.routineBody(operands.length, body)));
    if (!this.routines.has(key)) this.routines.set(key, { name: `${name} ${this.routines.size}`, graph });
    const words = operands.map(({ word }) => word);
    return { word: code.call(this.routines.get(key)!, words), type: possible };
  }

  /** Unlike in a script, an operation overflows only where its result could not be stored. */
  apply(operation: Operation, operands: readonly Magnitude[]): Magnitude {
    const { code, flow, numbers } = this;
    if (!operation.overflows) return this.arithmetic.apply(operation, operands);
    const naturals = operands.map((operand) => numbers.toNatural(operand));
    const context = {
      limit: this.isWide ? BOX.b : widthOf(code, this.layout.M).b,
      isTabulating: true,
      overflow: () => void (this.isWide ? this.pastTheLargest() : flow.halt("wide values")),
      undefined: () => void flow.stop("undefined", "is undefined for its operands."),
    } as const;
    return { natural: operation.apply(code, naturals, context) };
  }

  pastTheLargest(): Value {
    return this.flow.stop("not_an_integer", "gives an integer past 2^53, which JavaScript would round.");
  }

  digitsOfBox(box: Word): Word[] {
    return Array.from({ length: BOX.b }, () => this.code.read((box = this.code.add(box, 1))));
  }

  /** The one value that has this sign and magnitude: it is small whenever it can be. */
  join({ sign, magnitude }: Signed, possible: Type): Value {
    const { code, flow, layout, numbers } = this;
    if (!code.reachable) return NEVER;
    if (!(possible & BELOW_ZERO)) sign = 0;
    const value = flow.merge((give) => {
      const fits = isSmall(magnitude) && (!(possible & WIDE) || isAtMost(magnitude.most, plus(layout.M, constant(-1))));
      const digits = fits ? undefined : this.inWorkingBase(magnitude);
      if (digits && possible & WIDE) flow.ifZero(this.isSmall(sign, digits), () => give(this.box(sign, digits)));
      const plain = fits ? magnitude.word : numbers.toSmall(digits!, layout.M).word;
      const word = code.add(layout.zero, plain);
      // -m is the complement of m - 1, which is small also for m = M.
      const negated = (): Value => ({ word: code.read(layout.sum(word, layout.small(-1).word)), type: NEGATIVE });
      if (sign !== 0) code.ifNonzero(sign, () => flow.ifNonzero(plain, () => give(negated())));
      give({ word, type: NATURAL });
    });
    return { word: value.word, type: value.type & possible };
  }

  private split({ word, type, constant: known }: Value): Signed {
    const { code, kinds, layout, numbers } = this;
    if (known !== undefined) return { sign: Number(known < 0), magnitude: numbers.literal(BigInt(Math.abs(known))) };
    if (type & WIDE) {
      const [sign = 0, ...digits] = code.merge((give) => {
        const giveBox = (sign: number) => () => give([sign, ...this.digitsOfBox(word)]);
        const rest = kinds.when(kinds.when({ word, type }, WIDE_POSITIVE, giveBox(0)), WIDE_NEGATIVE, giveBox(1));
        if (!code.reachable) return;
        const { sign, magnitude } = this.split(rest);
        give([sign, ...this.inWorkingBase(magnitude).digits]);
      });
      return { sign, magnitude: { natural: natural(RADIX_B, digits, BOX) } };
    }
    const first = layout.magnitude(word);
    if (isWithin(type, NATURAL)) {
      return { sign: 0, magnitude: numbers.small({ word: first, most: plus(layout.M, constant(-1)) }) };
    }
    const [sign, plain] = code.merge((give) => {
      if (type & NATURAL) code.ifNonzero(code.read(word), () => give([0, first]));
      give([1, code.add(layout.magnitude(first), 1)]);
    });
    return { sign, magnitude: numbers.small({ word: plain, most: layout.M }) };
  }

  private inWorkingBase(magnitude: Magnitude): Natural {
    const x = this.numbers.toNatural(magnitude);
    return natural(RADIX_B, inBaseB(this.code, x), x.width);
  }

  /** Nonzero if x < M, or for a negative number if x <= M. */
  private isSmall(sign: Word, x: Natural): Word {
    const { code, numbers } = this;
    const bound = (most: Linear): Natural =>
      this.inWorkingBase(numbers.small({ word: compute(code, most), most, isExact: true }));
    const pastNegative = plus(this.layout.M, constant(1));
    const digits = code.merge((give) => {
      code.ifNonzero(sign, () => give(bound(pastNegative).digits));
      give(bound(this.layout.M).digits);
    });
    return isLess(code, x, natural(RADIX_B, digits, widthOf(code, pastNegative)));
  }

  private box(sign: Word, x: Natural): Value {
    const { code, flow, layout } = this;
    if (!this.isWide) return flow.halt("wide values");
    flow.ifNonzero(isLess(code, literal(code, LARGEST_INTEGER), x), () => this.pastTheLargest());
    const tag = flow.merge((give) => {
      flow.ifNonzero(sign, () => give(layout.single(WIDE_NEGATIVE)));
      give(layout.single(WIDE_POSITIVE));
    });
    return { word: layout.allocate([tag.word, ...resize(x.digits, BOX.b)]), type: tag.type };
  }
}

const isAtMost = (x: Linear, y: Linear): boolean => x.perN <= y.perN && 2 * x.perN + x.fixed <= 2 * y.perN + y.fixed;
