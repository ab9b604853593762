/** Scripts and listings, brought to one form that is ready to run at any N. */
import { assemble } from "../machine/assembler.js";
import { cellsNeeded, type Image, type RegisterBound, registerLimit, sectionsOf } from "../machine/image.js";
import { ARGUMENTS, type Code, Opcode, pack } from "../machine/instructions.js";
import type { RunOptions } from "../machine/run.js";
import { option } from "./advice.js";
import { enforce, LimitExceeded, type Limits, withDefaults } from "./limits.js";
import { compileScript, DEFAULT_C, LARGEST_C, requireInteger, type ScriptOptions } from "./script.js";
import { longestReport } from "./script/faults.js";

export interface SourceRequest extends ScriptOptions {
  readonly language: "script" | "listing";
  readonly source: string;
}

export interface RunRequest {
  readonly N: number;
  readonly input?: readonly number[];
  /** The budget, set-up included. */
  readonly maxInstructions?: number;
  /** Adds the whole program to the answer. */
  readonly program?: boolean;
  readonly limits?: Partial<Limits>;
}

/** Plain data, so it can cross to and from a worker. */
export interface Prepared {
  /** Back to back from index 0: the set-up's sections, then the user's code. */
  readonly codes: readonly Code[];
  /** The source line of each instruction of the user's code, from the first. */
  readonly lines: ArrayLike<number>;
  readonly c: number;
  readonly d?: number;
  /** Absent for a listing. */
  readonly image?: Image;
  /** For a listing: one more than the highest register that it names. */
  readonly namedRegisters?: number;
}

/** However small c * N is, a listing may name the registers below this. */
const FREE_REGISTERS = 256;

/** Compiles or assembles. Throws `SourceError` or `LimitExceeded`. */
export function prepare({ language, source, c = DEFAULT_C, d, limits }: SourceRequest): Prepared {
  if (language === "script") {
    const image = compileScript(source, { c, d, limits });
    const [{ steps, stepOf }] = image.procedures;
    return { codes: sectionsOf(image, "script"), lines: stepOf.map((step) => steps[step].line ?? 1), c, d, image };
  }
  if (language !== "listing") throw new RangeError('language must be "script" or "listing".');
  if (d !== undefined) throw new RangeError("d is for scripts. A listing's registers are single words below c * N.");
  requireInteger("c", c, 1, LARGEST_C);
  const { instructions, lines } = assemble(source);
  enforce(withDefaults(limits), "programInstructions", instructions.length);
  let namedRegisters = 2;
  for (const [name, ...args] of instructions) {
    const registers = args.filter((_, at) => ARGUMENTS[Opcode[name]][at] === "register");
    namedRegisters = Math.max(namedRegisters, ...registers.map((register) => register + 1));
  }
  return { codes: [pack(instructions)], lines, c, namedRegisters };
}

export function registersOf({ image, c, namedRegisters = 0 }: Prepared, N: number): RegisterBound {
  return image?.registers ?? { perN: c, fixed: Math.max(0, Math.min(namedRegisters, FREE_REGISTERS) - c * N) };
}

/** The RAM that a run needs. Throws `LimitExceeded`, before anything is allocated, if that is too large. */
export function runOptionsFor(prepared: Prepared, request: RunRequest): RunOptions {
  const { image } = prepared;
  const limits = withDefaults(request.limits);
  const { N, input = [], maxInstructions: budget = limits.defaultInstructions } = request;
  // The sum of two values must be exact in a double.
  const { perN, fixed } = registersOf(prepared, N);
  requireInteger("N", N, 2, Math.floor((2 ** 52 - fixed) / perN));
  enforce(limits, "maxInstructions", budget);
  requireInteger("maxInstructions", budget, 0, limits.maxInstructions);
  const cellLimit = image ? cellsNeeded(image, N) : limits.memoryCells;
  if (cellLimit > limits.memoryCells) {
    throw new LimitExceeded(
      "memoryCells",
      limits,
      `This script's arrays and tables need ${cellLimit}. Lower ${option("N", "c")}.`,
    );
  }
  // The words that report a fault do not count against the limit.
  const outputLimit = limits.outputWords + (image ? longestReport(image.procedures[0]) : 0);
  return { N, valueLimit: registerLimit({ perN, fixed }, N), cellLimit, input, budget, outputLimit };
}
