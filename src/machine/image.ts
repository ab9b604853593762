/**
 * What the compiler hands to a machine: one preprocessing and the procedures that run after it.
 * An image never depends on N. It is plain data, so it can cross to and from a worker.
 */
import type { Code, Primitive } from "./instructions.js";
import type { Trail } from "./trail.js";

/** `perN * N + fixed` */
export interface Line {
  readonly perN: number;
  readonly fixed: number;
}

/** Every value and address stays below it. */
export type RegisterBound = Line;

/** Where an instruction came from. */
export interface Step {
  /** Nested steps of the algorithm, outermost first, such as ["quotient digit 3", "first correction"]. */
  readonly path: readonly string[];
  /** The line of the user's source, from 1. */
  readonly line?: number;
  /** Set on the instructions by which a script reports a failure and halts. The language layer gives it meaning. */
  readonly fault?: string;
  /** The line of the innermost loop around it. */
  readonly loopLine?: number;
  /** Set on an `Output` whose word is not the last of its output. */
  readonly isPartial?: boolean;
}

export interface Section extends Code {
  readonly name: string;
  readonly steps: readonly Step[];
  /** For each instruction, its position in `steps`. */
  readonly stepOf: Uint32Array;
  /** Only for a stepper, which asks for it with `namesVariables`. It is not plain data. */
  readonly trail?: Trail;
}

/** A section of the preprocessing. It fills one table, sets some registers, or both. */
export interface TableSection extends Section {
  readonly summary: string;
  /** The procedures that need it, directly or through other tables. */
  readonly usedBy: readonly string[];
  /** Absent when the section only sets registers. */
  readonly layout?: TableLayout;
  /** Certified for every N. Absent in a user's program, and for a user's table that the compiler cannot bound. */
  readonly atMost?: { readonly instructions: Growth; readonly cells: Growth };
}

/**
 * A table is `planes.length` arrays of equal length, back to back. The program computes where and how long:
 * once the section has started, the first cell's address is in `baseRegister` and one plane's length in `lengthRegister`.
 */
export interface TableLayout {
  readonly baseRegister: number;
  readonly lengthRegister: number;
  /** The name of each array, as in `name[index] = value`. */
  readonly planes: readonly string[];
}

/** Its `origin` is the image's `entry`: the preprocessing followed by any one procedure is a whole program. */
export interface Procedure extends Section {
  /** In the order they are read. Empty for a script. */
  readonly operands: readonly string[];
  readonly summary: string;
  /** The longest path. Absent for a script, which may loop. */
  readonly bound?: number;
}

/** `coefficient * B^power * (log2(B) + 1)^logPower`, for the working base B. */
export interface GrowthTerm {
  readonly coefficient: number;
  readonly power: number;
  readonly logPower: number;
  /** On a multiple of B^2: the same multiple of the reference integer, which is at most B^2, is a bound too. */
  readonly ofReference?: boolean;
}

/** An upper bound for every N: the sum of its terms. */
export type Growth = readonly GrowthTerm[];

/** An upper bound on the addresses that a program uses, as the sum of `terms`. */
export interface Footprint {
  readonly terms: Growth;
  /** The working base is never below this. */
  readonly leastBase: number;
}

export type Form = "procedure" | "expression";

/** With "paper", products and quotients are the paper's mini-table product and long division. */
export type Method = "shortest" | "paper";

export interface Image {
  readonly d: number;
  readonly form: Form;
  readonly method: Method;
  readonly root: number;
  /** If given, N^power stands for N in `registers` and `footprint`. */
  readonly power?: number;
  readonly primitives: readonly Primitive[];
  readonly registers: RegisterBound;
  /** True if it checks values by adding to them, and relies on the RAM to trap at `registers`. */
  readonly needsExactBound?: boolean;
  /** The most instructions that the whole preprocessing takes, for every N. Null if a table is not certified. */
  readonly preprocessingBound: Line | null;
  readonly footprint: Footprint;
  /** No Load or Store of compiled code reaches below this address, and no instruction names a register from it on. */
  readonly firstTableCell: number;
  /**
   * The registers that the preprocessing sets for good, such as `B` and each table's address.
   * A procedure writes any other register before it reads it.
   */
  readonly registerNames: ReadonlyMap<number, string>;
  /**
   * The registers by which a routine finds its way back: a `Cst` sets them before the jump to it, and `Jzero` tests
   * them at its end. Only a routine that calls itself also loads them from memory.
   */
  readonly returnBits?: readonly number[];
  /** Back to back from index 0 to `entry`. Each is entered once, at its origin, and left at its end. */
  readonly preprocessing: readonly TableSection[];
  readonly entry: number;
  readonly procedures: readonly Procedure[];
}

export const primitivesFor = (root: number): Primitive[] => (root > 1 ? ["Add", "Div", "Mod"] : ["Add"]);

export const nameOfN = (power = 1): string => (power > 1 ? `N^${power}` : "N");

export const registerLimit = ({ perN, fixed }: RegisterBound, N: number): number => perN * N + fixed;

export const growthAt = (terms: Growth, base: number): number =>
  terms.reduce((sum, term) => sum + term.coefficient * base ** term.power * (Math.log2(base) + 1) ** term.logPower, 0);

/** How many cells a host must provide to run the image at N. With `root` > 1 this is far below the register limit. */
export function cellsNeeded(image: Pick<Image, "footprint" | "registers" | "root">, N: number): number {
  const base = Math.max(image.footprint.leastBase, Math.ceil(N ** (0.5 / image.root)) + 2);
  return Math.min(Math.ceil(growthAt(image.footprint.terms, base)), registerLimit(image.registers, N));
}

/** The part of those cells that grows fastest. The tables fill about that many, whereas the rest is a loose bound. */
export function bulkOfCells(image: Pick<Image, "footprint" | "registers" | "root">, N: number): number {
  const terms = image.footprint.terms.filter(({ power }) => power === 2);
  return cellsNeeded({ ...image, footprint: { ...image.footprint, terms } }, N);
}

/** A procedure of an image, or its name. */
export type ProcedureRef = Procedure | string;

export function procedureOf(image: Image, procedure: ProcedureRef): Procedure {
  if (typeof procedure !== "string") return procedure;
  const found = image.procedures.find(({ name }) => name === procedure);
  if (!found) throw new RangeError(`The image has no procedure named "${procedure}".`);
  return found;
}

/** The whole program of one procedure, in the order it runs. */
export const sectionsOf = (image: Image, procedure: ProcedureRef): Section[] => [
  ...image.preprocessing,
  procedureOf(image, procedure),
];

/** The step of the instruction at `index` of the whole program, which must lie in `section`. */
export const stepAt = (section: Section, index: number): Step => section.steps[section.stepOf[index - section.origin]];
