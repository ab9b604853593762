/**
 * The compiler's intermediate form: basic blocks in static single assignment.
 * Blocks are listed so that only the jump that repeats a loop, or one to a label, goes backward.
 */
import type { Growth } from "../machine/image.js";
import type { Note } from "../machine/trail.js";

export type NodeKind =
  /** A register that the preprocessing sets for good. It belongs to no block. */
  | "register"
  /** A value that depends on which jump entered the block. */
  | "parameter"
  | "sum"
  | "div"
  | "mod"
  | "load"
  /** What the register `args[0]` holds now. The others that have a name never change. */
  | "fetch"
  | "getN"
  | "input"
  /** Its argument, or 0 if branches are removed and this one is not taken. */
  | "guard"
  /** Adds its two arguments and drops the sum. It is there to trap if that passes the register bound. */
  | "probe"
  /** Has its arguments computed, although nothing else may read them. It is no instruction itself. */
  | "keep"
  /** Tells a stepper about variables. It has no arguments, and so keeps nothing alive. */
  | "note"
  | "store"
  | "output"
  /** Sets the register `args[0]` to `args[1]`. */
  | "define";

/** A value that fits one register: a constant, or what a node computes. */
export type Word = number | Node;

export class Node {
  /** An upper bound on its value for every N, if one is known. See `growthOf`. */
  atMost: Growth | undefined = undefined;
  /** The word that a pass found this one equal to. */
  replacement: Word | undefined = undefined;
  /** How often live code reads it. Set by `prune`. */
  uses = 0;
  /** The temporary register given to it, if any. This and the next two belong to `Registers`. */
  home: number | undefined = undefined;
  /** Reads still to come in the block being lowered, plus one for each next block that needs it. */
  readsLeft = 0;
  /** A parameter that it is passed to. Sharing that one's home saves a Move. */
  passedTo: Node | undefined = undefined;
  declare note?: Note<Word>;

  constructor(
    /** Distinct among the nodes of a program. */
    readonly id: number,
    readonly kind: NodeKind,
    public args: Word[],
    readonly step: number,
    /** For a "register" node, its number. */
    readonly register = -1,
  ) {}
}

export type Exit =
  /** With `through`, the way to the target leads through that routine. */
  | { readonly kind: "jump"; readonly target: Block; args: Word[]; readonly through?: Routine }
  /** Nothing else leads to its two targets, and they have no parameters. */
  | { readonly kind: "branch"; readonly ifZero: Block; readonly otherwise: Block; args: Word[] }
  /** "leave" runs on into the next section of the program. */
  | { readonly kind: "halt" | "leave"; args: Word[] };

/** The rounds that some loops can start in a whole run, all together. Undefined if that is not known. */
export interface Allowance {
  readonly rounds: Growth | undefined;
}

export class Block {
  /** For the head of a counted loop. */
  allowance: Allowance | undefined = undefined;
  /** A label becomes at least one instruction, and every way to it executes that. */
  isLabel = false;
  parameters: Node[] = [];
  nodes: Node[] = [];
  exit: Exit = { kind: "leave", args: [] };
  exitStep = 0;
}

export type Graph = readonly Block[];

/** Code that is called from several places. See `Builder.call`. */
export interface Routine {
  readonly name: string;
  /** Asked for once the caller is lowered, so that a routine which nothing calls is never built. */
  graph(): Graph;
  /**
   * Given if it may be entered again before it has returned: a register that it points at an address of its own.
   * While it calls another such routine, its live words are kept in the `program.frameCells` cells after that address.
   */
  readonly frame?: Node;
}

const EFFECTS = new Set<NodeKind>(["store", "output", "input", "define", "probe", "keep", "note"]);

export const hasEffect = ({ kind }: Node): boolean => EFFECTS.has(kind);

/** True of the nodes that pass through R[0] and R[1]. */
export const isArithmetic = ({ kind }: Node): boolean =>
  kind === "sum" || kind === "div" || kind === "mod" || kind === "probe";

/** True of a word that needs a temporary register to hold it. */
export const isTemporary = (word: Word): word is Node => typeof word !== "number" && word.kind !== "register";

export function successors({ exit }: Block): Block[] {
  if (exit.kind === "jump") return [exit.target];
  return exit.kind === "branch" ? [exit.ifZero, exit.otherwise] : [];
}

/** The terms of a sum with its constants added up, last, and dropped if they come to 0. */
export function foldConstants(terms: readonly Word[]): Word[] {
  const folded: Word[] = [];
  let constant = 0;
  for (const term of terms) {
    if (typeof term === "number") constant += term;
    else folded.push(term);
  }
  if (constant > 0) folded.push(constant);
  return folded;
}
