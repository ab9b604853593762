/** The bounds on indexes, inputs, outputs and stored values, and the form in which values are stored. */
import { type Builder, Table, type Word } from "../../compiler/index.js";
import type { RegisterBound } from "../../machine/image.js";
import { RADIX_B, type Width } from "../../operations/digits/radix.js";
import { resize } from "../../operations/digits/vector.js";
import { isLess } from "../../operations/numbers/arithmetic.js";
import { powerOfN } from "../../operations/numbers/constants.js";
import { inBaseB, narrower, natural, type Natural, widthBelow, wider } from "../../operations/numbers/natural.js";
import type { Sizes } from "../options.js";
import { compute, constant, isBelow, type Linear, plus, widthOf } from "./bounds.js";
import { report, type Role } from "./faults.js";
import { isSmall, type Numbers, type Small, type Value } from "./numbers.js";

export const HEADROOM = "HEADROOM";

export class Checks {
  readonly c: number;
  readonly slack: number;
  private readonly d?: number;
  /** c * N - 1 */
  private readonly largestWord: Linear;
  /**
   * A table could tell x < c * N only after linear set-up, and not for an input, which may lie past its end.
   * The machine tells it for nothing: x + headroom passes its register bound exactly when x >= c * N.
   */
  private readonly headroom: Table;

  constructor(
    private readonly code: Builder,
    private readonly numbers: Numbers,
    { c, d, slack = 0 }: Pick<Sizes, "c" | "d" | "slack">,
    { perN, fixed }: RegisterBound,
  ) {
    this.c = c;
    this.d = d;
    this.slack = slack;
    this.largestWord = { perN: c, fixed: slack - 1 };
    numbers.words.cover(this.largestWord);
    this.headroom = new Table({
      name: HEADROOM,
      summary: "The register bound less c * N. Adding it to a word traps if that word is too large.",
      registers: ["headroom"],
      fill: (code, self) => code.define(self.register(code), compute(code, { perN: perN - c, fixed: fixed - slack })),
    });
  }

  /** The next input, or the one at a position from 1. */
  input(position?: Value): Small {
    const { code } = this;
    const at = position && this.word(position, "position").word;
    return this.probe(
      code.annotate({ fault: "input" }, () => code.input(at)),
      "input",
    );
  }

  /** The value, if it is below c * N. */
  word(value: Value, role: Role): Small {
    const { code } = this;
    if (isSmall(value)) return this.isSurelyWord(value) ? value : this.probe(value.word, role);
    const x = inWorkingBase(code, value.natural);
    if (x.width.n > 1) code.ifZero(this.isWord(x), () => report(code, role, x));
    return this.numbers.toSmall(x, this.largestWord);
  }

  /** The value, if it may be stored. */
  stored(value: Value): Value {
    const { code, d } = this;
    if (d === undefined) return this.word(value, "stored value");
    if (isSmall(value) ? this.isSurelyWord(value) : value.isStorable) return value;
    const x = inWorkingBase(code, this.numbers.toNatural(value));
    return this.fit(x, d, () => report(code, "stored value", x));
  }

  /** Operations give up at a power of N that is at least c * N. With a smaller d, the rest is caught here. */
  withoutOverflow(x: Natural, overflow: () => void): Value {
    const { code, d } = this;
    return d !== undefined && d < code.program.settings.d
      ? this.fit(inWorkingBase(code, x), d, overflow)
      : { natural: x };
  }

  /** How many registers a stored value takes. */
  get cellsPerValue(): number {
    return this.d === undefined ? 1 : this.storedWidth(this.d).b;
  }

  /** For a value that `stored` gave. */
  toCells(value: Value): Word[] {
    if (this.d === undefined) return [(value as Small).word];
    return resize(inBaseB(this.code, this.numbers.toNatural(value)), this.cellsPerValue);
  }

  fromCells(cells: readonly Word[]): Value {
    if (this.d === undefined) return { word: cells[0], most: this.largestWord };
    return { natural: natural(RADIX_B, cells, this.storedWidth(this.d)), isStorable: true };
  }

  private isSurelyWord({ most }: Small): boolean {
    return isBelow(plus(most, constant(-this.slack)), this.c);
  }

  private probe(word: Word, fault: Role): Small {
    const { code } = this;
    code.annotate({ fault }, () => code.probe(word, this.headroom.register(code)));
    return { word, most: this.largestWord };
  }

  private isWord(x: Natural): Word {
    const { code, numbers } = this;
    const most = { perN: this.c, fixed: this.slack };
    return isLess(code, x, numbers.toNatural(numbers.small({ word: compute(code, most), most, isExact: true })));
  }

  private storedWidth(d: number): Width {
    return wider(widthBelow(this.code, d), widthOf(this.code, this.largestWord));
  }

  /** `tooLarge` runs, and must stop, unless x is below N^d or c * N. */
  private fit(x: Natural, d: number, tooLarge: () => void): Value {
    const { code } = this;
    if (x.width.n > d) code.ifZero(isLess(code, x, powerOfN(code, d)), () => code.ifZero(this.isWord(x), tooLarge));
    return { natural: natural(RADIX_B, x.digits, narrower(x.width, this.storedWidth(d))), isStorable: true };
  }
}

const inWorkingBase = (code: Builder, x: Natural): Natural => natural(RADIX_B, inBaseB(code, x), x.width);
