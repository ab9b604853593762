/** Bases that are powers of two, where lengths and shifts take one look-up for each digit. */
import { type Builder, Cursor, scaled, type Size, Table, tabulate, type Word } from "../../compiler/index.js";
import { BASE, productSize, repeat, SMALL_WORDS } from "../tables/base.js";
import { multiplesTable, quotientTable } from "../tables/patterns.js";
import { BINARY_BASE, BIT_LENGTH, BITS, bitsIn, lowBits, monus } from "../tables/small-words.js";
import { type Digits, type Radix, smallRadix } from "./radix.js";
import { changeIf, resize, shiftDownBy, shiftUpBy, type Stage } from "./vector.js";

export interface BinaryRadix extends Radix {
  /** Bits in a digit. */
  readonly bits: Size;
}

/** W = 2^k, with B <= W < 2B <= B^1.5. */
export const RADIX_W: BinaryRadix = {
  ...smallRadix("W", BINARY_BASE, {
    digitsFor: ({ b }) => b,
    pieceWidth: (position) => ({ n: Infinity, b: Math.ceil(1.5 * (position + 1)) }),
  }),
  bits: BITS,
};

/** The number of bits in `digits` digits, for digits <= B. */
export function bitsOfDigits(code: Builder, { name, bits }: BinaryRadix, digits: number): Word {
  code.program.requireBase(digits);
  if (digits <= 1) return digits === 0 ? 0 : bits.word(code);
  return multiplesTable(`BITS_${name}`, bits, scaled(BASE, 1, 1), `log2(${name})`).get(code, digits);
}

/** What `describe` makes of the position of the highest nonzero digit. For x = 0 that is position 0. */
export const atLeadingDigit = (code: Builder, x: Digits, describe: (position: number) => Word[]): Word[] =>
  code.merge((give) => {
    for (let at = x.length - 1; at > 0; at--) code.ifNonzero(x[at], () => give(describe(at)));
    if (x.length > 0) give(describe(0));
  });

/** The number of bits of x. */
export const bitLength = (code: Builder, radix: BinaryRadix, x: Digits): Word =>
  atLeadingDigit(code, x, (at) => [code.add(bitsOfDigits(code, radix, at), BIT_LENGTH.get(code, x[at]))])[0] ?? 0;

const shiftedDigits = (radix: BinaryRadix): Table =>
  new Table({
    name: `SHIFT_${radix.name}`,
    summary: `The two base-${radix.name} digits of x * 2^s, at ${radix.name} * s + x.`,
    size: productSize(radix.pieceBase, scaled(radix.bits, 1, 1)),
    planes: [`SHIFT_${radix.name}_LOW`, `SHIFT_${radix.name}_HIGH`],
    fill(code, self) {
      const cursor = new Cursor(code, self);
      repeat(code, radix.pieceBase.word(code), (digit) => cursor.put(digit, 0));
      const above = code.variable(0);
      cursor.fillRest(() => {
        const [low, high] = self.row(code, above.value);
        const [digit, carry] = radix.addition.split(code, code.times(low, 2));
        cursor.put(digit, code.add(high, high, carry));
        code.increase(above);
      });
    },
  });

const shiftAmounts = (radix: BinaryRadix): Table =>
  new Table({
    name: `SHIFT_${radix.name}_AMOUNT`,
    summary: "For a shift by s bits: the whole digits, and the rows that shift the other bits up or down.",
    size: SMALL_WORDS,
    planes: ["PLACES", "UP_ROW", "DOWN_ROW"].map((plane) => `SHIFT_${radix.name}_${plane}`),
    fill(code, self) {
      const { name, bits, pieceBase } = radix;
      const inDigits = quotientTable(`BITS_${name}`, bits, SMALL_WORDS, `log2(${name})`);
      const rowStarts = multiplesTable(name, pieceBase, scaled(bits, 1, 1));
      const row = (shift: Word): Word => shiftedDigits(radix).address(code, rowStarts.get(code, shift));
      tabulate(code, self, (amount) => {
        const [shift, places] = inDigits.row(code, amount);
        return [places, row(shift), row(monus(code, bits.word(code), shift))];
      });
    },
  });

/** x times the power of two that `row` stands for, with one more digit. */
function shiftBits(code: Builder, radix: BinaryRadix, x: Digits, row: Word): Word[] {
  const table = shiftedDigits(radix);
  const parts = x.map((digit) => (digit === 0 ? [0, 0] : table.readRow(code, code.add(digit, row))));
  return resize(x, x.length + 1).map((_, at) => code.add(parts[at]?.[0] ?? 0, parts[at - 1]?.[1] ?? 0));
}

function stagesFor(code: Builder, places: Word, mostPlaces: number): { stages: Stage[]; beyond: Word } {
  const { bits, rest } = lowBits(code, places, bitsIn(mostPlaces));
  return { stages: bits.map((bit, at) => ({ places: 2 ** at, bit })), beyond: rest };
}

/** x * 2^amount, for amount <= 4B. The result must fit `length` digits. */
export function shiftLeft(code: Builder, radix: BinaryRadix, x: Digits, amount: Word, length: number): Digits {
  const [places, row] = shiftAmounts(radix).row(code, amount, 2);
  const { stages } = stagesFor(code, places, length - 1);
  return shiftUpBy(code, shiftBits(code, radix, x, row).slice(0, length), stages, length);
}

/** x div 2^amount, for amount <= 4B. */
export function shiftRight(code: Builder, radix: BinaryRadix, x: Digits, amount: Word): Digits {
  const [places, , row] = shiftAmounts(radix).row(code, amount);
  const { stages, beyond } = stagesFor(code, places, x.length - 1);
  return changeIf(code, beyond, shiftDownBy(code, shiftBits(code, radix, x, row).slice(1), stages), () => []);
}
