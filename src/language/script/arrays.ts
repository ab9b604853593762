/** A script's arrays, of c * N values each, and the log that undoes writes to them. */
import { type Builder, Table, type TableDefinition, type Word } from "../../compiler/index.js";
import { type Cells, lengthInUse, showItems } from "../../machine/trail.js";
import { resize } from "../../operations/digits/vector.js";
import { compute, sizeOf } from "../backend/bounds.js";
import type { Naturals } from "../backend/naturals.js";
import { peek, showDigits } from "../backend/peek.js";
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
  /** For a stepper: its items up to the last that is not 0. */
  readonly show: (cells: Cells) => string;
}

/** Each declaration has its own table, whatever its name is. Without recursion, one is enough. */
const tableName = ({ name, place }: Binding): string => `array ${name} (${place.line}:${place.column})`;

const valuePlanes = (name: string, width: number): string[] =>
  width === 1 ? [name] : Array.from({ length: width }, (_, at) => `${name}.digit${at}`);

/** c * N, the first index that a script cannot use. */
const pastTheEnd = (code: Builder, { c }: Shape): Word => compute(code, { perN: c, fixed: 0 });

/** How far past c * N the indexes of the planes below go. */
export const SPARE_INDEXES = 2;

/** Arrays of words that share an index. */
interface Planes {
  readonly load: (index: Word, plane: number) => Word;
  readonly store: (index: Word, word: Word, plane: number) => void;
  /** The same in a RAM that is stepped through. A table that the code never touches has no length. */
  readonly seenIn: (cells: Cells) => { readonly length: number; readonly at: (index: number, plane: number) => number };
}

/** With reduced preprocessing N may be far beyond the host's memory, so there they are open memory, and have no `fill`. */
function planesOf(
  { code, open, checks }: Naturals,
  { fill = () => {}, ...about }: Pick<TableDefinition, "name" | "summary"> & { planes: string[]; fill?: Table["fill"] },
): Planes {
  const table = new Table({ ...about, size: sizeOf({ perN: checks.c, fixed: SPARE_INDEXES }), fill });
  const first = code.program.settings.root > 1 ? open.allocate(about.planes.length) : undefined;
  const address = (index: Word, plane: number): Word =>
    first === undefined ? table.address(code, index, plane) : open.address(code, index, first + plane);
  return {
    load: (index, plane) => code.load(address(index, plane)),
    store: (index, word, plane) => code.store(address(index, plane), word),
    seenIn(cells) {
      if (first !== undefined)
        return { length: Infinity, at: (index, plane) => open.peek(cells, index, first + plane) };
      const isPlaced = [...code.program.owners.values()].some(({ name }) => name === table.name);
      if (!isPlaced) return { length: 0, at: () => 0 };
      const { planes, length } = code.program.place(table);
      const at = (index: number, plane: number): number =>
        cells[peek(cells, planes[0]) + plane * peek(cells, length) + index];
      return { length: Math.max(0, peek(cells, length) - SPARE_INDEXES), at };
    },
  };
}

const access = ({ load, store }: Planes, { width }: Shape): Pick<ScriptArray, "get" | "set"> => ({
  get: (index) => Array.from({ length: width }, (_, plane) => load(index, plane)),
  set: (index, cells) => cells.forEach((cell, plane) => store(index, cell, plane)),
});

/** `counts` tells whether the cell at an index is part of the array as it is now. */
const shower =
  (
    code: Builder,
    { seenIn }: Planes,
    { width }: Shape,
    counts?: (at: ReturnType<Planes["seenIn"]>["at"], index: number) => boolean,
  ) =>
  (cells: Cells): string => {
    const { length, at } = seenIn(cells);
    const digits = (index: number): number[] =>
      Array.from({ length: width }, (_, plane) => (counts?.(at, index) === false ? 0 : at(index, plane)));
    const used = lengthInUse(length, (index) => digits(index).some(Boolean));
    return `[${showItems(used, (index) => showDigits(code, cells, digits(index)))}]`;
  };

/** A register that starts at 0. Every copy of an inlined function has the same one, as it has the same table. */
function registerOf(code: Builder, name: string): Word {
  return new Table({ name, summary: "A register that starts at 0.", registers: [name], fill() {} }).register(code);
}

/** For a declaration that runs once. Memory starts at zero. */
export function freshArray(naturals: Naturals, shape: Shape): ScriptArray {
  const planes = planesOf(naturals, {
    name: tableName(shape.binding),
    summary: "An array of the script.",
    planes: valuePlanes(shape.binding.name, shape.width),
  });
  return { ...shape, ...access(planes, shape), show: shower(naturals.code, planes, shape) };
}

/**
 * For a declaration that may run again: it makes the array zero in constant time. Each run takes the next of the stamps
 * 1 .. cN, and a cell counts only if it was written under the current one. Each run also unstamps one cell, in turn,
 * so that no cell still has a stamp when it comes round again.
 */
export function renewedArray(naturals: Naturals, shape: Shape): ScriptArray {
  const { code } = naturals;
  const { binding, width } = shape;
  const [STAMP, IS_CURRENT] = [width, width + 1];
  const planes = planesOf(naturals, {
    name: tableName(binding),
    summary: "An array of the script, with the stamps that make it zero each time it is declared.",
    planes: [...valuePlanes(binding.name, width), `${binding.name}.stamp`, `${binding.name}.isCurrent`],
    // This mark tells when the stamps have run out, where there is no Mod to tell it.
    fill: (code, self) => self.set(code, code.add(pastTheEnd(code, shape), 1), 1, IS_CURRENT),
  });
  const { load, store } = planes;
  const lastStamp = registerOf(code, `last stamp of ${tableName(binding)}`);
  const previous = code.fetch(lastStamp);
  store(previous, 0, IS_CURRENT);
  const [turn = 0] =
    code.program.settings.root > 1
      ? [code.mod(previous, pastTheEnd(code, shape))]
      : code.merge((give) => code.ifZero(load(code.add(previous, 1), IS_CURRENT), () => give([previous])));
  const stamp = code.add(turn, 1);
  store(turn, 0, STAMP);
  store(stamp, 1, IS_CURRENT);
  code.define(lastStamp, stamp);

  const { get, set } = access(planes, shape);
  const isCurrent = (index: Word): Word => load(load(index, STAMP), IS_CURRENT);
  return {
    ...shape,
    get: (index) =>
      resize(
        code.merge((give) => code.ifNonzero(isCurrent(index), () => give(get(index)))),
        width,
      ),
    set: (index, cells) => set(index, [...cells, stamp]),
    show: shower(code, planes, shape, (at, index) => at(at(index, STAMP), IS_CURRENT) > 0),
  };
}

/**
 * The log of the paper's Fundamental Lemma, for one array and one depth of isolated calls. The paper's log has an entry
 * for each write, which is O(N) only for a short procedure. This one has an entry for each cell's first write, kept at
 * the cell's own index and linked to the entry before, so no loop can outgrow it. The oldest links to some
 * cell whose entry, if it has one, is newer and so is gone by then.
 */
export class UndoLog {
  private readonly code: Builder;
  private readonly planes: Planes;
  private readonly old: Pick<ScriptArray, "get" | "set">;
  private readonly newest: Word;
  private readonly isLogged: number;
  private readonly before: number;

  constructor(
    naturals: Naturals,
    private readonly array: ScriptArray,
    depth: number,
  ) {
    const { binding, width } = array;
    const name = `log ${depth} of ${tableName(binding)}`;
    this.code = naturals.code;
    [this.isLogged, this.before] = [width, width + 1];
    this.planes = planesOf(naturals, {
      name,
      summary: "The old value of each cell that an isolated call has written, and the cell written before it.",
      planes: [...valuePlanes(`${binding.name}.old`, width), `${binding.name}.isLogged`, `${binding.name}.before`],
    });
    this.old = access(this.planes, array);
    this.newest = registerOf(this.code, `newest entry of ${name}`);
  }

  /** To be called before each write. */
  record(index: Word): void {
    const { code, planes, newest } = this;
    code.ifZero(planes.load(index, this.isLogged), () => {
      this.old.set(index, [...this.array.get(index), 1, code.fetch(newest)]);
      code.define(newest, index);
    });
  }

  /** Replays the log from its newest entry, which leaves it empty. */
  restore(): void {
    const { code, planes, newest } = this;
    code.loop((exit) => {
      const index = code.fetch(newest);
      code.ifZero(planes.load(index, this.isLogged), exit);
      this.array.set(index, this.old.get(index));
      planes.store(index, 0, this.isLogged);
      code.define(newest, planes.load(index, this.before));
    });
  }
}
