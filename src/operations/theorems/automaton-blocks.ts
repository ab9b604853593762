/**
 * How the cellular-automaton theorem cuts the line. A state takes s bits, and a block is l = k div 2s cells,
 * so there are at most sqrt(W) blocks and W^1.5 windows of three blocks. The lowest cell of a block is its rightmost.
 */
import {
  type Builder,
  constantSize,
  growth,
  knownAtMost,
  quantity,
  scaled,
  type Size,
  Table,
  tabulate,
  type Word,
} from "../../compiler/index.js";
import type { BinaryRadix } from "../digits/binary.js";
import { smallRadix } from "../digits/radix.js";
import { productSize, SMALL_WORDS } from "../tables/base.js";
import { multiplesTable, quotientTable } from "../tables/patterns.js";
import { BITS, HALVES, powerOfTwo } from "../tables/small-words.js";

/** The sizes that all automata with s bits to a state share. */
export class Blocks {
  /** l */
  readonly cells: Size;
  /** 2^l, the base in which the input and output bits are grouped. */
  readonly bitBlocks: Size;
  /** 2^(s l) */
  readonly stateBlocks: Size;
  readonly windows: Size;
  readonly suffix: string;

  constructor(readonly stateBits: number) {
    this.suffix = `V${stateBits}`;
    const sizes = new Table({
      name: `BLOCK_${this.suffix}`,
      summary: `The number l of ${stateBits}-bit cells in a block, and how many blocks there are.`,
      registers: ["l", "2^l", `2^(${stateBits}l)`],
      fill(code, self) {
        code.program.requireBase(2 ** (2 * stateBits));
        const cells = quotientTable(
          `CELL_BITS_${stateBits}`,
          constantSize(2 * stateBits),
          SMALL_WORDS,
          `${2 * stateBits}`,
        ).get(code, BITS.word(code), 1);
        knownAtMost(cells, BITS);
        const values = [cells, powerOfTwo(code, cells), powerOfTwo(code, code.times(cells, stateBits))];
        values.forEach((value, at) => code.define(self.register(code, at), value));
      },
    });
    const size = (at: number, atMost: Size["atMost"]): Size =>
      quantity(sizes.registers[at], atMost, (code) => sizes.register(code, at));
    this.cells = size(0, growth(1 / (2 * stateBits), 0, 1));
    this.bitBlocks = size(1, growth(1.415, 1 / (2 * stateBits)));
    this.stateBlocks = size(2, growth(1.415, 0.5));
    this.windows = productSize(productSize(this.stateBlocks, this.stateBlocks), this.stateBlocks);
  }

  /** Base 2^l. `leastBits` is a lower bound on k, where the most blocks go to a digit of base B. */
  radix(leastBits: number): BinaryRadix {
    const group = 2 * this.stateBits;
    const leastCells = Math.max(1, Math.floor(leastBits / group));
    const blocksPerDigit = (group * (leastCells + 1) - 1) / leastCells;
    const radix = smallRadix(this.suffix, this.bitBlocks, {
      digitsFor: ({ b }) => Math.ceil(b * blocksPerDigit),
      pieceWidth: (position) => ({ n: Infinity, b: position + 1 }),
    });
    return { ...radix, bits: this.cells };
  }

  /** The block whose every cell holds its bit of each of the tracks, the first lowest. There are at most s tracks. */
  interleave(code: Builder, tracks: readonly Word[]): Word {
    const { stateBits } = this;
    const spread = new Table({
      name: `SPREAD_${this.suffix}`,
      summary: `x with each bit i moved to bit ${stateBits}i.`,
      size: this.bitBlocks,
      // Row 0 reads itself, where the cursor has written nothing yet.
      fill: (code, self) =>
        tabulate(code, self, (x) => {
          const [bit, half] = HALVES.row(code, x);
          return [code.add(code.times(self.get(code, half), 2 ** stateBits), bit)];
        }),
    });
    const spreadOut = (bits: Word): Word =>
      stateBits === 1 || bits === 0 || bits === 1 ? bits : spread.get(code, bits);
    return code.add(...tracks.map((bits, track) => code.times(spreadOut(bits), 2 ** track)));
  }

  /** [lowest cell, the others] of a window. */
  takeCell(code: Builder, cells: Word): Word[] {
    const size = constantSize(2 ** this.stateBits);
    return quotientTable(`CELL_${this.suffix}`, size, this.windows, `${2 ** this.stateBits}`).row(code, cells);
  }

  /** Where row `row` <= l starts, in a table with rows of the given kind. */
  rowStart(code: Builder, kind: "stateBlocks" | "windows", row: Word): Word {
    return multiplesTable(`${kind.toUpperCase()}_${this.suffix}`, this[kind], scaled(this.cells, 1, 1), kind).get(
      code,
      row,
    );
  }

  /** A window's index is `asLeft(left) + asCentre(centre) + right`. */
  asCentre(code: Builder, block: Word): Word {
    return multiplesTable(`CENTRE_${this.suffix}`, this.stateBlocks, this.stateBlocks, "the number of blocks").get(
      code,
      block,
    );
  }

  asLeft(code: Builder, block: Word): Word {
    const pairs = productSize(this.stateBlocks, this.stateBlocks);
    return multiplesTable(`LEFT_${this.suffix}`, pairs, this.stateBlocks, "the number of pairs of blocks").get(
      code,
      block,
    );
  }
}
