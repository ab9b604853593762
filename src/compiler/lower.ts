import type { Growth, Section, Step } from "../machine/image.js";
import { ARGUMENTS, Opcode, WORDS_PER_INSTRUCTION } from "../machine/instructions.js";
import type { Trail } from "../machine/trail.js";
import type { Builder } from "./builder.js";
import { type Block, type Graph, Node, type Routine } from "./graph.js";
import { connectCalls, type Unit } from "./passes/calls.js";
import { fuseSums } from "./passes/fuse-sums.js";
import { type LaidOut, layOut } from "./passes/lay-out.js";
import { renumber, trailOf } from "./passes/notes.js";
import { prune } from "./passes/prune.js";
import { TEMPORARY } from "./passes/registers.js";
import { FIELDS, selectInstructions } from "./passes/select.js";
import type { Table } from "./table.js";
import { workOf } from "./work.js";

/** Instructions that do not have their place in a program yet. */
export interface Fragment extends Omit<LaidOut, "lengths"> {
  readonly steps: readonly Step[];
  readonly temporaries: number;
  readonly trail?: Trail;
  /** The tables that its live code refers to. */
  readonly needs: ReadonlySet<Table>;
  /** The most instructions that it can execute, if it was asked for and every loop has a count. */
  readonly work: Growth | undefined;
}

function tablesNeeded({ program, filling }: Builder, blocks: Graph): Set<Table> {
  const needs = new Set<Table>();
  for (const block of blocks) {
    for (const { args } of [...block.nodes, block.exit]) {
      for (const arg of args) {
        const owner = arg instanceof Node && arg.kind === "register" ? program.owners.get(arg.register) : undefined;
        if (owner && owner.name !== filling?.name) needs.add(owner);
      }
    }
  }
  return needs;
}

/** Lowers `main`, and after it the routines that it can call. Each has temporaries of its own. */
export function lower(code: Builder, isCertified = false, main: Graph = code.blocks): Fragment {
  const units: Unit[] = [];
  const routines = new Set<Routine | undefined>([undefined]);
  let temporaries = 0;
  for (const routine of routines) {
    const graph = routine?.graph() ?? main;
    prune(graph);
    fuseSums(graph);
    const selection = selectInstructions(graph, temporaries);
    ({ temporaries } = selection);
    units.push({ routine, graph, ...selection });
    for (const { exit } of graph) if (exit.kind === "jump" && exit.through) routines.add(exit.through);
  }
  const work = isCertified && units.length === 1 ? workOf(main) : undefined;
  const { graph, selected } = units.length === 1 ? units[0] : connectCalls(units, code.program);
  const stretchOf = (block: Block) => {
    const { code, test, notes = [] } = selected.get(block)!;
    return { length: code.length / FIELDS, test, notes };
  };
  const trail = graph.some((block) => selected.get(block)!.notes) ? trailOf(graph, stretchOf) : undefined;
  const { lengths, ...laidOut } = layOut(graph, selected);
  const needs = tablesNeeded(code, graph);
  return { ...laidOut, steps: code.stepList.steps, temporaries, trail, needs, work: work?.(lengths) };
}

/** Fixes the fragment's jump targets and temporaries, in place. */
export function relocate(
  { words, steps, stepOf, trail }: Fragment,
  name: string,
  origin: number,
  firstTemporary: number,
): Section {
  const fixed = (register: number): number =>
    register >= TEMPORARY ? register + firstTemporary - TEMPORARY : register;
  for (let at = 0; at < words.length; at += WORDS_PER_INSTRUCTION) {
    // `Input i j` has two registers.
    const kinds = ARGUMENTS[words[at] === Opcode.Input ? Opcode.Load : words[at]];
    for (let position = 0; position < kinds.length; position++) {
      const argument = at + 1 + position;
      if (kinds[position] === "target") words[argument] += origin;
      else if (kinds[position] === "register") words[argument] = fixed(words[argument]);
    }
  }
  return { name, origin, words, steps, stepOf, ...(trail && { trail: renumber(trail, fixed) }) };
}
