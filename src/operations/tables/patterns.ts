/** Tables that are needed at several sizes. */
import {
  type Allowance,
  type Bound,
  type Builder,
  Cursor,
  scaled,
  type Size,
  Table,
  type Word,
} from "../../compiler/index.js";
import { putCount, putRun, tableOfRuns } from "./runs.js";

/** Goes on with (x mod divisor, x div divisor) from the start of a period. `firstPeriod` is the address of the first. */
function putPeriods(code: Builder, cursor: Cursor, firstPeriod: Word, period: Word, end: Word, most?: Allowance): void {
  // The first period, followed by a 0, tells each remainder's successor.
  const successors = code.add(firstPeriod, 1);
  const [remainder, quotient] = [code.variable(0), code.variable(period)];
  const putOne = (): void => {
    cursor.put(remainder.value, quotient.value);
    remainder.value = code.load(code.add(successors, remainder.value));
    code.ifZero(remainder.value, () => code.increase(quotient));
  };
  cursor.fillTo(end, putOne, most);
}

/** Puts (x mod divisor, x div divisor) for x = 0, 1, ... up to index `end`, which is at least `divisor` entries away. */
export function putQuotients(code: Builder, table: Table, cursor: Cursor, divisor: Word, end: Word): void {
  const start = cursor.index;
  const remainder = code.variable(0);
  cursor.fillTo(code.add(start, divisor), () => {
    cursor.put(remainder.value, 0);
    code.increase(remainder);
  });
  putPeriods(code, cursor, table.address(code, start), 1, end);
}

const quotientLayout = (name: string, size: Size, divisorName: string) => ({
  name: `DIVMOD_${name}`,
  summary: `x mod ${divisorName} and x div ${divisorName}.`,
  size,
  planes: [`MOD_${name}`, `DIV_${name}`],
});

/** The paper's ModB and DivB for any divisor: `row` gives [x mod divisor, x div divisor]. */
export const quotientTable = (name: string, divisor: Size, size: Size, divisorName = name): Table =>
  new Table({
    ...quotientLayout(name, size, divisorName),
    fill: (code, self) => putQuotients(code, self, new Cursor(code, self), divisor.word(code), self.length(code)),
  });

/** Some whole periods that surely fit a table: at least one. */
export interface Periods {
  readonly forEach: (code: Builder, body: () => void) => void;
  /** A bound on the cells after them, if there can be any. */
  readonly rest?: Bound;
}

/** A `quotientTable` with a long period, at less than half the cost: a period is one run in each plane. */
export const longQuotientTable = (
  name: string,
  divisor: Size,
  size: Size,
  periods: Periods,
  divisorName = name,
): Table =>
  tableOfRuns({
    ...quotientLayout(name, size, divisorName),
    fill(code, self) {
      const length = divisor.word(code);
      const [start, period] = [code.variable(0), code.variable(0)];
      const forEachPeriod = (put: () => void): void => {
        start.value = period.value = 0;
        periods.forEach(code, () => {
          put();
          code.increase(start, length);
          code.increase(period);
        });
      };
      forEachPeriod(() => putCount(code, self.address(code, start.value), length));
      forEachPeriod(() =>
        code.ifNonzero(period.value, () => putRun(code, self.address(code, start.value, 1), length, period.value)),
      );
      if (periods.rest === undefined) return;
      const cursor = new Cursor(code, self, start.value);
      putPeriods(code, cursor, self.address(code), period.value, self.length(code), code.allowance(periods.rest));
    },
  });

/** Fills a table with start, start + step, start + 2 step, ... */
export function putMultiples(code: Builder, table: Table, step: Word, start: Word = 0): void {
  const multiple = code.variable(start);
  const cursor = new Cursor(code, table);
  cursor.fillRest(() => {
    cursor.put(multiple.value);
    code.increase(multiple, step);
  });
}

/** The paper's MultB for any factor. The last product must be a value that a register can hold. */
export const multiplesTable = (name: string, factor: Size, size: Size, factorName = name): Table =>
  new Table({
    name: `TIMES_${name}`,
    summary: `x * ${factorName}.`,
    size,
    fill: (code, self) => putMultiples(code, self, factor.word(code)),
  });

/** max(0, x - 1) for each x <= largest. */
export const predecessorTable = (name: string, largest: Size): Table =>
  tableOfRuns({
    name,
    summary: "max(0, x - 1).",
    size: scaled(largest, 1, 1),
    fill: (code, self) => putCount(code, self.address(code, 1), largest.word(code)),
  });

/** size - 1 - x for each x < size. `predecessors` must reach `size`. */
export const complementTable = (name: string, size: Size, predecessors: Table, sizeName = name): Table =>
  tableOfRuns({
    name: `COMPLEMENT_${name}`,
    summary: `${sizeName} - 1 - x, which turns a subtraction into an addition.`,
    size,
    fill(code, self) {
      const below = (value: Word): Word => predecessors.get(code, value);
      putRun(code, self.address(code), self.length(code), below(self.length(code)), below);
    },
  });
