/** Queries on a preprocessed machine, with operands as people type them, and what there is to tell about it. */
import { setting } from "../language/advice.js";
import type { Image, Procedure } from "../machine/image.js";
import type { Machine, Page, QueryResult } from "../machine/machine.js";
import type { PreprocessingReport } from "../machine/preprocessing.js";
import type { TraceStep } from "../machine/trace.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { type Answer, answerOf } from "./answer.js";
import type { Limits } from "./limits.js";
import { nearest } from "./names.js";
import { type Given, OperandRange } from "./operands.js";
import { Problem, quote } from "./problem.js";

export interface OperationSummary {
  readonly name: string;
  readonly operands: readonly string[];
  readonly summary: string;
  readonly undefinedWhen?: string;
  readonly bound: number;
  /** What the tables that it uses took, on this machine. */
  readonly preprocessing: { readonly instructions: number; readonly cells: number };
}

export interface MachineDescription extends Pick<
  Image,
  "d" | "form" | "method" | "root" | "primitives" | "registers" | "preprocessingBound"
> {
  readonly N: number;
  /** N^d, in decimal. */
  readonly operandLimit: string;
  readonly preprocessing: PreprocessingReport & { readonly milliseconds: number };
}

const BY_NAME = new Map(CATALOGUE.map((operation) => [operation.name, operation]));

export const operationsNamed = (names: readonly string[]) => CATALOGUE.filter(({ name }) => names.includes(name));

export function unknownOperation(name: string, loaded: readonly string[]): Problem {
  const suggestion = nearest(name, loaded);
  const finding = BY_NAME.has(name)
    ? `${name} is not among the operations loaded; add it to ${setting("ops")}`
    : `There is no operation ${quote(name)}`;
  return new Problem("unknown_operation", `${finding}. The nearest is ${suggestion}.`, { nearest: suggestion });
}

export function procedureNamed({ image }: Machine, op: string): Procedure {
  const procedure = image.procedures.find(({ name }) => name === op);
  if (procedure) return procedure;
  const loaded = image.procedures.map(({ name }) => name);
  throw unknownOperation(op, loaded);
}

const readOperands = ({ N, image }: Machine, { operands }: Procedure, given: Given, limits: Limits) =>
  new OperandRange(N, image.d, limits.operandLength).read(operands, given);

function conclude({ N, image }: Machine, procedure: Procedure, values: readonly bigint[], ran: QueryResult): Answer {
  if (ran.status !== "undefined") return answerOf(procedure, values, ran, { N, d: image.d });
  const { name } = procedure;
  const condition = BY_NAME.get(name)?.undefinedWhen;
  const reason = condition ? `: ${name} has no value when ${condition}` : "";
  throw new Problem("undefined", `${name}(${values.join(", ")}) is undefined${reason}.`);
}

export function query(machine: Machine, op: string, given: Given, limits: Limits): Answer {
  const procedure = procedureNamed(machine, op);
  const values = readOperands(machine, procedure, given, limits);
  return conclude(machine, procedure, values, machine.query(procedure, values));
}

export function trace(
  machine: Machine,
  op: string,
  given: Given,
  page: Page,
  limits: Limits,
): Answer & { steps: TraceStep[] } {
  const procedure = procedureNamed(machine, op);
  const values = readOperands(machine, procedure, given, limits);
  const ran = machine.trace(procedure, values, page);
  return { ...conclude(machine, procedure, values, ran), steps: ran.steps };
}

export function describeOperations(machine: Machine): OperationSummary[] {
  const { tables } = machine.report();
  return machine.image.procedures.map(({ name, operands, summary, bound }) => {
    const used = tables.filter(({ usedBy }) => usedBy.includes(name));
    const total = (field: "instructions" | "cells"): number => used.reduce((sum, table) => sum + table[field], 0);
    const preprocessing = { instructions: total("instructions"), cells: total("cells") };
    return { name, operands, summary, undefinedWhen: BY_NAME.get(name)?.undefinedWhen, bound: bound!, preprocessing };
  });
}

export function describeMachine(machine: Machine): MachineDescription {
  const { d, form, method, root, primitives, registers, preprocessingBound } = machine.image;
  const { instructions, tables } = machine.report();
  const preprocessing = { instructions, milliseconds: Math.round(machine.preprocessingMilliseconds * 10) / 10, tables };
  const operandLimit = String(machine.operandLimit);
  return {
    N: machine.N,
    d,
    form,
    method,
    root,
    operandLimit,
    primitives,
    registers,
    preprocessingBound,
    preprocessing,
  };
}
