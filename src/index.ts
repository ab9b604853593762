/** The library. What is exported here keeps working in later releases. */
export { Cursor, Table } from "./compiler/index.js";
export type { RunAnswer } from "./language/execute.js";
export { assemble } from "./machine/assembler.js";
export type { Form } from "./machine/image.js";
export type { Instruction } from "./machine/instructions.js";
export { printInstruction } from "./machine/listing.js";
export type { Program } from "./machine/program.js";
export { SourceError } from "./machine/source-error.js";
export type { TraceStep } from "./machine/trace.js";
export { fullTableProduct } from "./operations/library/full-table-product.js";
export type { Operation } from "./operations/operation.js";
export { productSize, repeat } from "./operations/tables/base.js";
export { type Automaton, automatonOperation } from "./operations/theorems/automaton.js";
export { fromInverse, inverseOf, type InverseOptions } from "./operations/theorems/inverse.js";
export { type PolynomialOperation, withLinearPreprocessing } from "./operations/theorems/more-preprocessing.js";
export { polynomialInverse } from "./operations/theorems/polynomial-inverse.js";
export type { Answer } from "./service/answer.js";
export {
  compose,
  createMachine,
  evaluate,
  type EvaluateOptions,
  type MachineOptions,
  type Natural,
  operation,
  type ReadyMachine,
  run,
  type RunOptions,
} from "./service/library.js";
export type { MachineDescription, OperationSummary } from "./service/machine.js";
export { Problem, type ProblemCode } from "./service/problem.js";
export { SettingError } from "./service/settings.js";
