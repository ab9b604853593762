/** A script's arrays, of c * N values each, and the log that undoes writes to them. */
import { type Builder, Table, type Word } from "../../compiler/index.js";
import { resize } from "../../operations/digits/vector.js";
import { compute, sizeOf } from "../backend/bounds.js";
import type { Binding } from "./tree.js";

export interface Shape {
  readonly binding: Binding;
  readonly c: number;
  /** The registers of one value. */
  readonly width: number;
}

export interface ScriptArray extends Shape {
  get(index: Word): Word[];
  set(index: Word, cells: readonly Word[]): void;
}

/** Each declaration has its own table, whatever its name is. Without recursion, one is enough. */
const tableName = ({ name, place }: Binding): string => `array ${name} (${place.line}:${place.column})`;

const valuePlanes = (name: string, width: number): string[] =>
  width === 1 ? [name] : Array.from({ length: width }, (_, at) => `${name}.digit${at}`);

/** c * N, the first index that a script cannot use. */
const pastTheEnd = (code: Builder, { c }: Shape): Word => compute(code, { perN: c, fixed: 0 });

/** `Table.get` would take a cell to be constant. */
const load = (code: Builder, table: Table, index: Word, plane: number): Word =>
  code.load(table.address(code, index, plane));

function access(code: Builder, table: Table, { width }: Shape): Pick<ScriptArray, "get" | "set"> {
  return {
    get: (index) => Array.from({ length: width }, (_, plane) => load(code, table, index, plane)),
    set: (index, cells) => cells.forEach((cell, plane) => table.set(code, index, cell, plane)),
  };
}

/** For a declaration that runs once. Memory starts at zero. */
export function freshArray(code: Builder, shape: Shape): ScriptArray {
  const table = new Table({
    name: tableName(shape.binding),
    summary: "An array of the script.",
    size: sizeOf({ perN: shape.c, fixed: 0 }),
    planes: valuePlanes(shape.binding.name, shape.width),
    fill() {},
  });
  return { ...shape, ...access(code, table, shape) };
}

/**
 * For a declaration that may run again: it makes the array zero in constant time. Each run takes the next of the stamps
 * 1 .. cN, and a cell counts only if it was written under the current one. Each run also unstamps one cell, in turn,
 * so that no cell still has a stamp when it comes round again.
 */
export function renewedArray(code: Builder, shape: Shape): ScriptArray {
  const { binding, c, width } = shape;
  const [STAMP, IS_CURRENT] = [width, width + 1];
  const table = new Table({
    name: tableName(binding),
    summary: "An array of the script, with the stamps that make it zero each time it is declared.",
    size: sizeOf({ perN: c, fixed: 2 }),
    planes: [...valuePlanes(binding.name, width), `${binding.name}.stamp`, `${binding.name}.isCurrent`],
    registers: [`last stamp of ${tableName(binding)}`],
    fill(code, self) {
      const end = pastTheEnd(code, shape);
      code.define(self.register(code), self.address(code, end, STAMP));
      // This mark tells when the stamps have run out.
      self.set(code, code.add(end, 1), 1, IS_CURRENT);
    },
  });
  const lastStamp = table.register(code);
  const previous = code.load(lastStamp);
  table.set(code, previous, 0, IS_CURRENT);
  const [turn = 0] = code.merge((give) =>
    code.ifZero(load(code, table, code.add(previous, 1), IS_CURRENT), () => give([previous])),
  );
  const stamp = code.add(turn, 1);
  table.set(code, turn, 0, STAMP);
  table.set(code, stamp, 1, IS_CURRENT);
  code.store(lastStamp, stamp);

  const { get, set } = access(code, table, shape);
  const isCurrent = (index: Word): Word => load(code, table, load(code, table, index, STAMP), IS_CURRENT);
  return {
    ...shape,
    get: (index) =>
      resize(
        code.merge((give) => code.ifNonzero(isCurrent(index), () => give(get(index)))),
        width,
      ),
    set: (index, cells) => set(index, [...cells, stamp]),
  };
}

/**
 * The log of the paper's Fundamental Lemma, for one array and one depth of isolated calls. The paper's log has an entry
 * for each write, which is O(N) only for a short procedure. This one has an entry for each cell's first write, kept at
 * the cell's own index and linked to the entry before, so no loop can outgrow it.
 */
export class UndoLog {
  private readonly table: Table;
  private readonly old: Pick<ScriptArray, "get" | "set">;
  private readonly isLogged: number;
  private readonly before: number;

  constructor(
    private readonly code: Builder,
    private readonly array: ScriptArray,
    depth: number,
  ) {
    const { binding, c, width } = array;
    const name = `log ${depth} of ${tableName(binding)}`;
    [this.isLogged, this.before] = [width, width + 1];
    this.table = new Table({
      name,
      summary: "The old value of each cell that an isolated call has written, and the cell written before it.",
      size: sizeOf({ perN: c, fixed: 1 }),
      planes: [...valuePlanes(`${binding.name}.old`, width), `${binding.name}.isLogged`, `${binding.name}.before`],
      registers: [`newest entry of ${name}`],
      fill: (code, self) => {
        // The chain ends at index c * N, which is never logged.
        const end = pastTheEnd(code, array);
        code.define(self.register(code), self.address(code, end, this.before));
        code.store(self.register(code), end);
      },
    });
    this.old = access(code, this.table, array);
  }

  /** To be called before each write. */
  record(index: Word): void {
    const { code, table } = this;
    const newest = table.register(code);
    code.ifZero(load(code, table, index, this.isLogged), () => {
      this.old.set(index, [...this.array.get(index), 1, code.load(newest)]);
      code.store(newest, index);
    });
  }

  /** Replays the log from its newest entry, which leaves it empty. */
  restore(): void {
    const { code, table } = this;
    const newest = table.register(code);
    code.loop((exit) => {
      const index = code.load(newest);
      code.ifZero(load(code, table, index, this.isLogged), exit);
      this.array.set(index, this.old.get(index));
      table.set(code, index, 0, this.isLogged);
      code.store(newest, load(code, table, index, this.before));
    });
  }
}
