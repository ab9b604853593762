/** The tables of one cellular automaton, on blocks of cells. */
import {
  type Builder,
  constantSize,
  Cursor,
  knownAtMost,
  scaled,
  Table,
  tabulate,
  type Word,
} from "../../compiler/index.js";
import { changeIf, DigitsVariable } from "../digits/vector.js";
import { addRepeatedly, productSize, repeat } from "../tables/base.js";
import { bitsIn, monus } from "../tables/small-words.js";
import { Blocks } from "./automaton-blocks.js";
import type { Automaton } from "./automaton.js";

/** The number with `count` digits of `bits` bits, lowest first, that `digit` gives, each times `firstPlace`. */
function assemble(code: Builder, count: Word, bits: number, digit: (position: Word) => Word, firstPlace = 1): Word {
  const [total, place] = [code.variable(0), code.variable(firstPlace)];
  repeat(code, count, (position) => {
    code.increase(total, addRepeatedly(code, place.value, knownAtMost(digit(position), 2 ** bits - 1)));
    place.value = code.times(place.value, 2 ** bits);
  });
  return total.value;
}

/** A function that is part of the automaton's definition, and so of the program. */
const constantTable = (name: string, summary: string, entries: number[]): Table =>
  new Table({
    name,
    summary,
    size: constantSize(entries.length),
    fill: (code, self) => entries.forEach((entry, at) => entry === 0 || self.set(code, at, entry)),
  });

/** `tracks` is the number of bits that `encode` takes. */
export function automatonTables(automaton: Automaton, tracks: number) {
  const { states, blank, rule, encode, decode } = automaton;
  const name = automaton.name.toUpperCase();
  const blocks = new Blocks(Math.max(tracks, bitsIn(states - 1)));
  const { stateBits, cells } = blocks;
  const codes = 2 ** stateBits;
  const tableOf = (length: number, entry: (at: number) => number): number[] =>
    Array.from({ length }, (_, at) => entry(at));

  const nextStates = constantTable(
    `${name}_RULE`,
    "A cell's next state, from its own and its neighbours'.",
    tableOf(codes ** 3, (at) => {
      const [left, centre, right] = [codes ** 2, codes, 1].map((place) => Math.floor(at / place) % codes);
      return Math.max(left, centre, right) < states ? rule(left, centre, right) : 0;
    }),
  );
  const encoding = constantTable(
    `${name}_ENCODE`,
    "The state that a cell starts in, at its input bits, the first operand's lowest.",
    tableOf(2 ** stateBits, (bits) =>
      bits < 2 ** tracks ? encode(...tableOf(tracks, (track) => (bits >> track) & 1)) : 0,
    ),
  );
  const decoding = constantTable(
    `${name}_DECODE`,
    "The bit that a state is read as.",
    tableOf(codes, (state) => (state < states ? decode(state) : 0)),
  );

  /** A table with a row for each count from 0 to l, and a column for each block. */
  const byCount = (suffix: string, summary: string, entry: (code: Builder, count: Word, column: Word) => Word): Table =>
    new Table({
      name: `${name}_${suffix}`,
      summary,
      size: productSize(blocks.stateBlocks, scaled(cells, 1, 1)),
      fill(code, self) {
        const cursor = new Cursor(code, self);
        repeat(code, code.add(cells.word(code), 1), (count) =>
          repeat(code, blocks.stateBlocks.word(code), (column) => cursor.put(entry(code, count, column))),
        );
      },
    });

  const start = byCount(
    "START",
    "The block that holds the given number of input cells, then blanks.",
    (code, count, bits) => {
      const rest = code.variable(bits);
      return assemble(code, cells.word(code), stateBits, (position) => {
        const [input, others] = blocks.takeCell(code, rest.value);
        rest.value = others;
        return changeIf(code, monus(code, count, position), [blank], () => [encoding.get(code, input)])[0];
      });
    },
  );

  const finish = byCount("READ", "The bits of the given number of a block's cells.", (code, count, block) => {
    const rest = code.variable(block);
    return assemble(code, count, 1, () => {
      const [state, others] = blocks.takeCell(code, rest.value);
      rest.value = others;
      return decoding.get(code, state);
    });
  });

  const oneStep = new Table({
    name: `${name}_STEP`,
    summary: "A window after one step. Its two end cells, which it cannot know, become 0.",
    size: blocks.windows,
    fill(code, self) {
      const innerCells = monus(code, code.times(cells.word(code), 3), 2);
      tabulate(code, self, (window) => {
        const [right, afterRight] = blocks.takeCell(code, window);
        const [centre, afterCentre] = blocks.takeCell(code, afterRight);
        const seen = new DigitsVariable(code, 3, [right, centre, afterCentre]);
        const nextState = (): Word => {
          const [right, centre, rest] = seen.value;
          const [left, others] = blocks.takeCell(code, rest);
          seen.value = [centre, left, others];
          return nextStates.get(code, code.add(code.times(code.add(code.times(left, codes), centre), codes), right));
        };
        return [assemble(code, innerCells, stateBits, nextState, codes)];
      });
    },
  });

  const run = new Table({
    name: `${name}_RUN`,
    summary: "The middle block of a window after t <= l steps. The cells lost at the ends do not reach it in time.",
    size: productSize(blocks.windows, scaled(cells, 1, 1)),
    fill(code, self) {
      const count = blocks.stateBlocks.word(code);
      const cursor = new Cursor(code, self);
      repeat(code, count, () => repeat(code, count, (middle) => repeat(code, count, () => cursor.put(middle))));
      repeat(code, cells.word(code), (steps) => {
        const previous = self.address(code, blocks.rowStart(code, "windows", steps));
        const stepped = code.variable(oneStep.address(code));
        cursor.fillTo(code.add(cursor.index, oneStep.length(code)), () => {
          cursor.put(code.load(code.add(previous, code.read(stepped.value))));
          code.increase(stepped);
        });
      });
    },
  });

  return { blocks, start, run, finish };
}
