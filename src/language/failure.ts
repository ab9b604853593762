/** Why a run failed, in terms of the user's source. */
import { type Image, registerLimit, stepAt } from "../machine/image.js";
import { instructionAt } from "../machine/instructions.js";
import type { RunResult } from "../machine/run.js";
import type { Trap } from "../machine/traps.js";
import { option, raiseBudget } from "./advice.js";
import { LimitExceeded, type Limits } from "./limits.js";
import { type Prepared, registersOf } from "./prepare.js";
import { LARGEST_C, LARGEST_D } from "./script.js";
import { type Fault, reportedValue, wordsReported } from "./script/faults.js";

export type FailureCode = "register_bound" | "input_exhausted" | "budget_exceeded" | "undefined";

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

/** How a run ended. A host that steps through a program itself can give these too. */
export type Ending = Pick<RunResult, "trap" | "haltedAt" | "output" | "total">;

interface Cause {
  readonly code: FailureCode;
  readonly message: string;
  readonly value?: bigint | number;
}

/** The options that widen a word, as far as they can still grow. */
const widerWords = (c: number): string => (c < LARGEST_C ? option("N", "c") : option("N"));

/** Any smaller d than `least` would not help, and might even lower the bound. */
const orSetD = (least: number): string => (least <= LARGEST_D ? `, or set ${option("d")} to ${least} or more` : "");

function digitsIn(value: bigint, N: number): number {
  let digits = 1;
  while (digits <= LARGEST_D && BigInt(N) ** BigInt(digits) <= value) digits++;
  return digits;
}

/** The failure of one of a script's own checks, if the instruction at `at` belongs to one. */
function faultAt(image: Image, { c, d }: Prepared, N: number, at: number, words: readonly number[], trap: Trap | null) {
  const [script] = image.procedures;
  const { fault, path } = stepAt(script, at) as { fault?: Fault; path: readonly string[] };
  if (!fault || (trap && trap.kind !== "register_bound")) return undefined;
  const wordBound = `c * N = ${c * N}`;
  const wideBound = (d: number): string => (N ** d > c * N ? `N^${d} = ${BigInt(N) ** BigInt(d)}` : wordBound);
  if (fault === "undefined") return { code: fault, message: `${path[0]} is undefined for its operands.` } as const;
  const code = "register_bound";
  if (fault === "overflow") {
    const advice = `Raise ${option("N")}${orSetD(Math.max((d ?? image.d) + 1, digitsIn(BigInt(c * N), N)))}.`;
    return { code, message: `${path[0]} overflows: it is not below ${wideBound(d ?? image.d)}. ${advice}` } as const;
  }
  const headroom = instructionAt(script, at)[0] === "Add" ? registerLimit(image.registers, N) - c * N : 0;
  const value = trap ? trap.value! - headroom : reportedValue(words);
  const isStored = fault === "stored value";
  const bound = isStored && d !== undefined ? wideBound(d) : wordBound;
  const advice = `Raise ${widerWords(c)}${isStored ? orSetD(digitsIn(BigInt(value), N)) : ""}.`;
  return { code, value, message: `the ${fault} ${value} in ${path[0]} is not below ${bound}. ${advice}` } as const;
}

function causeOfTrap(prepared: Prepared, N: number, { kind, value }: Trap, total: number, limits: Limits): Cause {
  if (kind === "input_exhausted") return { code: kind, message: "there is no input left to read." };
  if (kind === "budget_exceeded") {
    return {
      code: kind,
      message: `the budget of ${total} instructions ran out. ${raiseBudget(total, limits.maxInstructions)}.`,
    };
  }
  const bound = registerLimit(registersOf(prepared, N), N);
  const message = `${value} is not below the register bound ${bound}. Raise ${widerWords(prepared.c)}.`;
  return { code: "register_bound", value, message };
}

/** The error that an ending amounts to, if any. */
export function failureOf(
  prepared: Prepared,
  N: number,
  { trap, haltedAt, output, total }: Ending,
  limits: Limits,
): RunFailure | LimitExceeded | undefined {
  const { codes, lines, image } = prepared;
  const at = trap?.at ?? haltedAt;
  if (at === null) return undefined;
  const line: number | undefined = lines[at - codes[codes.length - 1].origin];
  const isInScript = image !== undefined && line !== undefined;
  const shown = output.length - (isInScript ? wordsReported(image.procedures[0], at) : 0);
  if (trap?.kind === "output_limit" || shown > limits.outputWords) return new LimitExceeded("outputWords", limits);
  if (trap?.kind === "memory_limit") {
    return new LimitExceeded("memoryCells", limits, `Line ${line} uses the address ${trap.value}.`);
  }
  const cause: Cause | null =
    (isInScript && faultAt(image, prepared, N, at, output.slice(shown), trap)) ||
    (trap && causeOfTrap(prepared, N, trap, total, limits));
  if (!cause) return undefined;
  return new RunFailure(cause.code, cause.message, line, output.slice(0, shown).map(String), cause.value?.toString());
}
