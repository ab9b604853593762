/** From a query's settings to its compiled and preprocessed machine. */
import { degreePassed } from "../../api/program-size.js";
import { operationsNamed } from "../../api/queries.js";
import { compileExpression } from "../../language/expression.js";
import { type Form, type Image, type Method, type Procedure, procedureOf } from "../../machine/image.js";
import { bytesNeeded, Machine } from "../../machine/machine.js";
import { MemoryTooLarge } from "../../machine/ram.js";
import { compileOperations } from "../../operations/compile.js";
import { latest } from "./latest.js";
import { report } from "./progress.js";

export interface ProgramSource {
  /** An expression, or the names of operations that share one preprocessing. */
  readonly source: string | readonly string[];
  readonly d: number;
  readonly form: Form;
  readonly method?: Method;
  readonly root: number;
}

export interface Target {
  readonly program: ProgramSource;
  /** Which of the operations. Absent for an expression. */
  readonly op?: string;
}

export interface Question extends Target {
  readonly N: number;
  readonly operands: readonly bigint[];
}

const MOST_BYTES = 2 ** 31;

export function compileAfresh({ source, d, form, method, root }: ProgramSource): Image {
  report("Compiling");
  if (typeof source === "string") return compileExpression(source, { d, form, method, root });
  const operations = operationsNamed(source);
  const most = degreePassed(operations, { d, root });
  if (most !== undefined)
    throw new RangeError(`The program would be too long to compile. Keep d * root up to ${most}.`);
  let done = 0;
  return compileOperations(operations, { d, form, method, root }, (name) =>
    report(`Compiling ${name}`, done++ / operations.length),
  );
}

export const compile = latest(compileAfresh);

export const procedureIn = (image: Image, { op }: Target): Procedure => procedureOf(image, op ?? image.procedures[0]);

/** A browser ends a tab that takes too much, and the page with it. */
export function checkMemory(image: Image, N: number): void {
  const bytes = bytesNeeded(image, N);
  if (bytes > MOST_BYTES)
    throw new MemoryTooLarge(bytes, `this page takes at most ${MOST_BYTES / 2 ** 20} MiB. Lower N or d`);
}

export function preprocess(image: Image, N: number): Machine {
  checkMemory(image, N);
  const machine = new Machine(image, N);
  for (const { table, tablesDone, tables } of machine.preprocess()) report(`Building ${table}`, tablesDone / tables);
  return machine;
}
