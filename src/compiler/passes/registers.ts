import { Opcode } from "../../machine/instructions.js";
import { isTemporary, Node, type Word } from "../graph.js";

/** Temporaries are numbered from here until the linker knows how many named registers come before them. */
export const TEMPORARY = 2 ** 24;

export type Accumulator = 0 | 1;
export type Emit = (opcode: number, first?: number, second?: number) => void;

/**
 * Where each word is while a block is lowered. A word computed into R[0] or R[1] gets a register of its own,
 * its home, only if it is still needed when that one is overwritten. Once given, a home does not change.
 */
export class Registers {
  /** What R[0] and R[1] hold. */
  held: [Word | undefined, Word | undefined] = [undefined, undefined];
  /** One more than the last temporary that has been handed out. */
  count: number;

  private readonly taken = new Set<number>();
  private readonly reserved = new Set<number>();
  /** The last word that each home has had in this block, live or not. */
  private readonly occupants = new Map<number, Node>();
  /** Freed in this block. It may also list registers that have been taken since. */
  private freed: number[] = [];
  /** How many temporaries this block has looked at in search of a free one. */
  private tried = 0;

  constructor(
    private readonly emit: Emit,
    private readonly first: number,
  ) {
    this.count = first;
  }

  /** Starts a block in which only the homes of `live` are in use. */
  reset(live: Iterable<Node>): void {
    this.taken.clear();
    this.reserved.clear();
    this.occupants.clear();
    this.freed = [];
    this.tried = this.first;
    for (const node of live) {
      this.taken.add(node.home!);
      this.occupants.set(node.home!, node);
      node.readsLeft = 0;
    }
  }

  expectRead(word: Word): void {
    if (isTemporary(word)) word.readsLeft++;
  }

  /** Notes one read of `word`, and frees its home after the last. */
  consume(word: Word): void {
    if (!isTemporary(word) || --word.readsLeft > 0 || word.home === undefined) return;
    if (this.taken.delete(word.home)) this.freed.push(word.home);
  }

  /** A register that holds `word`, or undefined for a constant that none holds. */
  find(word: Word): number | undefined {
    const accumulator = this.held.indexOf(word);
    if (accumulator >= 0) return accumulator;
    if (typeof word === "number") return undefined;
    return word.kind === "register" ? word.register : word.home;
  }

  /** `find`, for a word that may be past its last read, and so may be gone. */
  stillHolding(node: Node): number | undefined {
    return this.held.includes(node) || this.occupants.get(node.home!) === node ? this.find(node) : undefined;
  }

  /** Keeps the homes that `nodes` would like from going to other words in this block. */
  reserveFor(nodes: readonly Node[]): void {
    for (const node of nodes) if (node.passedTo) for (const home of this.homesAhead(node)) this.reserved.add(home);
  }

  /** Gives `node` a home: `wanted`, which must be free, else the home of a parameter it is passed to, else any. */
  allocate(node: Node, wanted?: number): number {
    let home = wanted ?? (node.passedTo && this.homesAhead(node).find((register) => !this.taken.has(register)));
    while (home === undefined) {
      home = this.freed.pop() ?? TEMPORARY + this.tried++;
      if (this.taken.has(home) || this.reserved.has(home)) home = undefined;
    }
    this.taken.add(home);
    this.occupants.set(home, node);
    this.count = Math.max(this.count, this.tried);
    return (node.home = home);
  }

  isTaken(register: number): boolean {
    return this.taken.has(register);
  }

  /** True if overwriting the accumulator would lose a word that is still needed. */
  isOnlyCopy(accumulator: Accumulator): boolean {
    return this.held[0] !== this.held[1] && this.needsHome(this.held[accumulator]);
  }

  /** Saves what the accumulator holds, if it is needed and has no home. */
  save(accumulator: Accumulator): void {
    const word = this.held[accumulator];
    if (this.needsHome(word)) this.emit(Opcode.Move, this.allocate(word), accumulator);
  }

  /** Gets the accumulator ready to be overwritten. */
  vacate(accumulator: Accumulator): void {
    if (this.isOnlyCopy(accumulator)) this.save(accumulator);
  }

  /** Brings `word` into the accumulator, unless it is there, and counts that as a read. */
  bring(accumulator: Accumulator, word: Word): void {
    if (this.held[accumulator] !== word) {
      this.vacate(accumulator);
      this.copy(accumulator, word);
      this.held[accumulator] = word;
    }
    this.consume(word);
  }

  copy(register: number, word: Word): void {
    if (typeof word === "number") this.emit(Opcode.Cst, register, word);
    else this.emit(Opcode.Move, register, this.find(word));
  }

  /** The homes of the parameters that `node` is passed on to. They can form a cycle, so only the nearest are listed. */
  private homesAhead(node: Node): number[] {
    const homes: number[] = [];
    for (let next = node.passedTo, hops = 0; next && hops < 4; next = next.passedTo, hops++) {
      if (next.home !== undefined) homes.push(next.home);
    }
    return homes;
  }

  private needsHome(word: Word | undefined): word is Node {
    return word instanceof Node && word.readsLeft > 0 && word.home === undefined;
  }
}
