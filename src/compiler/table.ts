import type { Growth } from "../machine/image.js";
import type { Builder } from "./builder.js";
import type { Word } from "./graph.js";
import { knownAtMost } from "./growth.js";
import type { Size } from "./size.js";

export interface TableDefinition {
  /** Identifies it: two definitions with one name must be the same table. */
  readonly name: string;
  readonly summary: string;
  /** The length of each plane. Leave it out to have only registers. */
  readonly size?: Size;
  /** Names of arrays that share an index. By default there is one, named as the table. */
  readonly planes?: readonly string[];
  /** Only every so many planes gets a register with its address. The others are reached along a row. */
  readonly planesPerAddress?: number;
  /** Names of registers that `fill` defines. */
  readonly registers?: readonly string[];
  /** A bound on the free memory that `fill` works in. */
  readonly scratch?: Growth;
  /**
   * Fills the cells, which start at zero. The tables that it reads are its dependencies, and are built before it.
   * All memory past this table is still zero, and must be left so.
   */
  readonly fill: (code: Builder, self: Table) => void;
}

/** An array of the multi-memory RAM. A program builds it, once, if any of its code refers to it. */
export class Table {
  readonly name: string;
  readonly summary: string;
  readonly size: Size | undefined;
  readonly planes: readonly string[];
  readonly planesPerAddress: number;
  readonly registers: readonly string[];
  readonly scratch: Growth;
  readonly fill: TableDefinition["fill"];
  /** An operation that uses it compiles only if its size and its loops' counts show that it is filled in O(N). */
  readonly mustBeCertified: boolean = true;

  constructor({
    name,
    summary,
    size,
    planes = size ? [name] : [],
    planesPerAddress = 1,
    registers = [],
    scratch = [],
    fill,
  }: TableDefinition) {
    this.name = name;
    this.summary = summary;
    this.size = size;
    this.planes = planes;
    this.planesPerAddress = planesPerAddress;
    this.registers = registers;
    this.scratch = scratch;
    this.fill = fill;
  }

  length(code: Builder): Word {
    const { length } = code.program.place(this);
    return this.size?.expression ? knownAtMost(length, this.size) : length;
  }

  register(code: Builder, position = 0): Word {
    return code.program.place(this).registers[position];
  }

  address(code: Builder, index: Word = 0, plane = 0): Word {
    return code.add(index, code.program.place(this).planes[plane / this.planesPerAddress]);
  }

  get(code: Builder, index: Word, plane = 0): Word {
    return this.at(code, this.address(code, index, plane));
  }

  set(code: Builder, index: Word, value: Word, plane = 0): void {
    code.store(this.address(code, index, plane), value);
  }

  /** The entries at `index` of `count` planes from `firstPlane` on. Each after the first costs two instructions. */
  row(code: Builder, index: Word, count = this.planes.length, firstPlane = 0): Word[] {
    return this.readRow(code, this.address(code, index, firstPlane), count);
  }

  /** As `row`, given the address of the first entry. */
  readRow(code: Builder, address: Word, count = this.planes.length): Word[] {
    return Array.from({ length: count }, (_, plane) => {
      if (plane > 0) address = code.add(address, this.length(code));
      return this.at(code, address);
    });
  }

  setRow(code: Builder, index: Word, values: readonly Word[], firstPlane = 0): void {
    this.storeRow(code, this.address(code, index, firstPlane), values);
  }

  /** As `setRow`, given the address of the first entry. */
  storeRow(code: Builder, address: Word, values: readonly Word[]): void {
    values.forEach((value, plane) => {
      if (plane > 0) address = code.add(address, this.length(code));
      code.store(address, value);
    });
  }

  private at(code: Builder, address: Word): Word {
    return code.filling?.name === this.name ? code.load(address) : code.read(address);
  }
}

/** The library's `Table`. Where the compiler cannot bound its fill, it still runs, without a `preprocessingBound`. */
export class UserTable extends Table {
  override readonly mustBeCertified: boolean = false;
}
