import type { Step } from "../machine/image.js";
import type { Note } from "../machine/trail.js";
import { Block, type Exit, foldConstants, isTemporary, Node, type NodeKind, type Word } from "./graph.js";
import type { ProgramDraft } from "./draft.js";
import { StepList } from "./steps.js";
import type { Table } from "./table.js";

type Key = Node | number | string;
const ID_RANGE = 2 ** 26;

/** Equal for equal expressions. Nearly all are a load or a sum of two nodes, and those get keys that are cheap to make. */
function keyOf(kind: NodeKind, args: readonly Word[]): Key {
  const [first, second] = args;
  if (kind === "load" && first instanceof Node) return first;
  if (kind === "sum" && args.length === 2 && first instanceof Node && second instanceof Node) {
    if (Math.max(first.id, second.id) < ID_RANGE) return first.id * ID_RANGE + second.id;
  }
  return args.reduce<string>((key, arg) => key + (typeof arg === "number" ? `#${arg}` : `,${arg.id}`), kind);
}

/**
 * Straight-line code for the multi-memory RAM. Each call appends to the open block and gives the word it computes.
 * Constants are folded, and an expression already computed on every path to here is not computed again.
 */
export class Emitter {
  blocks: Block[] = [new Block()];
  /** Undefined after a halt or a jump, where nothing can run. Calls made there emit nothing. */
  protected open: Block | undefined = this.blocks[0];
  protected computed = new Map<Key, Node>();
  /** The keys of `computed`, oldest first. */
  protected computedOrder: Key[] = [];
  /** A position in `stepList`. */
  currentStep = 0;
  /** The last note on which variables are in scope. */
  protected scopeNote?: Note<Word>;

  constructor(
    readonly program: ProgramDraft,
    /** The table that this code fills, whose cells may therefore still change. */
    readonly filling?: Table,
    readonly stepList = new StepList(),
  ) {}

  get reachable(): boolean {
    return this.open !== undefined;
  }

  add(...terms: Word[]): Word {
    const folded = foldConstants(terms);
    return folded.length <= 1 ? (folded[0] ?? 0) : this.pure("sum", folded);
  }

  /** word * factor by doubling, in O(log factor) additions. */
  times(word: Word, factor: number): Word {
    if (factor <= 1) return factor === 1 ? word : 0;
    const half = this.times(word, Math.floor(factor / 2));
    return this.add(half, half, factor % 2 ? word : 0);
  }

  /** Only on RAM(+, div, mod), like `mod`. */
  div(dividend: Word, divisor: Word): Word {
    return this.pure("div", [dividend, divisor]);
  }

  mod(dividend: Word, divisor: Word): Word {
    return this.pure("mod", [dividend, divisor]);
  }

  /** What sizes the tables, values and addresses. */
  getN(): Word {
    const { program } = this;
    return program.settings.standIn ? program.place(program.settings.standIn.table).registers[0] : this.givenN();
  }

  /** The RAM's own N, also where a power or a root of it stands in for it. */
  givenN(): Word {
    return this.pure("getN", []);
  }

  /** The cell at `address` now. */
  load(address: Word): Word {
    return this.append("load", [address]);
  }

  /** The cell at `address`, which the caller knows will not change again. */
  read(address: Word): Word {
    return this.pure("load", [address]);
  }

  store(address: Word, value: Word): void {
    this.append("store", [address, value]);
  }

  /** The next input, or the one at a position from 1. */
  input(position?: Word): Word {
    return this.append("input", position === undefined ? [] : [position]);
  }

  output(value: Word): void {
    this.append("output", [value]);
  }

  /**
   * `index`, for use where only a branch above keeps it inside its table. It costs nothing in a procedure.
   * In an addition expression, which runs the branches not taken as well, it is 0 on those.
   */
  guard(index: Word): Word {
    return this.append("guard", [index]);
  }

  /** One Add, which traps if word + headroom passes the register bound. */
  probe(word: Word, headroom: Word): void {
    this.append("probe", [word, headroom]);
  }

  /** What a program executes is counted, so its results are computed even if they are never used. */
  keep(...words: Word[]): void {
    if (words.some(isTemporary)) this.append("keep", words.filter(isTemporary));
  }

  get takesNotes(): boolean {
    return this.reachable && this.program.settings.namesVariables === true;
  }

  /** It takes no id, as those count towards the program's estimated length. */
  note(note: Note<Word>): void {
    if ("scope" in note) this.scopeNote = note;
    if (this.takesNotes) this.open!.nodes.push(Object.assign(new Node(-1, "note", [], this.currentStep), { note }));
  }

  /** What a register from `program.nameRegister` holds now. */
  fetch(register: Word): Word {
    return this.append("fetch", [register]);
  }

  /** Sets one of the registers of the table being filled, or one from `program.nameRegister`. */
  define(register: Word, value: Word): void {
    this.append("define", [register, value]);
  }

  halt(): void {
    this.close({ kind: "halt", args: [] });
  }

  /** Marks what `body` emits with a source line or a fault. */
  annotate<T>(change: Partial<Step>, body: () => T): T {
    return this.inStep(this.stepList.derive(this.currentStep, change), body);
  }

  inStep<T>(step: number, body: () => T): T {
    const outer = this.currentStep;
    this.currentStep = step;
    const result = body();
    this.currentStep = outer;
    return result;
  }

  protected close(exit: Exit): void {
    if (!this.open) return;
    this.open.exit = exit;
    this.open.exitStep = this.currentStep;
    this.open = undefined;
  }

  protected node(kind: NodeKind, args: Word[]): Node {
    return new Node(this.program.nextId(kind === "sum" ? 2 * args.length - 1 : 1), kind, args, this.currentStep);
  }

  private append(kind: NodeKind, args: Word[]): Word {
    if (!this.open) return 0;
    const node = this.node(kind, args);
    this.open.nodes.push(node);
    return node;
  }

  private pure(kind: NodeKind, args: Word[]): Word {
    if (!this.open) return 0;
    const key = keyOf(kind, args);
    let node = this.computed.get(key);
    if (!node) {
      this.open.nodes.push((node = this.node(kind, args)));
      this.computed.set(key, node);
      this.computedOrder.push(key);
    }
    return node;
  }
}
