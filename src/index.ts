/** The library. What is exported here keeps working in later releases. */
import { type MachineOptions, type ReadyMachine, readyMachine } from "./api/library.js";
import { hostMemory } from "./host/memory.js";

export { type Transition, type TuringMachine, turingMachineOperation } from "./operations/theorems/turing-machine.js";
export type { Answer } from "./api/answer.js";
export {
  compose,
  evaluate,
  type EvaluateOptions,
  type MachineOptions,
  type Natural,
  operation,
  type ReadyMachine,
  run,
  type RunOptions,
  scale,
  type ScaleOptions,
} from "./api/library.js";
export type { MachineDescription, OperationSummary } from "./api/queries.js";
export { Problem, type ProblemCode } from "./api/problem.js";
export type { ScaleAnswer } from "./api/scale/answer.js";
export { SettingError } from "./api/settings.js";
export { Cursor, UserTable as Table } from "./compiler/index.js";
export type { RunAnswer } from "./language/execute.js";
export { assemble } from "./machine/assembler.js";
export type { Form, Method } from "./machine/image.js";
export type { Instruction } from "./machine/instructions.js";
export { printInstruction } from "./machine/listing.js";
export type { Program } from "./machine/program.js";
export { SourceError } from "./machine/source-error.js";
export type { TraceStep } from "./machine/trace.js";
export { fullTableProduct } from "./operations/library/full-table-product.js";
export { wideGcd } from "./operations/library/gcd.js";
export type { Operation } from "./operations/operation.js";
export { productSize, repeat } from "./operations/tables/base.js";
export { type Automaton, automatonOperation } from "./operations/theorems/automaton.js";
export { fromInverse, inverseOf, type InverseOptions } from "./operations/theorems/inverse.js";
export { type PolynomialOperation, withLinearPreprocessing } from "./operations/theorems/more-preprocessing.js";
export { polynomialInverse } from "./operations/theorems/polynomial-inverse.js";

/** Compiles the operations and builds their tables before it returns. A wrong option throws a `SettingError`. */
export const createMachine = (options: MachineOptions = {}): ReadyMachine => readyMachine(options, hostMemory());
