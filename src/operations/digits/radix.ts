/** The bases that numbers are written in, each with the tables that carry in it. */
import { type Builder, scaled, type Size, sumSize, type Table, type Word } from "../../compiler/index.js";
import { BASE, BASE_SQUARED, REFERENCE, repeat } from "../tables/base.js";
import {
  complementTable,
  longQuotientTable,
  type Periods,
  predecessorTable,
  quotientTable,
} from "../tables/patterns.js";
import { SPLIT } from "../tables/product.js";
import { PRED } from "../tables/small-words.js";

/** Least significant first. Digits past the end are 0. Each is below its base on every path, even one not taken. */
export type Digits = readonly Word[];

/** A number is below both N^n and B^b, for every N. Neither follows from the other, as B may be far above a tiny N. */
export interface Width {
  readonly n: number;
  readonly b: number;
}

/** Splits a sum of digits or products. */
export interface Carrier {
  /** [sum mod base, sum div base]. An `origin` is the address of a constant in the carry table, and adds that constant. */
  split(code: Builder, sum: Word, origin?: Word): Word[];
  carry(code: Builder, sum: Word): Word;
}

export interface Radix {
  readonly name: string;
  /** How many digits hold a number of that width. */
  digitsFor(width: Width): number;
  /** For the sum of two digits and a carry bit. */
  readonly addition: Carrier;
  /** For a column whose terms weigh at most `capacity`. See `Columns`. */
  columns(code: Builder): Carrier & { readonly capacity: number };
  /** What a digit weighs in a column. A product of two base-B digits weighs 1. */
  readonly digitWeight: number;
  /** base - 1 - digit */
  complement(code: Builder, digit: Word): Word;
  /** A digit is cut into pieces below `pieceBase`, lowest first, to index tables of O(B) rows. */
  readonly pieceBase: Size;
  readonly piecesPerDigit: number;
  pieces(code: Builder, digit: Word): Word[];
  /** The width of a piece times its place value. */
  pieceWidth(position: number): Width;
}

export const followsPaper = ({ program }: Builder): boolean => program.settings.method === "paper";

const tableCarrier = (table: Table): Carrier => ({
  split: (code, sum, origin = table.address(code)) => table.readRow(code, code.add(sum, origin)),
  carry: (code, sum) => table.get(code, sum, 1),
});

/**
 * How many pairs of base-N digits are multiplied into one column before it is carried.
 * More would save a few instructions at large d, but make the carry tables grow with d.
 */
export const pairsPerColumn = ({ program: { settings } }: Builder): number => Math.min(settings.d * settings.root, 4);

/** In base B a column takes two products for each pair. One unit of B^2 beyond the capacity is kept for the carries. */
function columnsInB(code: Builder): ReturnType<Radix["columns"]> {
  const capacity = 2 * pairsPerColumn(code);
  const table = longQuotientTable("B", BASE, scaled(BASE_SQUARED, capacity + 1), {
    forEach: (code, body) => repeat(code, capacity + 1, () => repeat(code, BASE.word(code), body)),
  });
  return { capacity, ...tableCarrier(table) };
}

/** Enough for a product by triangular numbers to carry each column in one go, up to d = 4. */
const capacityInN = ({ program }: Builder): number => 4 + 2 * Math.min(program.settings.d, 3);

/**
 * The table that carries columns in base N. A unit of weight is N, and the carries have 2B cells more.
 * The paper's product also adds products of halves, so there a unit is B^2, as in base B.
 */
export function columnTableN(code: Builder): Table {
  const capacity = capacityInN(code);
  const forEach: Periods["forEach"] = (code, body) => repeat(code, capacity, body);
  const rest = followsPaper(code) ? scaled(BASE_SQUARED, capacity + 1) : scaled(BASE, 2);
  const size = followsPaper(code) ? rest : sumSize(scaled(REFERENCE, capacity), rest);
  return longQuotientTable("N", REFERENCE, size, { forEach, rest });
}

const SMALL_CAPACITY = 16;

/** What the bases of at most 2B share: a digit is its own only piece. */
function digitsBelow(name: string, base: Size) {
  const complements = complementTable(name, base, PRED);
  return {
    name,
    complement: (code, digit) => complements.get(code, digit),
    pieceBase: base,
    piecesPerDigit: 1,
    pieces: (_, digit) => [digit],
  } satisfies Partial<Radix>;
}

/** A base of at most 2B. Only digits are summed in its columns. */
export function smallRadix(name: string, base: Size, widths: Pick<Radix, "digitsFor" | "pieceWidth">): Radix {
  const carrier = tableCarrier(quotientTable(name, base, scaled(BASE, 2 * SMALL_CAPACITY + 1)));
  return {
    ...digitsBelow(name, base),
    ...widths,
    addition: carrier,
    columns: () => ({ capacity: SMALL_CAPACITY, ...carrier }),
    digitWeight: 1,
  };
}

/** The working base. */
export const RADIX_B: Radix = {
  ...digitsBelow("B", BASE),
  digitsFor: ({ b }) => b,
  pieceWidth: (position) => ({ n: Infinity, b: position + 1 }),
  addition: tableCarrier(quotientTable("B_SHORT", BASE, scaled(BASE, 2), "B")),
  columns: columnsInB,
  digitWeight: 0,
};

export const PRED_N = predecessorTable("PRED_N", REFERENCE);
const COMPLEMENT_N = complementTable("N", REFERENCE, PRED_N);

const baseN = (piecesPerDigit: number) =>
  ({
    name: "N",
    digitsFor: ({ n }) => n,
    digitWeight: 1,
    pieceBase: BASE,
    piecesPerDigit,
    pieceWidth: (position) => ({ n: Math.floor(position / piecesPerDigit) + 1, b: position + 1 }),
  }) satisfies Partial<Radix>;

/** Written out, as a counted loop would need the tables of the working base. */
const TWO_PERIODS: Periods = { forEach: (_, body) => [body, body].forEach((period) => period()) };

export const ADDITION_N = longQuotientTable("N_SHORT", REFERENCE, scaled(REFERENCE, 2), TWO_PERIODS, "N");

/** Base N with linear preprocessing, which has tables on whole digits. */
export const RADIX_N: Radix = {
  ...baseN(2),
  addition: tableCarrier(ADDITION_N),
  columns: (code) => ({ capacity: capacityInN(code), ...tableCarrier(columnTableN(code)) }),
  complement: (code, digit) => COMPLEMENT_N.get(code, digit),
  pieces: (code, digit) => SPLIT.row(code, digit),
};

/** With reduced preprocessing no table can have N cells, so Div and Mod cut and carry. Numbers only enter and leave in it. */
function dividedN(root: number): Radix {
  const carrier: Carrier = {
    split: (code, sum) => [code.mod(sum, code.getN()), carrier.carry(code, sum)],
    carry(code, sum) {
      code.program.allowValues(SMALL_CAPACITY + 1);
      return code.div(sum, code.getN());
    },
  };
  return {
    ...baseN(2 * root),
    addition: carrier,
    columns: () => ({ capacity: SMALL_CAPACITY, ...carrier }),
    complement() {
      throw new Error("With reduced preprocessing, convert to base B before subtracting.");
    },
    pieces(code, digit) {
      const pieces: Word[] = [];
      let rest = digit;
      while (pieces.length < 2 * root - 1) {
        pieces.push(code.mod(rest, BASE.word(code)));
        rest = code.div(rest, BASE.word(code));
      }
      return [...pieces, rest];
    },
  };
}

/** The base of operands and results. */
export const radixN = ({ program: { settings } }: Builder): Radix =>
  settings.root > 1 ? dividedN(settings.root) : RADIX_N;
