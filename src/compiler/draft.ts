import type { Form, Method } from "../machine/image.js";
import { ProgramTooLarge } from "./errors.js";
import { Node } from "./graph.js";
import type { Table } from "./table.js";

export interface Settings {
  /** Operands are below N^d. */
  readonly d: number;
  /** Tables are sized for the reference integer ceil(N^(1/root)). Above 1, the RAM also has Div and Mod. */
  readonly root: number;
  /** N^power or ceil(N^(1/root)) stands in for N, and is the register of that table. */
  readonly standIn?: { readonly power: number; readonly root: number; readonly table: Table };
  /** "procedure" if left out. An expression pays for the branches not taken, so some constructions branch less in it. */
  readonly form?: Form;
  /** "shortest" if left out. */
  readonly method?: Method;
  /** Leaves out the tables of a user's program that only make it faster. */
  readonly savesMemory?: boolean;
  /** Gives the procedure a `trail`. */
  readonly namesVariables?: boolean;
  readonly maxInstructions?: number;
}

/** The registers that describe one table. */
export interface Placement {
  readonly length: Node;
  /** The address of the first cell of each plane that has a register. */
  readonly planes: readonly Node[];
  readonly registers: readonly Node[];
}

/** R[0] and R[1] belong to the arithmetic instructions. */
const FIRST_NAMED_REGISTER = 2;
const SMALLEST_BASE = 4;
/** The passes remove some of what the builder counts, so it gives up only well past the limit. */
const ESTIMATE_SLACK = 1.5;
/** In instructions. It is not a share of the limit, so that a program and its counts are the same under every limit. */
const ROOM_FOR_SPECIAL_CASES = 100_000;

/** What the sections of one program share while they are being built. */
export class ProgramDraft {
  readonly registerNames = new Map<number, string>();
  /** The table whose section sets each named register. */
  readonly owners = new Map<number, Table>();
  /** The first cell that no table has taken yet. */
  readonly freeCell: Node;
  /** Holds `leastBase` when the program runs. */
  readonly leastBaseRegister: Node;
  /** The even number that the working base B is never below, whatever N is. */
  leastBase = SMALLEST_BASE;
  /** Values that are not addresses stay below this multiple of N. */
  valuesPerN = 1;
  /** The most words that a routine keeps in its frame. Known once the routines are lowered. */
  frameCells = 0;
  /** Built before all other tables, and so at the lowest addresses. */
  readonly firstTables: Table[] = [];
  /** The registers that tell routines where to return. */
  readonly returnBits: number[] = [];

  private readonly placements = new Map<string, Placement>();
  private readonly argumentRegisters: Node[] = [];
  private nodes = 0;
  /** About how many instructions have been built. */
  estimate = 0;

  constructor(readonly settings: Settings) {
    this.freeCell = this.nameRegister("free cell");
    this.leastBaseRegister = this.nameRegister("least base");
  }

  get firstTemporary(): number {
    return FIRST_NAMED_REGISTER + this.registerNames.size;
  }

  /** Code that calls this may rely on B >= base. */
  requireBase(base: number): void {
    this.leastBase = Math.max(this.leastBase, 2 * Math.ceil(base / 2));
  }

  allowValues(perN: number): void {
    this.valuesPerN = Math.max(this.valuesPerN, perN);
  }

  /** Tables are told apart by name, so each is placed and built once. */
  place(table: Table): Placement {
    let placement = this.placements.get(table.name);
    if (!placement) {
      placement = {
        length: table.size ? this.nameRegister(`length of ${table.name}`, table) : this.freeCell,
        planes: table.planes
          .filter((_, at) => at % table.planesPerAddress === 0)
          .map((plane) => this.nameRegister(`address of ${plane}`, table)),
        registers: table.registers.map((name) => this.nameRegister(name, table)),
      };
      this.placements.set(table.name, placement);
    }
    return placement;
  }

  /** A fresh node id. `cost` is about how many instructions the node will become. */
  nextId(cost: number): number {
    this.estimate += cost;
    this.checkLength(this.estimate / ESTIMATE_SLACK);
    return this.nodes++;
  }

  /** True while the program can spend code on special cases, to save time, without coming near a limit on its length. */
  get hasRoom(): boolean {
    return this.settings.maxInstructions === undefined || this.estimate < ROOM_FOR_SPECIAL_CASES;
  }

  checkLength(instructions: number): void {
    const { maxInstructions = Infinity } = this.settings;
    if (instructions > maxInstructions) throw new ProgramTooLarge(maxInstructions);
  }

  /** All routines take their arguments, and give their results, in the same registers. */
  argument(position: number): Node {
    return (this.argumentRegisters[position] ??= this.nameRegister(`argument ${position}`));
  }

  nameRegister(name: string, owner?: Table): Node {
    const register = this.firstTemporary;
    this.registerNames.set(register, name);
    if (owner) this.owners.set(register, owner);
    return new Node(this.nextId(0), "register", [], 0, register);
  }
}
