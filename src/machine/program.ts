import { type Image, type Line, procedureOf, type ProcedureRef, type RegisterBound, sectionsOf } from "./image.js";
import { type Instruction, type Primitive, unpack } from "./instructions.js";

/** All that another RAM needs to run one procedure. */
export interface Program {
  readonly op: string;
  readonly operands: readonly string[];
  readonly d: number;
  readonly primitives: readonly Primitive[];
  /** With a power, the bound is perN * N^power + fixed. */
  readonly registers: RegisterBound & { readonly power?: number };
  /** The most instructions before `entry`, for every N. Absent for a script, and where a user's table is not certified. */
  readonly preprocessingBound?: Line;
  readonly entry: number;
  /** Absent for a script, which may loop. */
  readonly bound?: number;
  readonly code: Instruction[];
}

/** All but the code. */
export function programHead(image: Image, procedure: ProcedureRef): Omit<Program, "code"> {
  const { name, operands, bound } = procedureOf(image, procedure);
  const { d, primitives, power, preprocessingBound, entry } = image;
  const registers = { ...image.registers, ...(power && { power }) };
  const bounds = bound === undefined ? {} : { bound, ...(preprocessingBound && { preprocessingBound }) };
  return { op: name, operands, d, primitives, registers, entry, ...bounds };
}

export const wholeProgram = (image: Image, procedure: ProcedureRef): Program => ({
  ...programHead(image, procedure),
  code: sectionsOf(image, procedure).flatMap(unpack),
});
