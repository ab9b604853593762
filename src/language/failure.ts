/** Why a run failed, in terms of the user's source. */
import { registerLimit } from "../machine/image.js";
import type { RunResult } from "../machine/run.js";
import type { Trap } from "../machine/traps.js";
import { raiseBudget } from "./advice.js";
import { widerWords } from "./backend/causes.js";
import { LimitExceeded, type Limits, withDefaults } from "./limits.js";
import { type Cause, type FailureCode, lineAt, type Run, type RunRequest } from "./prepared.js";

export class RunFailure extends Error {
  override readonly name = "RunFailure";

  constructor(
    readonly code: FailureCode,
    message: string,
    /** Absent if the budget ran out during the set-up. */
    readonly line: number | undefined,
    /** What the run had output until then. */
    readonly output: string[],
    /** For `register_bound`, the value or address at fault, in decimal. An overflow has none. */
    readonly value?: string,
  ) {
    super(`${line === undefined ? "During the set-up" : `On line ${line}`}, ${message}`);
  }
}

/** The default budget is for the program's own instructions, whereas one that is asked for covers the set-up too. */
function budgetSpent({ total, setup }: RunResult, { maxInstructions }: RunRequest, limits: Limits): string {
  const isOwn = maxInstructions === undefined && total < limits.maxInstructions;
  const advice =
    raiseBudget(total, limits.maxInstructions) + (isOwn && setup > 0 ? ", which covers the set-up too" : "");
  return `the budget of ${isOwn ? total - setup : total} instructions ran out. ${advice}.`;
}

function causeOfTrap(
  { prepared, result, tape }: Run,
  request: RunRequest,
  { kind, value }: Trap,
  limits: Limits,
): Cause {
  const { N } = request;
  if (kind === "division_by_zero") return { code: "undefined", message: "there is a division by zero." };
  if (kind === "input_exhausted" && value !== undefined) {
    const { length } = tape.starts ?? tape.words;
    return { code: kind, message: `the input has no word ${value}: it has ${length}, numbered from 1.` };
  }
  if (kind === "input_exhausted") return { code: kind, message: "there is no input left to read." };
  if (kind === "budget_exceeded") return { code: kind, message: budgetSpent(result, request, limits) };
  const bound = registerLimit(prepared.memory(N).registers, N);
  const message = `${value} is not below the register bound ${bound}. Raise ${widerWords(prepared.c)}.`;
  return { code: "register_bound", value, message };
}

/** The error that an ending amounts to, if any. */
export function failureOf(run: Run, request: RunRequest): RunFailure | LimitExceeded | undefined {
  const { prepared, result, transcript } = run;
  const { trap, haltedAt } = result;
  const { output, cause: ownCause } = transcript;
  const limits = withDefaults(request.limits);
  const at = trap?.at ?? haltedAt;
  if (at === null) return undefined;
  const line = lineAt(prepared, at);
  if ((trap?.kind === "output_limit" && !ownCause) || output.length > limits.outputWords) {
    return new LimitExceeded("outputWords", limits);
  }
  if (trap?.kind === "memory_limit" && !ownCause) {
    return new LimitExceeded(
      "memoryCells",
      limits,
      `${line === undefined ? "The set-up" : `Line ${line}`} uses the address ${trap.value}.`,
    );
  }
  const cause = ownCause ?? (trap && causeOfTrap(run, request, trap, limits));
  return cause ? new RunFailure(cause.code, cause.message, line, output, cause.value?.toString()) : undefined;
}
