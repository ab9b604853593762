import { Opcode, WORDS_PER_INSTRUCTION } from "../../machine/instructions.js";
import { type Block, type Graph, successors } from "../graph.js";
import { FIELDS, type SelectedBlock } from "./select.js";

export interface LaidOut {
  /** Packed instructions, with jump targets counted from the first. */
  readonly words: Float64Array;
  readonly stepOf: Uint32Array;
  /** How many instructions each block became. One that is jumped over is left out. */
  readonly lengths: ReadonlyMap<Block, number>;
}

/** Puts the blocks in a row and adds their jumps. The RAM has no plain jump, so that is `Jzero 0 l l`. */
export function layOut(graph: Graph, selected: ReadonlyMap<Block, SelectedBlock>): LaidOut {
  const hasCode = (block: Block): boolean => selected.get(block)!.code.length > 0;
  const isEmpty = (block: Block): boolean => !hasCode(block) && !block.isLabel;
  const destinations = new Map<Block, Block>();
  /** Where control really goes on entering `block`, past blocks that only jump. */
  const destination = (block: Block): Block => destinations.get(block) ?? block;
  for (const block of graph.toReversed()) {
    // A branch whose arms were all pruned away is a jump.
    const [target, ...others] = new Set(successors(block).map(destination));
    if (block.exit.kind === "branch" && others.length === 0) block.exit = { kind: "jump", target, args: [] };
    if (isEmpty(block) && block.exit.kind === "jump") destinations.set(block, destination(block.exit.target));
  }
  /** A jump to a block that only tests or halts is replaced by that block's last instruction. */
  const ender = (block: Block): Block => {
    if (block.exit.kind !== "jump") return block;
    const next = destination(block.exit.target);
    return isEmpty(next) && (next.exit.kind === "branch" || next.exit.kind === "halt") ? next : block;
  };
  const targets = (block: Block): Block[] => successors(ender(block)).map(destination);

  const reached = new Set([graph[0]]);
  for (const block of reached) for (const next of targets(block)) reached.add(next);
  const order = graph.filter((block) => reached.has(block));
  const fallsThrough = order.map((block, at) => {
    const { kind } = ender(block).exit;
    if (block.isLabel && !hasCode(block)) return false;
    return kind === "leave" ? at === order.length - 1 : kind === "jump" && targets(block)[0] === order[at + 1];
  });

  const starts = new Map<Block, number>();
  const lengths = new Map<Block, number>();
  let length = 0;
  order.forEach((block, at) => {
    starts.set(block, length);
    lengths.set(block, selected.get(block)!.code.length / FIELDS + (fallsThrough[at] ? 0 : 1));
    length += lengths.get(block)!;
  });

  const words = new Float64Array(length * WORDS_PER_INSTRUCTION);
  const stepOf = new Uint32Array(length);
  let index = 0;
  const put = (step: number, opcode: number, first = 0, second = 0, third = 0): void => {
    const at = index * WORDS_PER_INSTRUCTION;
    words[at] = opcode;
    words[at + 1] = first;
    words[at + 2] = second;
    words[at + 3] = third;
    stepOf[index++] = step;
  };
  order.forEach((block, position) => {
    const { code } = selected.get(block)!;
    for (let at = 0; at < code.length; at += FIELDS) put(code[at + 3], code[at], code[at + 1], code[at + 2]);
    if (fallsThrough[position]) return;
    const last = ender(block);
    const [ifZero = length, otherwise = ifZero] = targets(block).map((next) => starts.get(next)!);
    if (last.exit.kind === "halt") put(last.exitStep, Opcode.Halt);
    else put(last.exitStep, Opcode.Jzero, selected.get(last)!.test, ifZero, otherwise);
  });
  return { words, stepOf, lengths };
}
