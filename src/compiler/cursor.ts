import type { Builder, Variable } from "./builder.js";
import type { Allowance, Word } from "./graph.js";
import type { Table } from "./table.js";

/**
 * Writes a table from the front. With neither subtraction nor comparison, a loop finds its end by a mark:
 * the cells ahead are still zero, so a 1 is put in the one to stop at. That costs two instructions a round.
 */
export class Cursor {
  /** It only moves forward, so the loops that put in every round have no more rounds in all than the table is long. */
  readonly allowance: Allowance;
  private readonly lastPlane: number;
  private readonly position: Variable;
  private readonly addresses: readonly Variable[];

  constructor(
    private readonly code: Builder,
    private readonly table: Table,
    start: Word = 0,
    /** How many planes it writes, from `first` on. By default they are the table's last. */
    planes = table.planes.length,
    first = table.planes.length - planes,
  ) {
    this.lastPlane = first + planes - 1;
    this.allowance = code.allowance(table.length(code));
    this.position = code.variable(start);
    this.addresses = Array.from({ length: planes }, (_, at) => code.variable(table.address(code, start, first + at)));
  }

  /** The index that `put` writes next. */
  get index(): Word {
    return this.position.value;
  }

  /** The address that `put` writes next, in the last plane. */
  get address(): Word {
    return this.addresses[this.addresses.length - 1].value;
  }

  /** Writes one value to each plane, and moves on. */
  put(...values: Word[]): void {
    const { code } = this;
    this.addresses.forEach((address, plane) => values[plane] === 0 || code.store(address.value, values[plane]));
    code.increase(this.position);
    for (const address of this.addresses) code.increase(address);
  }

  /** Repeats `putOne`, which calls `put` once, until the index is `end`. It must not be past that. */
  fillTo(end: Word, putOne: () => void, allowance = this.allowance): void {
    const { code, table } = this;
    const mark = table.address(code, end, this.lastPlane);
    code.store(mark, 1);
    code.ifZero(code.load(this.address), () =>
      code.loopAtMost(allowance, (exit) => {
        putOne();
        code.ifNonzero(code.load(this.address), exit);
      }),
    );
    code.store(mark, 0);
  }

  fillRest(putOne: () => void): void {
    this.fillTo(this.table.length(this.code), putOne);
  }
}

/** Fills a whole table from a formula, which gives one value for each plane. */
export function tabulate(code: Builder, table: Table, entry: (index: Word) => Word[]): void {
  const cursor = new Cursor(code, table);
  cursor.fillRest(() => cursor.put(...entry(cursor.index)));
}
