import { type Image, procedureOf, type ProcedureRef, type RegisterBound, sectionsOf } from "./image.js";
import { type Instruction, type Primitive, unpack } from "./instructions.js";

/** All that another RAM needs to run one procedure. */
export interface Program {
  readonly op: string;
  readonly operands: readonly string[];
  readonly d: number;
  readonly primitives: readonly Primitive[];
  /** With a power, the bound is perN * N^power + fixed. */
  readonly registers: RegisterBound & { readonly power?: number };
  readonly entry: number;
  /** Absent for a script, which may loop. */
  readonly bound?: number;
  readonly code: Instruction[];
}

export function wholeProgram(image: Image, procedure: ProcedureRef): Program {
  const { name, operands, bound } = procedureOf(image, procedure);
  const { d, primitives, power, entry } = image;
  const registers = { ...image.registers, ...(power && { power }) };
  const code = sectionsOf(image, procedure).flatMap(unpack);
  return { op: name, operands, d, primitives, registers, entry, ...(bound === undefined ? {} : { bound }), code };
}
