/** Moving and testing digits, in any base. */
import type { Builder, Variable, Word } from "../../compiler/index.js";
import type { Digits } from "./radix.js";

/** Exactly `length` digits: cut, or padded with zeros. */
export const resize = (digits: Digits, length: number): Word[] => Array.from({ length }, (_, at) => digits[at] ?? 0);

export const shiftUp = (digits: Digits, places: number): Word[] => [...resize([], places), ...digits];

/** Without the high digits that are the constant 0. */
export const trim = (digits: Digits): Word[] => digits.slice(0, digits.findLastIndex((digit) => digit !== 0) + 1);

export function ifAllZero(code: Builder, digits: Digits, then: () => void): void {
  code.block((exit) => {
    for (const digit of digits) code.ifNonzero(digit, exit);
    then();
  });
}

export function ifAnyNonzero(code: Builder, digits: Digits, then: () => void): void {
  code.block((skip) => {
    ifAllZero(code, digits, skip);
    then();
  });
}

/** The low `length` digits. If any other is nonzero, `tooLong` runs, and must jump away. */
export function fit(code: Builder, digits: Digits, length: number, tooLong: () => void): Word[] {
  ifAnyNonzero(code, digits.slice(length), tooLong);
  return digits.slice(0, length);
}

/** `otherwise` if test = 0, else what `changed` computes. */
export const changeIf = (code: Builder, test: Word, otherwise: Digits, changed: () => Digits): Word[] =>
  code.merge((give) => {
    code.ifZero(test, () => give(otherwise));
    give(changed());
  });

/** A variable that holds a fixed number of digits. */
export class DigitsVariable {
  private readonly digits: Variable[];

  constructor(code: Builder, length: number, initial: Digits = []) {
    this.digits = resize(initial, length).map((digit) => code.variable(digit));
  }

  get value(): Word[] {
    return this.digits.map((digit) => digit.value);
  }

  set value(digits: Digits) {
    this.digits.forEach((digit, at) => (digit.value = digits[at] ?? 0));
  }
}

/** One stage of a shift by a number of places that the RAM decides: `places` if `bit` is nonzero. */
export interface Stage {
  readonly places: number;
  readonly bit: Word;
}

/** digits * base^places, cut to `length` digits. */
export const shiftUpBy = (code: Builder, digits: Digits, stages: readonly Stage[], length = Infinity): Digits =>
  stages.reduce<Digits>(
    (x, { places, bit }) => changeIf(code, bit, x, () => shiftUp(x, places).slice(0, length)),
    digits,
  );

export const shiftDownBy = (code: Builder, digits: Digits, stages: readonly Stage[]): Digits =>
  stages.reduce<Digits>((x, { places, bit }) => changeIf(code, bit, x, () => x.slice(places)), digits);

/**
 * Shifts up, `group` digits at a time, until the top group is nonzero, which must take at most `mostGroups`.
 * The stages, in groups, come smallest first.
 */
export function alignToTop(
  code: Builder,
  digits: Digits,
  group = 1,
  mostGroups = digits.length / group - 1,
): { aligned: Digits; stages: Stage[] } {
  const { length } = digits;
  const stages: Stage[] = [];
  let aligned = digits;
  for (let mostLeft = mostGroups; mostLeft > 0; mostLeft = Math.floor(mostLeft / 2)) {
    const places = Math.ceil(mostLeft / 2);
    const kept = aligned.slice(0, length - places * group);
    const [bit, ...shifted] = code.merge((give) => {
      ifAnyNonzero(code, aligned.slice(kept.length), () => give([0, ...aligned]));
      give([1, ...shiftUp(kept, places * group)]);
    });
    stages.unshift({ places, bit: bit ?? 0 });
    aligned = resize(shifted, length);
  }
  return { aligned, stages };
}
