/** Chooses the instructions for each block, keeping R[0] and R[1] useful. This is the paper's Lemma 1. */
import { Opcode } from "../../machine/instructions.js";
import type { Stretch } from "../../machine/trail.js";
import { type Block, type Graph, isArithmetic, isTemporary, Node, successors, type Word } from "../graph.js";
import { liveOnEntry } from "./liveness.js";
import { NotePlacer } from "./notes.js";
import { moveInParallel } from "./parallel-move.js";
import { type Accumulator, type Emit, Registers } from "./registers.js";

/** How many numbers of `SelectedBlock.code` make one instruction: opcode, two arguments and step. */
export const FIELDS = 4;

export interface SelectedBlock {
  /** All but the instruction that ends the block. */
  readonly code: number[];
  /** For a branch, the register it tests. */
  test: number;
  notes?: Stretch["notes"];
}

class Selector {
  readonly selected = new Map<Block, SelectedBlock>();
  readonly emit: Emit = (opcode, first = 0, second = 0) => void this.code.push(opcode, first, second, this.step);
  readonly registers: Registers;
  readonly live: Map<Block, Set<Node>>;
  /** What R[0] and R[1] hold on entry to the targets of a branch. */
  private readonly inherited = new Map<Block, Registers["held"]>();
  private code: number[] = [];
  private step = 0;

  constructor(graph: Graph, firstTemporary: number) {
    this.registers = new Registers(this.emit, firstTemporary);
    this.live = liveOnEntry(graph);
    for (const { exit } of graph) {
      if (exit.kind !== "jump") continue;
      exit.args.forEach((arg, at) => {
        if (isTemporary(arg) && arg !== exit.target.parameters[at]) arg.passedTo = exit.target.parameters[at];
      });
    }
    for (const block of graph) this.selectBlock(block);
  }

  private selectBlock(block: Block): void {
    const { registers } = this;
    const { nodes, exit } = block;
    const notes = nodes.some(({ note }) => note) ? new NotePlacer(nodes, registers) : undefined;
    const selected = { code: (this.code = []), test: 0, notes: notes?.placed };
    this.selected.set(block, selected);
    registers.reset([...this.live.get(block)!, ...block.parameters]);
    registers.reserveFor(nodes);
    registers.held = this.inherited.get(block) ?? [undefined, undefined];
    for (const node of nodes) for (const arg of node.args) registers.expectRead(arg);
    for (const arg of exit.args) registers.expectRead(arg);
    for (const next of successors(block)) for (const node of this.live.get(next)!) registers.expectRead(node);

    let upcoming = 0;
    nodes.forEach((node, at) => {
      while (upcoming <= at || (upcoming < nodes.length && !isArithmetic(nodes[upcoming]))) upcoming++;
      this.step = node.step;
      this.selectNode(node, nodes.at(upcoming)?.args ?? []);
      notes?.pass(node, this.code.length / FIELDS);
    });

    this.step = block.exitStep;
    if (exit.kind === "jump") this.passArguments(exit.target, exit.args);
    if (exit.kind !== "branch") return;
    // The test counts as read for the accumulators, but must keep its home until they are saved.
    const [test] = exit.args;
    for (const accumulator of [0, 1] as const) {
      const word = registers.held[accumulator];
      if (word !== test || !isTemporary(test) || test.readsLeft > 1) registers.save(accumulator);
    }
    selected.test = this.operand(test);
    for (const next of successors(block)) this.inherited.set(next, [...registers.held]);
  }

  /** `wantedNext` are the arguments of the next arithmetic node. */
  private selectNode(node: Node, wantedNext: readonly Word[]): void {
    const { registers, emit } = this;
    const [first, second] = node.args;
    switch (node.kind) {
      case "sum":
      case "probe":
        return this.accumulate(Opcode.Add, node, this.orderTerms(node.args, wantedNext));
      case "div":
      case "mod":
        return this.accumulate(node.kind === "div" ? Opcode.Div : Opcode.Mod, node, node.args);
      case "load": {
        const address = this.operand(first);
        return emit(Opcode.Load, this.destination(node, wantedNext), address);
      }
      case "fetch":
        return emit(Opcode.Move, this.destination(node, wantedNext), (first as Node).register);
      case "keep":
        return node.args.forEach((arg) => registers.consume(arg));
      case "note":
        return;
      case "getN":
        return emit(Opcode.GetN, this.destination(node, wantedNext));
      case "input": {
        const position = node.args.length === 0 ? 0 : this.operand(first) + 1;
        return emit(Opcode.Input, this.destination(node, wantedNext), position);
      }
      case "store":
        // Constants are brought in first, as that can push the other word out of an accumulator.
        if (registers.find(second) === undefined) registers.bring(registers.held[1] === first ? 0 : 1, second);
        if (registers.find(first) === undefined) registers.bring(registers.held[1] === second ? 0 : 1, first);
        return emit(Opcode.Store, this.operand(first), this.operand(second));
      case "output":
        return emit(Opcode.Output, this.operand(first));
      case "define":
        registers.copy((first as Node).register, second);
        registers.consume(second);
        registers.held = registers.held.map((word) => (word === first ? undefined : word)) as Registers["held"];
        return;
      default:
        throw new Error(`A ${node.kind} node cannot be lowered.`);
    }
  }

  /** Starts with the terms already in R[0] and R[1], and ends with one that the next sum can find in R[1]. */
  private orderTerms(terms: readonly Word[], wantedNext: readonly Word[]): Word[] {
    const rest = [...terms];
    const take = (at: number): Word[] => (at < 0 ? [] : rest.splice(at, 1));
    const [inFirst, inSecond] = this.registers.held.map((word) => (word === undefined ? [] : take(rest.indexOf(word))));
    const doubled = inSecond.length === 0 && inFirst.length > 0 ? take(rest.indexOf(inFirst[0])) : [];
    const last = take(wantedNext.length > 2 * terms.length ? -1 : rest.findIndex((term) => wantedNext.includes(term)));
    rest.push(...last);
    return [inFirst[0] ?? rest.shift(), ...inSecond, ...doubled, ...rest];
  }

  private accumulate(opcode: number, result: Node, [first, ...others]: readonly Word[]): void {
    const { registers } = this;
    registers.bring(0, first);
    for (const term of others) {
      registers.bring(1, term);
      registers.vacate(0);
      this.emit(opcode);
      registers.held[0] = undefined;
    }
    registers.held[0] = result;
  }

  /** A register from which the instruction about to be emitted can read `word`. */
  private operand(word: Word): number {
    const register = this.registers.find(word);
    if (register === undefined) this.registers.bring(1, word);
    else this.registers.consume(word);
    return register ?? 1;
  }

  /** Where to put a word that an instruction can write anywhere: in an accumulator, if the next sum wants it there. */
  private destination(node: Node, wantedNext: readonly Word[]): number {
    const { registers } = this;
    const isSpare = (accumulator: Accumulator): boolean =>
      !registers.isOnlyCopy(accumulator) && !wantedNext.includes(registers.held[accumulator] ?? node);
    const isEmpty = (accumulator: Accumulator): boolean => registers.held[accumulator] === undefined;
    // R[0] is overwritten by the sum, so a word that is read again is better off in R[1].
    const preferred: Accumulator[] = node.readsLeft > 1 ? [1, 0] : [0, 1];
    const accumulator = wantedNext.includes(node) ? preferred.find((at) => isEmpty(at) || isSpare(at)) : undefined;
    if (accumulator !== undefined) {
      registers.held[accumulator] = node;
      return accumulator;
    }
    registers.expectRead(node);
    const home = registers.allocate(node);
    registers.consume(node);
    return home;
  }

  /** The first jump to a block chooses its parameters' homes, where it can those of the words it passes. */
  private passArguments(target: Block, args: readonly Word[]): void {
    const { registers } = this;
    const { parameters } = target;
    const live = this.live.get(target)!;
    for (const accumulator of [0, 1] as const) {
      const word = registers.held[accumulator];
      if (word instanceof Node && live.has(word)) registers.save(accumulator);
    }
    const homeOf = (word: Word): number | undefined => (word instanceof Node ? word.home : undefined);
    if (parameters.length > 0 && parameters[0].home === undefined) {
      registers.reset(live);
      parameters.forEach((parameter, at) => {
        const home = homeOf(args[at]);
        if (home !== undefined && !registers.isTaken(home)) registers.allocate(parameter, home);
      });
      for (const parameter of parameters) if (parameter.home === undefined) registers.allocate(parameter);
    }
    const moves = new Map<number, number>();
    args.forEach((arg, at) => {
      if (typeof arg !== "number") moves.set(parameters[at].home!, homeOf(arg) ?? registers.find(arg)!);
    });
    moveInParallel(moves, this.emit);
    args.forEach((arg, at) => typeof arg === "number" && registers.copy(parameters[at].home!, arg));
  }
}

export interface Selection {
  readonly selected: Map<Block, SelectedBlock>;
  readonly live: ReadonlyMap<Block, ReadonlySet<Node>>;
  /** One more than the last temporary that it uses. */
  readonly temporaries: number;
}

/** It leaves the temporaries below `firstTemporary` alone. */
export function selectInstructions(graph: Graph, firstTemporary = 0): Selection {
  const { selected, live, registers } = new Selector(graph, firstTemporary);
  return { selected, live, temporaries: registers.count };
}
