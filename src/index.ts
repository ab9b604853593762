/** The library. What is exported here keeps working in later releases. */
export type { RunAnswer } from "./language/execute.js";
export { assemble } from "./machine/assembler.js";
export type { Form } from "./machine/image.js";
export type { Instruction } from "./machine/instructions.js";
export { printInstruction } from "./machine/listing.js";
export type { Program } from "./machine/program.js";
export { SourceError } from "./machine/source-error.js";
export type { TraceStep } from "./machine/trace.js";
export type { Answer } from "./service/answer.js";
export {
  createMachine,
  evaluate,
  type EvaluateOptions,
  type MachineOptions,
  type Natural,
  type ReadyMachine,
  run,
  type RunOptions,
} from "./service/library.js";
export type { MachineDescription, OperationSummary } from "./service/machine.js";
export { Problem, type ProblemCode } from "./service/problem.js";
export { SettingError } from "./service/settings.js";
