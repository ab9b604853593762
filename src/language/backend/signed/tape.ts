/** The RAM's side of `protocol.ts`, for the values that are not made of others. */
import type { Builder, Word } from "../../../compiler/index.js";
import { multiply } from "../../../operations/digits/multiply.js";
import { type Digits, RADIX_B } from "../../../operations/digits/radix.js";
import { natural } from "../../../operations/numbers/natural.js";
import { BASE } from "../../../operations/tables/base.js";
import { wordOfDigits } from "../divided-words.js";
import type { Flow, Jump } from "./flow.js";
import type { Integers } from "./integers.js";
import type { Kinds } from "./kinds.js";
import type { Layout } from "./layout.js";
import { BOX, type Magnitudes } from "./magnitudes.js";
import { INPUT_BASE, INPUT_DIGITS, Mark, MARKS, RECORD } from "./protocol.js";
import {
  FALSE,
  INFINITY,
  INTEGER,
  MINUS_INFINITY,
  NATURAL,
  NEGATIVE,
  NEVER,
  NULL,
  POSITIVE,
  TOP,
  TRUE,
  type Type,
  UNDEFINED,
  type Value,
  WIDE_NEGATIVE,
  WIDE_POSITIVE,
} from "./types.js";

const SINGLES: readonly [Type, number][] = [
  [UNDEFINED, Mark.undefined],
  [NULL, Mark.null],
  [FALSE, Mark.false],
  [TRUE, Mark.true],
  [INFINITY, Mark.infinity],
  [MINUS_INFINITY, Mark.minusInfinity],
];

const BOXES: readonly [Type, number][] = [
  [WIDE_POSITIVE, Mark.widePositive],
  [WIDE_NEGATIVE, Mark.wideNegative],
];

/** Jumps if the word that has been read is this mark. */
export type WhenMark = (mark: number, jump: Jump) => void;

export const NO_SUCH_INPUT = "asks for a position that the input does not have. They count from 1.";

export class Tape {
  /** True once the program takes its input as an array too. */
  isIndexed = false;
  private readonly code: Builder;

  constructor(
    private readonly flow: Flow,
    private readonly layout: Layout,
    private readonly kinds: Kinds,
    private readonly magnitudes: Magnitudes,
    private readonly integers: Integers,
  ) {
    this.code = flow.code;
  }

  /** The next integer. If there may be other values, `others` gets the first try at a mark, and jumps away with its own. */
  read(others?: (whenMark: WhenMark, give: (value: Value) => void) => void): Value {
    return this.decode(
      () => this.code.input(),
      (whenMark, give) => {
        others?.(whenMark, give);
        whenMark(Mark.end, () => this.flow.stop("input_exhausted", "has no input left to read."));
      },
    );
  }

  /** The integer at a position of the input, from 1. See `encodeArray`. */
  readAt(position: Value): Value {
    const { code, flow, layout, kinds, magnitudes } = this;
    const pastTheEnd = (): void => void flow.stop("input_exhausted", NO_SUCH_INPUT);
    const array = layout.ready("position of the input array", () => code.input());
    this.isIndexed = true;
    const recordAt = (index: Word): Value => {
      const record = code.add(array, code.times(index, RECORD));
      return this.decode((offset) => code.input(code.add(record, offset)));
    };
    // The index is a plain word. It goes through the flow, which forgets there what the tests have shown.
    const { word: index } = flow.merge((giveValue) => {
      const give = (word: Word): void => giveValue({ word, type: NATURAL });
      const positive = kinds.only(position, POSITIVE | TOP | WIDE_POSITIVE, pastTheEnd);
      const wide = kinds.when(positive, NATURAL, ({ word }) => give(layout.magnitude(word)));
      if (!code.reachable) return;
      this.integers.whenLess(recordAt(0), wide, pastTheEnd);
      // Without Mod there is no way from a wide integer to a word.
      if ((code.program.settings.standIn?.root ?? 1) === 1) flow.halt("longer arrays");
      else if (!magnitudes.isWide) flow.halt("wide values");
      else give(wordOfDigits(code, magnitudes.digitsOfBox(wide.word), "the input's length", (code) => code.input(1)));
    });
    return code.reachable ? recordAt(index) : NEVER;
  }

  /** `wordAt` reads the value's word of that number. Each path asks for them in order. */
  private decode(wordAt: (offset: number) => Word, others?: Parameters<Tape["read"]>[0]): Value {
    const { code, flow, layout } = this;
    // A mark comes out as a negative number.
    const word = code.add(wordAt(0), layout.small(-MARKS).word);
    const whenMark: WhenMark = (mark, jump) =>
      this.kinds.whenIdentical({ word, type: NEGATIVE }, layout.small(mark - MARKS), jump);
    return flow.merge((give) => {
      flow.ifNonzero(code.read(word), () => give({ word, type: NATURAL }));
      whenMark(Mark.negative, () => give({ word: code.read(code.add(layout.zero, wordAt(1))), type: NEGATIVE }));
      others?.(whenMark, give);
      if (code.reachable) give(this.readWide(whenMark, wordAt));
    });
  }

  /** For `others` of `read`. */
  readSingles(whenMark: WhenMark, give: (value: Value) => void): void {
    for (const [kind, mark] of SINGLES) whenMark(mark, () => give(this.layout.single(kind)));
  }

  /** With `ends`, the last of the words completes an output. */
  put(words: readonly Word[], ends = false): void {
    const { code } = this;
    words.forEach((word, at) => {
      if (ends && at === words.length - 1) code.output(word);
      else code.annotate({ isPartial: true }, () => code.output(word));
    });
  }

  /** Writes a number or a special value. `others` gets any other value. */
  write(value: Value, ends: boolean, others?: (value: Value) => void): void {
    const { code, flow, kinds, layout, magnitudes } = this;
    const { word } = value;
    flow.block((done) => {
      const writeIf = (kind: Type, words: () => Word[]): void => {
        value = kinds.when(value, kind, () => {
          this.put(words(), ends);
          done();
        });
      };
      writeIf(NATURAL, () => [code.add(layout.magnitude(word), MARKS)]);
      writeIf(NEGATIVE, () => [Mark.negative, layout.magnitude(layout.magnitude(word))]);
      for (const [kind, mark] of SINGLES) writeIf(kind, () => [mark]);
      for (const [kind, mark] of BOXES) {
        if (magnitudes.isWide) writeIf(kind, () => [mark, ...magnitudes.digitsOfBox(word), BASE.word(code)]);
        else value = kinds.when(value, kind, () => flow.halt("wide values"));
      }
      if (code.reachable) others?.(value);
    });
  }

  private readWide(whenMark: WhenMark, wordAt: (offset: number) => Word): Value {
    const { code, flow, magnitudes } = this;
    if (!magnitudes.isWide) return flow.halt("wide values");
    const [sign = 0] = code.merge((give) => whenMark(Mark.wideNegative, () => give([1])));
    let digits: Digits = [wordAt(1)];
    for (let read = 1; read < INPUT_DIGITS; read++) {
      digits = multiply(code, [INPUT_BASE], digits, Math.min(digits.length + 1, BOX.b), [wordAt(read + 1)]);
    }
    return magnitudes.join({ sign, magnitude: { natural: natural(RADIX_B, digits, BOX) } }, INTEGER);
  }
}
