/**
 * Change of base. For each piece of the source, a table holds every value of that piece times its place value,
 * already written in the target base. A conversion then only adds rows and carries.
 */
import { type Builder, scaled, Table, type Word } from "../../compiler/index.js";
import { repeat } from "../tables/base.js";
import { add } from "./add.js";
import { Columns } from "./columns.js";
import type { Digits, Radix } from "./radix.js";
import { DigitsVariable } from "./vector.js";

/** 1, 2, 3, 4, 6, 8, 12, ...: near widths share a table. */
function roundUp(count: number): number {
  const power = 2 ** Math.ceil(Math.log2(count));
  return 0.75 * power >= count ? 0.75 * power : power;
}

/** Piece p has a block of `length` planes from plane p * length on, indexed by the piece's value. */
function conversionTable(from: Radix, to: Radix, digits: number, length: number): Table {
  const name = `${from.name}_TO_${to.name}_${digits}x${length}`;
  const planes = Array.from(
    { length: digits * from.piecesPerDigit * length },
    (_, plane) => `${name}_piece${Math.floor(plane / length)}_digit${plane % length}`,
  );
  return new Table({
    name,
    summary: `Each piece of a ${digits}-digit number in base ${from.name}, as ${length} digits in base ${to.name}.`,
    size: scaled(from.pieceBase, 1, 1),
    planes,
    planesPerAddress: length,
    fill(code, self) {
      const plus = (x: Digits, y: Digits): Digits => add(code, to, x, y).slice(0, length);
      const blockLength = code.times(self.length(code), length);
      const block = code.variable(self.address(code));
      const placeValue = new DigitsVariable(code, length, [1]);
      const baseInPieces = from.piecesPerDigit > 1 ? from.pieces(code, code.getN()) : [from.pieceBase.word(code)];
      repeat(code, digits, () => {
        // The next digit's place value is this one's times the source base, which the rows just filled add up to.
        let nextPlaceValue: Digits = [];
        for (const piece of baseInPieces) {
          const multiple = new DigitsVariable(code, length);
          repeat(code, from.pieceBase.word(code), (below) => {
            multiple.value = plus(multiple.value, placeValue.value);
            self.storeRow(code, code.add(block.value, below, 1), multiple.value);
          });
          placeValue.value = multiple.value;
          nextPlaceValue = plus(nextPlaceValue, self.readRow(code, code.add(block.value, piece), length));
          code.increase(block, blockLength);
        }
        placeValue.value = nextPlaceValue;
      });
    },
  });
}

/** The low `length` digits of x in the base `to`. */
export function convertDigits(code: Builder, from: Radix, to: Radix, x: Digits, length: number): Word[] {
  // Even naming the table's planes takes this long, before any instruction is counted.
  code.program.checkLength(2 * x.length * length);
  const tableLength = roundUp(length);
  const table = conversionTable(from, to, roundUp(x.length), tableLength);
  const columns = new Columns(code, to, length);
  x.forEach((digit, at) => {
    if (digit === 0) return;
    from.pieces(code, digit).forEach((piece, offset) => {
      const position = at * from.piecesPerDigit + offset;
      const count = Math.min(length, to.digitsFor(from.pieceWidth(position)));
      table.row(code, piece, count, position * tableLength).forEach((entry, column) => columns.addDigit(column, entry));
    });
  });
  return columns.carry();
}
