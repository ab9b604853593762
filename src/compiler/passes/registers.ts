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
  readonly homes = new Map<Node, number>();
  /** The parameter that a word is passed to. Sharing its home saves a Move. */
  readonly passedTo = new Map<Node, Node>();
  /** How many temporaries have been handed out. */
  count = 0;

  /** Reads still to come in this block, plus one for a word that later blocks read. */
  private readonly pendingReads = new Map<Node, number>();
  private readonly taken = new Set<number>();
  private readonly reserved = new Set<number>();
  /** May also list registers that have been taken since. */
  private free: number[] = [];

  constructor(private readonly emit: Emit) {}

  /** Starts a block in which only the homes of `live` are in use. */
  reset(live: Iterable<Node>): void {
    this.pendingReads.clear();
    this.taken.clear();
    this.reserved.clear();
    for (const node of live) this.taken.add(this.homes.get(node)!);
    this.free = Array.from({ length: this.count }, (_, at) => TEMPORARY + this.count - 1 - at);
  }

  expectRead(word: Word): void {
    if (isTemporary(word)) this.pendingReads.set(word, this.readsLeft(word) + 1);
  }

  readsLeft(node: Node): number {
    return this.pendingReads.get(node) ?? 0;
  }

  /** Notes one read of `word`, and frees its home after the last. */
  consume(word: Word): void {
    if (!isTemporary(word)) return;
    const left = this.readsLeft(word) - 1;
    this.pendingReads.set(word, left);
    const home = this.homes.get(word);
    if (left === 0 && home !== undefined && this.taken.delete(home)) this.free.push(home);
  }

  /** A register that holds `word`, or undefined for a constant that none holds. */
  find(word: Word): number | undefined {
    const accumulator = this.held.indexOf(word);
    if (accumulator >= 0) return accumulator;
    if (typeof word === "number") return undefined;
    return word.kind === "register" ? word.register : this.homes.get(word);
  }

  /** Keeps the homes that `nodes` would like from going to other words in this block. */
  reserveFor(nodes: readonly Node[]): void {
    for (const node of nodes)
      if (this.passedTo.has(node)) for (const home of this.homesAhead(node)) this.reserved.add(home);
  }

  /** Gives `node` a home: `wanted`, which must be free, else the home of a parameter it is passed to, else any. */
  allocate(node: Node, wanted?: number): number {
    let home = wanted ?? this.homesAhead(node).find((register) => !this.taken.has(register));
    while (home === undefined) {
      home = this.free.pop() ?? TEMPORARY + this.count++;
      if (this.taken.has(home) || this.reserved.has(home)) home = undefined;
    }
    this.taken.add(home);
    this.homes.set(node, home);
    return home;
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
    for (let next = this.passedTo.get(node), hops = 0; next && hops < 4; next = this.passedTo.get(next), hops++) {
      const home = this.homes.get(next);
      if (home !== undefined) homes.push(home);
    }
    return homes;
  }

  private needsHome(word: Word | undefined): word is Node {
    return word instanceof Node && this.readsLeft(word) > 0 && !this.homes.has(word);
  }
}
