/** The service's answers without HTTP, on the caller's thread. */
import type { RunAnswer } from "../language/execute.js";
import { composedOperation } from "../language/expression.js";
import { printFormula } from "../language/formula.js";
import type { Form, Method } from "../machine/image.js";
import { printListing } from "../machine/listing.js";
import type { Page } from "../machine/machine.js";
import { type Program, wholeProgram } from "../machine/program.js";
import { finish } from "../machine/run.js";
import type { TraceStep } from "../machine/trace.js";
import { CATALOGUE } from "../operations/catalogue.js";
import type { Operation } from "../operations/operation.js";
import type { Answer } from "./answer.js";
import { buildMachine } from "./build.js";
import { readValues } from "./expressions.js";
import { compileJob, evaluateOnce, runJob } from "./jobs.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import type { HostMemory } from "./memory.js";
import type { Given } from "./operands.js";
import { Problem } from "./problem.js";
import {
  describeMachine,
  describeOperations,
  type MachineDescription,
  operationsNamed,
  type OperationSummary,
  procedureNamed,
  query,
  trace,
  unknownOperation,
} from "./queries.js";
import { type Language, readExpressionRequest, readRunRequest } from "./requests.js";
import type { ScaleAnswer } from "./scale/answer.js";
import { readScaleRequest } from "./scale/request.js";
import { sweep } from "./scale/sweep.js";
import { type MachineSettings, readSetting, SettingError } from "./settings.js";

/** A string may be spelled in any way that the service accepts. A number must be below 2^53. */
export type Natural = bigint | number | string;

export interface MachineOptions {
  /** The reference integer; 65536 by default. */
  readonly N?: Natural;
  /** Operands are below N^d; 4 by default. */
  readonly d?: number;
  /** Built-in operations by name, and constructed ones. Only their tables are built; all built-in ones by default. */
  readonly ops?: readonly (string | Operation)[];
  readonly form?: Form;
  /** "paper" multiplies and divides as the paper does; "shortest" by default. */
  readonly method?: Method;
  /** The preprocessing takes O(N^(1/root)); 1 by default. */
  readonly root?: number;
}

interface CodeOptions {
  /** The budget, preprocessing included. */
  readonly maxInstructions?: Natural;
  /** Replaces some of the service's default limits. */
  readonly limits?: Partial<Limits>;
}

export type EvaluateOptions = Omit<MachineOptions, "ops"> & CodeOptions;

export interface RunOptions extends Pick<MachineOptions, "N">, CodeOptions {
  /** Recognised from the source by default. */
  readonly language?: Language;
  /** A top-level function of a `javascript` source. What it returns for the `arguments` is the answer's `result`. */
  readonly call?: string;
  readonly arguments?: readonly unknown[];
  readonly input?: readonly Natural[];
  /** Values and indexes are below c * N; 16 by default. */
  readonly c?: number;
  /** Lets a script or a listing store any value below N^d. */
  readonly d?: number;
  /** The set-up takes O(N^(1/root)), on RAM(+, div, mod). */
  readonly root?: number;
  /** Values, addresses and tables are sized by N^power. */
  readonly power?: number;
  /** Constructed operations, which a script may call and a listing may use as instructions. */
  readonly ops?: readonly Operation[];
  /** Adds the whole program and its tape to the answer. */
  readonly program?: boolean;
}

export interface ScaleOptions extends Omit<RunOptions, "N" | "input" | "arguments" | "program"> {
  /** The arguments, or without `call` the input tape, such as "sorted(N), random(N)". */
  readonly generate?: string;
  /** The values of N. By default N doubles until the budget, which is for all the runs together, is spent. */
  readonly sizes?: readonly Natural[];
  /** Of the random inputs; 1 by default. */
  readonly seed?: Natural;
}

/** Each method throws a `Problem` where the service would answer with one. */
export interface ReadyMachine {
  query(op: string, ...operands: Natural[]): Answer;
  trace(op: string, operands: readonly Natural[], page?: Page): Answer & { steps: TraceStep[] };
  operations(): OperationSummary[];
  describe(): MachineDescription;
  program(op: string): Program;
  listing(op: string): string;
  /** For a machine in expression form: the operation as a formula, with shared terms named. */
  formula(op: string): string;
}

function settingsOf({ N, d, ops, form, method, root }: MachineOptions): MachineSettings {
  const names = ops?.filter((op) => typeof op === "string");
  return {
    N: readSetting("N", N?.toString()),
    d: readSetting("d", d?.toString()),
    ops: ops?.length && !names?.length ? [] : readSetting("ops", names?.toString()),
    form: readSetting("form", form),
    method: readSetting("method", method),
    root: readSetting("root", root?.toString()),
  };
}

/** Gives operands in order the names that the operation has for them. */
function inOrder(op: string, names: readonly string[], operands: readonly Natural[]): Given {
  if (operands.length > names.length) {
    throw new Problem(
      "invalid_operand",
      `${op} takes only ${names.join(" and ")}, but got ${operands.length} operands.`,
    );
  }
  return Object.fromEntries(operands.map((operand, position) => [names[position], operand]));
}

/** `createMachine`, within the memory of `host`. */
export function readyMachine(options: MachineOptions, host: HostMemory): ReadyMachine {
  const settings = settingsOf(options);
  const operations = [...operationsNamed(settings.ops), ...(options.ops ?? []).filter((op) => typeof op !== "string")];
  const repeated = operations.find(({ name }, at) => operations.findIndex((other) => other.name === name) < at);
  if (repeated) throw new SettingError("ops", `has two operations named ${repeated.name}. Give each its own name.`);
  const machine = buildMachine(settings, host, operations);
  const named = (op: string, operands: readonly Natural[]) =>
    inOrder(op, procedureNamed(machine, op).operands, operands);
  return {
    query: (op, ...operands) => query(machine, op, named(op, operands), DEFAULT_LIMITS),
    trace: (op, operands, page = {}) => trace(machine, op, named(op, operands), page, DEFAULT_LIMITS),
    operations: () => describeOperations(machine),
    describe: () => describeMachine(machine),
    program: (op) => wholeProgram(machine.image, procedureNamed(machine, op)),
    listing: (op) => printListing(machine.image, procedureNamed(machine, op)),
    formula(op) {
      if (settings.form === "expression") return printFormula(machine.image, procedureNamed(machine, op));
      throw new Problem("invalid_request", 'Only a machine with the form "expression" has formulas.');
    },
  };
}

/** One of the built-in operations, to construct others from. */
export function operation(name: string): Operation {
  const [found] = operationsNamed([name]);
  if (!found)
    throw unknownOperation(
      name,
      CATALOGUE.map(({ name }) => name),
    );
  return found;
}

/** The operation that an expression computes. It may call the built-in operations and those in `using`. */
export const compose = (name: string, expr: string, using: readonly Operation[] = []): Operation => ({
  ...composedOperation(expr, [...CATALOGUE, ...using]),
  name,
});

/** Composes an expression, builds its tables and runs it once. Throws a `Problem` or a `SettingError`. */
export function evaluate(
  expr: string,
  operands: Readonly<Record<string, Natural>> = {},
  options: EvaluateOptions = {},
): Answer {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const job = readExpressionRequest({ expr, maxInstructions: options.maxInstructions }, settingsOf(options), limits);
  const values = readValues(operands, job, limits);
  return evaluateOnce(compileJob(job, limits), job, values, limits);
}

/** Runs a program in any of the languages. Throws a `Problem`. */
export function run(source: string, options: RunOptions = {}): RunAnswer {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  return runJob(readRunRequest({ ...options, source }, settingsOf({}), limits), limits);
}

/** Runs a program over a range of N, and fits the growth of its counts. Throws a `Problem`. */
export function scale(source: string, options: ScaleOptions = {}): ScaleAnswer {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  return finish(sweep(readScaleRequest({ ...options, source }, limits), limits));
}
