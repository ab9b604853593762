/** The options of an expression or a run, as a client, the command or the library gives them, read and checked. */
import { nameOf } from "../language/advice.js";
import { LARGEST_C, LARGEST_POWER, LARGEST_ROOT } from "../language/options.js";
import type { Language } from "../language/prepared.js";
import type { Form, Method } from "../machine/image.js";
import type { Operation } from "../operations/operation.js";
import { type Limits, tooLarge } from "./limits.js";
import { MOST_DIGITS, readNumber } from "./operands.js";
import { grouped, Problem } from "./problem.js";
import { LARGEST_N, type MachineSettings } from "./settings.js";

export { type Language, LANGUAGES } from "../language/prepared.js";

export interface ExpressionJob {
  readonly expr: string;
  readonly N: number;
  readonly d: number;
  readonly form: Form;
  readonly method: Method;
  readonly root: number;
  readonly maxInstructions: number;
  /** The limit on `maxInstructions`. */
  readonly largestBudget: number;
}

export interface RunJob {
  /** Left out, it is recognised where the job runs. */
  readonly language?: Language;
  readonly source: string;
  readonly call?: string;
  /** As given. They are checked where the job runs. */
  readonly arguments?: readonly unknown[];
  readonly N: number;
  /** As typed. There may be millions of words, so they are read where the job runs. */
  readonly input?: readonly unknown[];
  readonly c?: number;
  readonly d?: number;
  readonly root?: number;
  readonly power?: number;
  /** Only the library can give these. */
  readonly ops?: readonly Operation[];
  readonly maxInstructions?: number;
  readonly program?: boolean;
}

type Spelled<Job, Numbers extends keyof Job> = Omit<Job, Numbers> & { readonly [Name in Numbers]?: unknown };

export type ExpressionRequest = Spelled<
  Omit<ExpressionJob, "form" | "method" | "largestBudget">,
  "N" | "d" | "root" | "maxInstructions"
> & {
  readonly form?: Form;
  readonly method?: Method;
};
export type RunRequest = Spelled<RunJob, "N" | "c" | "d" | "root" | "power" | "maxInstructions">;

const RANGES = {
  N: [2, LARGEST_N],
  d: [1, MOST_DIGITS],
  root: [1, LARGEST_ROOT],
  c: [1, LARGEST_C],
  power: [1, LARGEST_POWER],
} as const;

export function readOption(name: keyof typeof RANGES, typed: unknown, limits: Limits): number | undefined {
  if (typed === undefined) return undefined;
  const [least, most] = RANGES[name];
  const value = readNumber(name, typed, limits.operandLength, "invalid_request");
  if (value >= least && value <= most) return Number(value);
  throw new Problem("invalid_request", `${nameOf(name)} must be from ${least} to ${grouped(most)}.`, {
    parameter: name,
  });
}

function readBudget(typed: unknown, { operandLength, maxInstructions }: Limits): number | undefined {
  if (typed === undefined) return undefined;
  const budget = readNumber("maxInstructions", typed, operandLength, "invalid_request");
  if (budget > maxInstructions)
    throw tooLarge(`${nameOf("maxInstructions")} asks for too many.`, "maxInstructions", maxInstructions);
  return Number(budget);
}

export function readExpressionRequest(request: ExpressionRequest, own: MachineSettings, limits: Limits): ExpressionJob {
  // Whoever chose the machine's own N has accepted the cost of preprocessing at it.
  const usualBudget = request.N === undefined ? limits.maxInstructions : limits.defaultInstructions;
  return {
    expr: request.expr,
    N: readOption("N", request.N, limits) ?? own.N,
    d: readOption("d", request.d, limits) ?? own.d,
    form: request.form ?? own.form,
    method: request.method ?? own.method,
    root: readOption("root", request.root, limits) ?? own.root,
    maxInstructions: readBudget(request.maxInstructions, limits) ?? usualBudget,
    largestBudget: limits.maxInstructions,
  };
}

/** The options that size a user's program, as typed. */
export type SizeOptions = Pick<RunRequest, "c" | "d" | "root" | "power">;

export const readSizeOptions = ({ c, d, root, power }: SizeOptions, limits: Limits) => ({
  c: readOption("c", c, limits),
  d: readOption("d", d, limits),
  root: readOption("root", root, limits),
  power: readOption("power", power, limits),
});

export function readRunRequest(request: RunRequest, own: Pick<MachineSettings, "N">, limits: Limits): RunJob {
  return {
    language: request.language,
    source: request.source,
    call: request.call,
    arguments: request.arguments,
    N: readOption("N", request.N, limits) ?? own.N,
    input: request.input,
    ...readSizeOptions(request, limits),
    ops: request.ops,
    maxInstructions: readBudget(request.maxInstructions, limits),
    program: request.program,
  };
}
