/** Tables that are needed at several sizes. */
import { type Builder, Cursor, type Size, Table, tabulate, type Word } from "../../compiler/index.js";

/** Puts (x mod divisor, x div divisor) for x = 0, 1, ... up to index `end`, which is at least `divisor` entries away. */
export function putQuotients(code: Builder, table: Table, cursor: Cursor, divisor: Word, end: Word): void {
  const start = cursor.index;
  // The first period, followed by a 0, tells each remainder's successor.
  const successors = table.address(code, code.add(start, 1));
  const remainder = code.variable(0);
  cursor.fillTo(code.add(start, divisor), () => {
    cursor.put(remainder.value, 0);
    code.increase(remainder);
  });
  remainder.value = 0;
  const quotient = code.variable(1);
  cursor.fillTo(end, () => {
    cursor.put(remainder.value, quotient.value);
    remainder.value = code.load(code.add(successors, remainder.value));
    code.ifZero(remainder.value, () => code.increase(quotient));
  });
}

/** The paper's ModB and DivB for any divisor: `row` gives [x mod divisor, x div divisor]. */
export const quotientTable = (name: string, divisor: Size, size: Size, divisorName = name): Table =>
  new Table({
    name: `DIVMOD_${name}`,
    summary: `x mod ${divisorName} and x div ${divisorName}.`,
    size,
    planes: [`MOD_${name}`, `DIV_${name}`],
    fill: (code, self) => putQuotients(code, self, new Cursor(code, self), divisor.word(code), self.length(code)),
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

export const predecessorTable = (name: string, size: Size): Table =>
  new Table({
    name,
    summary: "max(0, x - 1).",
    size,
    fill(code, self) {
      const cursor = new Cursor(code, self, 1);
      const previous = code.variable(0);
      cursor.fillRest(() => {
        cursor.put(previous.value);
        code.increase(previous);
      });
    },
  });

/** size - 1 - x for each x < size. `predecessors` must reach `size`. */
export const complementTable = (name: string, size: Size, predecessors: Table, sizeName = name): Table =>
  new Table({
    name: `COMPLEMENT_${name}`,
    summary: `${sizeName} - 1 - x, which turns a subtraction into an addition.`,
    size,
    fill(code, self) {
      const complement = code.variable(self.length(code));
      tabulate(code, self, () => [(complement.value = predecessors.get(code, complement.value))]);
    },
  });
