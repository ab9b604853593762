/** What users' code may ask for. Each function of this layer takes `limits` that replace some of these. */
import { ProgramTooLarge } from "../compiler/errors.js";

export const LANGUAGE_LIMITS = {
  /** The literals, names, operators and calls of one expression. */
  expressionNodes: 200,
  /** How deep operators, brackets, statements and calls may lie within each other. */
  nesting: 100,
  literalDigits: 4096,
  /** The words and symbols of an expression or a script. Its syntax tree takes several hundred bytes for each. */
  tokens: 200_000,
  /** Distinct names in one source. */
  names: 1000,
  /** The registers of variables in scope, summed over a script's branches. Compiling takes time and memory in this. */
  branchVariables: 10_000_000,
  programInstructions: 2_000_000,
  /** For a run's own instructions, if it asks for no budget. Its set-up may then take the rest of the largest. */
  defaultInstructions: 1e8,
  /** The largest budget that a run may ask for. */
  maxInstructions: 1e10,
  memoryCells: 2 ** 26,
  outputWords: 100_000,
};

export type Limits = Readonly<typeof LANGUAGE_LIMITS>;
export type LimitName = Exclude<keyof Limits, "defaultInstructions">;

export const withDefaults = (limits?: Partial<Limits>): Limits => ({ ...LANGUAGE_LIMITS, ...limits });

const DESCRIPTIONS: Record<LimitName, (limit: number) => string> = {
  expressionNodes: (limit) => `An expression may have at most ${limit} nodes.`,
  nesting: (limit) => `Code may be nested at most ${limit} deep.`,
  literalDigits: (limit) => `A literal may have at most ${limit} digits.`,
  tokens: (limit) => `A source may have at most ${limit} words and symbols.`,
  names: (limit) => `A source may use at most ${limit} different names.`,
  branchVariables: (limit) => `A script's branches may have at most ${limit} variables in scope, summed over them all.`,
  programInstructions: (limit) => `A compiled program may have at most ${limit} instructions.`,
  maxInstructions: (limit) => `A run may ask for at most ${limit} instructions.`,
  memoryCells: (limit) => `A run may use at most ${limit} memory cells.`,
  outputWords: (limit) => `A run may output at most ${limit} words.`,
};

export class LimitExceeded extends Error {
  override readonly name = "LimitExceeded";
  readonly limit: number;

  constructor(
    readonly limitName: LimitName,
    limits: Limits,
    advice = "",
  ) {
    super(`${DESCRIPTIONS[limitName](limits[limitName])} ${advice}`.trimEnd());
    this.limit = limits[limitName];
  }
}

export function enforce(limits: Limits, name: LimitName, amount: number, advice?: string): void {
  if (amount > limits[name]) throw new LimitExceeded(name, limits, advice);
}

/** Runs the compiler, and reports a program that is too large like any other limit. */
export function withinProgramLimit<T>(limits: Limits, compile: (maxInstructions: number) => T): T {
  try {
    return compile(limits.programInstructions);
  } catch (error) {
    throw error instanceof ProgramTooLarge ? new LimitExceeded("programInstructions", limits) : error;
  }
}
