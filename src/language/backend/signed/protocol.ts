/**
 * How values are written on the tapes, and the host's side of that. A small natural number v is the one word v + 32.
 * Any other value starts with a mark.
 */
import { enforce, type Limits } from "../../limits.js";
import type { Json, Transcript } from "../../prepared.js";
import { BOX } from "./magnitudes.js";

export const Mark = {
  /** In place of a field that the object does not have. */
  absent: 0,
  /** Then -v - 1. */
  negative: 1,
  /** Then the magnitude: on input eight digits in base 128, highest first; on output a box's digits, then their base. */
  widePositive: 2,
  wideNegative: 3,
  undefined: 4,
  null: 5,
  false: 6,
  true: 7,
  infinity: 8,
  minusInfinity: 9,
  /** Then the length on input, the elements, and `end`. */
  array: 10,
  /** Then the number of its shape, the fields, and `end`. */
  object: 11,
  end: 12,
  /** Then the number of a string of the source. */
  text: 13,
  /** Then values that make one string, and `end`. */
  pieces: 14,
  /** Then the values of one line, and `end`. A value that stands alone is a line too. */
  line: 15,
  /** Then the value that the called function returned. */
  result: 16,
} as const;

export const MARKS = 32;
export const INPUT_BASE = 128;
export const INPUT_DIGITS = 8;
/** No integer takes more words on input. */
export const RECORD = 1 + INPUT_DIGITS;
/** No number takes more words. */
export const WORDS_PER_NUMBER = BOX.b + 2;

/** What the numbers in a program's output refer to. */
export interface Legend {
  readonly texts: readonly string[];
  /** For each shape, the fields that are written. One that `isStamped` comes after a word that gives its rank. */
  readonly shapes: readonly (readonly { readonly name: string; readonly isStamped: boolean }[])[];
}

const SINGLES = new Map<number, unknown>([
  [Mark.undefined, undefined],
  [Mark.null, null],
  [Mark.false, false],
  [Mark.true, true],
  [Mark.infinity, Infinity],
  [Mark.minusInfinity, -Infinity],
]);
const MARK_OF_SINGLE = new Map([...SINGLES].map(([mark, value]) => [value, mark]));

/** Appends the words of a value, for a RAM whose small integers lie from -M up to M. */
export function encode(value: Json, M: number, words: number[], shapeOf: (keys: string[]) => number): void {
  if (MARK_OF_SINGLE.has(value)) return void words.push(MARK_OF_SINGLE.get(value)!);
  if (typeof value === "number") {
    if (value >= -M && value < M)
      return void (value < 0 ? words.push(Mark.negative, -value - 1) : words.push(value + MARKS));
    const digit = (_: unknown, at: number) =>
      Math.floor(Math.abs(value) / INPUT_BASE ** (INPUT_DIGITS - 1 - at)) % INPUT_BASE;
    return void words.push(
      value < 0 ? Mark.wideNegative : Mark.widePositive,
      ...Array.from({ length: INPUT_DIGITS }, digit),
    );
  }
  if (Array.isArray(value)) {
    words.push(Mark.array);
    encode(value.length, M, words, shapeOf);
  } else words.push(Mark.object, shapeOf(Object.keys(value!)));
  for (const part of Object.values(value!) as Json[]) encode(part, M, words, shapeOf);
  words.push(Mark.end);
}

/**
 * For a program that reads its input by position. After the words that are read in order come `end`, and then a record
 * of `RECORD` words for the input's length and for each of its integers. The tape's first word, which the caller has left
 * free, gets the position of the first record. Gives where each integer's record starts.
 */
export function encodeArray(input: readonly number[], M: number, words: number[]): number[] {
  words[0] = words.push(Mark.end) + 1;
  const starts = [input.length, ...input].map((value) => {
    const start = words.length;
    encode(value, M, words, () => 0);
    while (words.length < start + RECORD) words.push(0);
    return start;
  });
  return starts.slice(1);
}

/** Deeper than this, `JSON.stringify` runs out of stack too. */
const DEEPEST = 1500;
const CHARACTERS_PER_WORD = 100;

class Unfinished extends Error {}
class TooDeep extends Error {}

class Decoder {
  at = 0;
  private characters = 0;

  constructor(
    private readonly words: readonly number[],
    private readonly legend: Legend,
    private readonly limits: Limits,
  ) {}

  take(mark: number): boolean {
    return this.words[this.at] === mark && ++this.at > 0;
  }

  list(depth: number): unknown[] {
    const values = [];
    while (!this.take(Mark.end)) values.push(this.value(depth + 1));
    return values;
  }

  value(depth = 0): unknown {
    if (depth > DEEPEST) throw new TooDeep();
    const mark = this.word();
    if (mark >= MARKS) return mark - MARKS;
    switch (mark) {
      case Mark.negative:
        return -1 - this.word();
      case Mark.widePositive:
      case Mark.wideNegative: {
        const digits = Array.from({ length: BOX.b }, () => BigInt(this.word()));
        const base = BigInt(this.word());
        return Number(digits.reduceRight((high, digit) => high * base + digit)) * (mark === Mark.widePositive ? 1 : -1);
      }
      case Mark.array:
        return this.list(depth);
      case Mark.object:
        return this.object(depth);
      case Mark.text:
        return this.counted(this.legend.texts[this.word()]);
      case Mark.pieces:
        return this.list(depth).map(String).join("");
      default:
        return SINGLES.get(mark);
    }
  }

  private object(depth: number): object {
    const fields = [];
    // A callback's frames would fill the stack before `DEEPEST` is reached.
    for (const { name, isStamped } of this.legend.shapes[this.word()]) {
      const rank = isStamped ? this.word() : 0;
      if (!this.take(Mark.absent)) fields.push({ name: this.counted(name), rank, value: this.value(depth + 1) });
    }
    this.word();
    return Object.fromEntries(fields.sort((x, y) => x.rank - y.rank).map(({ name, value }) => [name, value]));
  }

  /** One word can stand for a string as long as the source. */
  private counted(text: string): string {
    this.characters += text.length;
    const advice = `In strings and the names of fields, ${CHARACTERS_PER_WORD} characters count as one.`;
    enforce(this.limits, "outputWords", this.characters / CHARACTERS_PER_WORD, advice);
    return text;
  }

  private word(): number {
    if (this.at >= this.words.length) throw new Unfinished();
    return this.words[this.at++];
  }
}

const shown = (value: unknown): string =>
  typeof value === "number" || typeof value === "string" || value === undefined ? String(value) : JSON.stringify(value);

function returned(value: unknown): Transcript["returned"] {
  const json = value === undefined ? undefined : (JSON.parse(JSON.stringify(value)) as Json);
  return { json, text: (json ?? null) === null && value !== null ? shown(value) : undefined };
}

/** The lines that are complete. `isTooDeep` if what follows them cannot be written as JSON. */
export function decode(
  words: readonly number[],
  legend: Legend,
  limits: Limits,
): Transcript & { readonly isTooDeep?: boolean } {
  const decoder = new Decoder(words, legend, limits);
  const transcript: Transcript = { output: [], ends: [] };
  try {
    while (decoder.at < words.length) {
      if (decoder.take(Mark.result)) return { ...transcript, returned: returned(decoder.value()) };
      transcript.output.push((decoder.take(Mark.line) ? decoder.list(0) : [decoder.value()]).map(shown).join(" "));
      transcript.ends.push(decoder.at - 1);
    }
  } catch (error) {
    if (error instanceof TooDeep) return { ...transcript, isTooDeep: true };
    if (!(error instanceof Unfinished)) throw error;
  }
  return transcript;
}
