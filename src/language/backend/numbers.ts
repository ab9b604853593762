/** A script's numbers. Each is a single word while that can be shown to be O(N), and digits otherwise. */
import type { Builder } from "../../compiler/index.js";
import { RADIX_B } from "../../operations/digits/radix.js";
import { literal } from "../../operations/numbers/constants.js";
import { inBaseB, mergeNumbers, narrower, natural, type Natural } from "../../operations/numbers/natural.js";
import { constant, larger, type Linear, Reach, widthOf } from "./bounds.js";
import { DividedDigits } from "./divided-words.js";
import { type BoundedWord, WordDigits } from "./word-tables.js";

export interface Small extends BoundedWord {
  /** A better way to its digits than a look-up. */
  readonly digits?: () => Natural;
}

export interface Wide {
  readonly natural: Natural;
  /** True if it is known to be a value that may be stored. */
  readonly isStorable?: boolean;
}

export type Value = Small | Wide;

export const isSmall = (value: Value): value is Small => "word" in value;

/** The greatest constant that is kept as a word. Tables that are used on it have as many cells, whatever N is. */
export const LARGEST_CONSTANT = 2 ** 16;

export const exactly = (word: number): Small => ({ word, most: constant(word), isExact: true });

export const ZERO = exactly(0);

export class Numbers {
  /** Covers every word of the script, for the register bound. */
  readonly words = new Reach();
  private readonly converter: WordDigits | DividedDigits;

  constructor(private readonly code: Builder) {
    this.converter = code.program.settings.root > 1 ? new DividedDigits(code, this.words) : new WordDigits(code);
  }

  small(value: Small): Small {
    this.words.cover(value.most);
    return value;
  }

  literal(value: bigint): Value {
    return value <= LARGEST_CONSTANT ? this.small(exactly(Number(value))) : { natural: literal(this.code, value) };
  }

  /** The user's N. With a power, the bounds are in a larger one. */
  givenN(): Small {
    const { code } = this;
    return { word: code.givenN(), most: { perN: 1, fixed: 0 }, isExact: !code.program.settings.standIn };
  }

  toNatural(value: Value): Natural {
    if (!isSmall(value)) return value.natural;
    if (typeof value.word === "number") return literal(this.code, value.word);
    return value.digits?.() ?? this.converter.toNatural(value);
  }

  /** Has the value computed, and so counted, even if nothing uses it. */
  keep(value: Value): Value {
    this.code.keep(...(isSmall(value) ? [value.word] : value.natural.digits));
    return value;
  }

  /** For x <= most. It keeps its digits too, and the form that is not used costs nothing. */
  toSmall(x: Natural, most: Linear): Small {
    const { code } = this;
    const digits = natural(RADIX_B, inBaseB(code, x), narrower(x.width, widthOf(code, most)));
    return this.small({ word: this.converter.toWord(digits.digits, most), most, digits: () => digits });
  }

  /** The value that `body` passes to `give`, which also jumps out of it, or else 0. It is a word if they all are. */
  merge(body: (give: (value: Value) => void) => void): Value {
    const { code } = this;
    let most = constant(0);
    let isWide = false;
    const mergeWords = (giveWide: (x: Natural) => void): Small => {
      const [word = 0] = code.merge((giveWord) =>
        body((value) => {
          if (!code.reachable) return;
          if (isSmall(value)) {
            most = larger(most, value.most);
            return giveWord([value.word]);
          }
          isWide = true;
          giveWide(value.natural);
        }),
      );
      return { word, most };
    };
    // Words meet first. If they are all there is, the outer merge passes the word on as if it were a digit.
    const merged = mergeNumbers(code, RADIX_B, (give) => {
      const small = mergeWords(give);
      give(isWide ? this.toNatural(small) : natural(RADIX_B, [small.word], { n: 1, b: 1 }));
    });
    return isWide ? { natural: merged } : { word: merged.digits[0] ?? 0, most };
  }
}
