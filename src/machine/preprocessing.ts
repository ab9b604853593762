/** Runs the sections of an image's preprocessing in turn, and counts each. */
import { enginesFrom, type Translated } from "./engine/ahead.js";
import { Engine } from "./engine/engine.js";
import { bulkOfCells, type Image } from "./image.js";
import type { Ram } from "./ram.js";

export interface Progress {
  /** The section being run. */
  readonly table: string;
  readonly tablesDone: number;
  readonly tables: number;
  readonly instructions: number;
}

export interface TableReport {
  readonly name: string;
  readonly summary: string;
  readonly cells: number;
  readonly instructions: number;
  readonly usedBy: readonly string[];
}

export interface PreprocessingReport {
  readonly instructions: number;
  readonly tables: TableReport[];
}

/** A few milliseconds of page faults. */
const CELLS_PER_CLAIM = 2 ** 19;

export class Preprocessing {
  /** Of the sections that have finished. */
  private readonly counts: number[] = [];
  private instructions = 0;
  private readonly engines: (Engine | undefined)[] = [];
  /** The cells below this address have their pages. */
  private claimed = 0;

  /** Without `translated`, which must suit the RAM, each section is translated as it is reached. */
  constructor(
    private readonly ram: Ram,
    private readonly image: Image,
    private readonly translated?: Translated,
  ) {}

  get done(): boolean {
    return this.counts.length === this.image.preprocessing.length;
  }

  /**
   * Asks the host for some more of the tables' pages. Returns false if there was none left to ask for. Page faults take
   * twice as long once V8 is optimising code on other threads, so all come before the first instruction.
   */
  private claimMore(): boolean {
    const start = this.claimed;
    this.claimed = Math.min(start + CELLS_PER_CLAIM, bulkOfCells(this.image, this.ram.N));
    this.ram.claim(start, this.claimed);
    return this.claimed > start;
  }

  /** Claims pages, or else runs at most `slice` instructions. */
  advance(slice: number): Progress {
    const { ram, counts, engines, translated } = this;
    const sections = this.image.preprocessing;
    if (translated && engines.length === 0) engines.push(...enginesFrom(translated, ram, sections));
    const section = sections[counts.length];
    const engine = (engines[counts.length] ??= new Engine(ram, section, "total"));
    if (!this.claimMore() && engine.run(slice)) {
      engines[counts.length] = undefined;
      counts.push(ram.total - this.instructions);
      this.instructions = ram.total;
    }
    return { table: section.name, tablesDone: counts.length, tables: sections.length, instructions: ram.total };
  }

  /** The sections that have finished. */
  report(): PreprocessingReport {
    const tables = this.counts.map((instructions, position) => {
      const { name, summary, usedBy, layout } = this.image.preprocessing[position];
      const cells = layout ? layout.planes.length * this.ram.cells[layout.lengthRegister] : 0;
      return { name, summary, cells, instructions, usedBy };
    });
    return { instructions: this.instructions, tables };
  }
}
