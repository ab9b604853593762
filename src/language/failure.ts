/** Why a run failed, in terms of the user's source. */
import { registerLimit } from "../machine/image.js";
import type { Trap } from "../machine/traps.js";
import { raiseBudget } from "./advice.js";
import { widerWords } from "./backend/causes.js";
import { LimitExceeded, type Limits } from "./limits.js";
import { type Cause, type Ending, type FailureCode, lineAt, type Prepared, type Transcript } from "./prepared.js";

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

function causeOfTrap(prepared: Prepared, N: number, { kind, value }: Trap, total: number, limits: Limits): Cause {
  if (kind === "input_exhausted") return { code: kind, message: "there is no input left to read." };
  if (kind === "budget_exceeded") {
    return {
      code: kind,
      message: `the budget of ${total} instructions ran out. ${raiseBudget(total, limits.maxInstructions)}.`,
    };
  }
  const bound = registerLimit(prepared.memory(N).registers, N);
  const message = `${value} is not below the register bound ${bound}. Raise ${widerWords(prepared.c)}.`;
  return { code: "register_bound", value, message };
}

/** The error that an ending amounts to, if any. */
export function failureOf(
  prepared: Prepared,
  N: number,
  { trap, haltedAt, total }: Ending,
  { output, cause: ownCause }: Transcript,
  limits: Limits,
): RunFailure | LimitExceeded | undefined {
  const at = trap?.at ?? haltedAt;
  if (at === null) return undefined;
  const line = lineAt(prepared, at);
  if (trap?.kind === "output_limit" || output.length > limits.outputWords) {
    return new LimitExceeded("outputWords", limits);
  }
  if (trap?.kind === "memory_limit" && !ownCause) {
    return new LimitExceeded("memoryCells", limits, `Line ${line} uses the address ${trap.value}.`);
  }
  const cause = ownCause ?? (trap && causeOfTrap(prepared, N, trap, total, limits));
  return cause ? new RunFailure(cause.code, cause.message, line, output, cause.value?.toString()) : undefined;
}
