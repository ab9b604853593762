/** The cheap way to fill a long stretch of cells, for the tables of N cells or more. */
import {
  type Builder,
  growth,
  growthOf,
  multiplyGrowth,
  Table,
  type TableDefinition,
  type Word,
} from "../../compiler/index.js";

const CELLS_PER_ROUND = 16;

/** A table that is filled by runs. The last may pass its end, so some cells are left free after it. */
export const tableOfRuns = ({ fill, ...definition }: Omit<TableDefinition, "scratch">): Table =>
  new Table({
    ...definition,
    scratch: growth(CELLS_PER_ROUND, 0),
    fill(code, self) {
      fill(code, self);
      const { freeCell } = code.program;
      code.define(freeCell, code.add(freeCell, CELLS_PER_ROUND));
    },
  });

/**
 * Stores first, next(first), next(next(first)), ... in the `length` >= 1 cells from the address `start` on.
 * Those and the CELLS_PER_ROUND after them must be zero, and `next` is asked for that many values too many.
 *
 * A round works out its values, then stores them while the address stays in R[0]. So a cell costs a Store, an Add and
 * its value. Rounds stop at a band of marks that starts at the run's end, and the band is then cleared.
 */
export function putRun(
  code: Builder,
  start: Word,
  length: Word,
  first: Word,
  next: (value: Word) => Word = (value) => value,
): void {
  const storeRound = (from: Word, values: readonly Word[]): Word =>
    values.reduce((address, value) => {
      code.store(address, value);
      return code.add(address, 1);
    }, from);
  // In a block of its own, so that the band's addresses are not all kept for the next time.
  const setBand = (mark: number): void =>
    code.block(() => storeRound(code.add(start, length), Array<Word>(CELLS_PER_ROUND).fill(mark)));
  const cells = growthOf(length);
  const rounds = cells && [...multiplyGrowth(cells, growth(1 / CELLS_PER_ROUND, 0)), ...growth(1, 0)];

  setBand(1);
  code.block(() => {
    const [address, value] = [code.variable(start), code.variable(first)];
    code.loopAtMost(rounds ?? length, (exit) => {
      const values = [value.value];
      while (values.length <= CELLS_PER_ROUND) values.push(next(values[values.length - 1]));
      address.value = storeRound(address.value, values.slice(0, -1));
      value.value = values[CELLS_PER_ROUND];
      code.ifNonzero(code.load(address.value), exit);
    });
  });
  setBand(0);
}

/** Stores 0, 1, 2, ..., as `putRun` does. */
export const putCount = (code: Builder, start: Word, length: Word): void =>
  putRun(code, start, length, 0, (value) => code.add(value, 1));
