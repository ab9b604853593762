import { type Section, stepAt } from "./image.js";
import { type Instruction, instructionAt, Opcode } from "./instructions.js";
import type { Effect } from "./interpreter.js";
import { type TableCell, tableCellAt, type TableView } from "./tables.js";

/** One executed instruction. It leaves out old values, which could be left over from someone else's query. */
export interface TraceStep {
  readonly index: number;
  readonly instruction: Instruction;
  readonly wrote?: { readonly register: number; readonly value: number };
  readonly output?: number;
  /** The table cell that a `Load` read. */
  readonly table?: TableCell & { readonly value: number };
  /** Nested steps of the algorithm, outermost first. */
  readonly step: readonly string[];
}

/** Describes the effect of an instruction of `section`. */
export function traceStep(effect: Effect, section: Section, tables: readonly TableView[]): TraceStep {
  const { index, opcode, reads, wrote, output } = effect;
  const cell = opcode === Opcode.Load ? tableCellAt(tables, reads[1].address) : undefined;
  return {
    index,
    instruction: instructionAt(section, index),
    ...(wrote && { wrote: { register: wrote.address, value: wrote.value } }),
    ...(output !== undefined && { output }),
    ...(cell && { table: { ...cell, value: reads[1].value } }),
    step: stepAt(section, index).path,
  };
}
