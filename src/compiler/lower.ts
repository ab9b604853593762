import type { Growth, Section, Step } from "../machine/image.js";
import { ARGUMENTS, WORDS_PER_INSTRUCTION } from "../machine/instructions.js";
import type { Builder } from "./builder.js";
import { Node } from "./graph.js";
import { fuseSums } from "./passes/fuse-sums.js";
import { type LaidOut, layOut } from "./passes/lay-out.js";
import { prune } from "./passes/prune.js";
import { TEMPORARY } from "./passes/registers.js";
import { selectInstructions } from "./passes/select.js";
import type { Table } from "./table.js";
import { workOf } from "./work.js";

/** Instructions that do not have their place in a program yet. */
export interface Fragment extends Omit<LaidOut, "lengths"> {
  readonly steps: readonly Step[];
  readonly temporaries: number;
  /** The tables that its live code refers to. */
  readonly needs: ReadonlySet<Table>;
  /** The most instructions that it can execute, if it was asked for and every loop has a count. */
  readonly work: Growth | undefined;
}

function tablesNeeded({ blocks, program, filling }: Builder): Set<Table> {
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

export function lower(code: Builder, isCertified = false): Fragment {
  prune(code.blocks);
  fuseSums(code.blocks);
  const { selected, temporaries } = selectInstructions(code.blocks);
  const work = isCertified ? workOf(code.blocks) : undefined;
  const { lengths, ...laidOut } = layOut(code.blocks, selected);
  return { ...laidOut, steps: code.stepList.steps, temporaries, needs: tablesNeeded(code), work: work?.(lengths) };
}

/** Fixes the fragment's jump targets and temporaries, in place. */
export function relocate(
  { words, steps, stepOf }: Fragment,
  name: string,
  origin: number,
  firstTemporary: number,
): Section {
  for (let at = 0; at < words.length; at += WORDS_PER_INSTRUCTION) {
    const kinds = ARGUMENTS[words[at]];
    for (let position = 0; position < kinds.length; position++) {
      const argument = at + 1 + position;
      if (kinds[position] === "target") words[argument] += origin;
      else if (kinds[position] === "register" && words[argument] >= TEMPORARY)
        words[argument] += firstTemporary - TEMPORARY;
    }
  }
  return { name, origin, words, steps, stepOf };
}
