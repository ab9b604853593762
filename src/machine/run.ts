/** Runs a whole program, which may loop, from its start on fresh memory and under limits. */
import { DEFAULT_SLICE, Engine } from "./engine/engine.js";
import {
  type Code,
  endOf,
  nameCounts,
  Opcode,
  OPCODE_NAMES,
  type OpcodeCounts,
  WORDS_PER_INSTRUCTION,
} from "./instructions.js";
import { Control, Ram } from "./ram.js";
import { Trap } from "./traps.js";

export interface RunOptions {
  readonly N: number;
  /** Every value and address stays below this, or the run traps with `register_bound`. At most 2^53. */
  readonly valueLimit: number;
  /** Every address stays below this, or the run traps with `memory_limit`. */
  readonly cellLimit: number;
  readonly input: readonly number[];
  /** The most instructions to execute, the set-up included. */
  readonly budget: number;
  readonly outputLimit: number;
}

/** After a trap, every field describes the run up to the instruction that trapped. */
export interface RunResult {
  /** Why the run failed, or null. It is returned and not thrown, so that the outputs before it are kept. */
  readonly trap: Trap | null;
  /** The index of the `Halt` that was executed. Null if the run trapped or went off the end of the program. */
  readonly haltedAt: number | null;
  readonly output: number[];
  /** `delays[i]` counts from the previous `Output`, or the start, through output i. */
  readonly delays: number[];
  readonly total: number;
  /** The part of `total` that was spent before the last code. */
  readonly setup: number;
  readonly byOpcode: OpcodeCounts;
  /** How often each instruction was executed, by its index in the whole program. */
  readonly byInstruction: Float64Array;
  /** The number of distinct registers written, directly or by `Store`, the set-up included. */
  readonly space: number;
}

const WRITES_NO_NAMED_REGISTER = new Set<number>([Opcode.Store, Opcode.Jzero, Opcode.Output, Opcode.Halt]);

/** Sums the executed instructions by opcode, and counts as written the registers that they name as their target. */
function summarise(codes: readonly Code[], byInstruction: Float64Array, ram: Ram) {
  const counts = new Float64Array(OPCODE_NAMES.length);
  for (const { origin, words } of codes) {
    for (let word = 0, index = origin; word < words.length; word += WORDS_PER_INSTRUCTION, index++) {
      if (byInstruction[index] === 0) continue;
      counts[words[word]] += byInstruction[index];
      // Add, Div and Mod write R[0], and their unused first argument is 0.
      if (!WRITES_NO_NAMED_REGISTER.has(words[word])) ram.markStored(words[word + 1]);
    }
  }
  return { byOpcode: nameCounts(counts), space: ram.control[Control.storedCells] };
}

function* runWithin(engine: Engine, ram: Ram, budget: number, slice: number): Generator<number, void, void> {
  while (!engine.run(Math.min(slice, budget - ram.total))) {
    if (ram.total >= budget) throw new Trap("budget_exceeded", engine.at);
    yield ram.total;
  }
}

/**
 * `runProgram` in slices: yields the count so far after at most `slice` instructions of a code. To cancel, stop
 * calling `next`.
 */
export function* runInSlices(
  codes: readonly Code[],
  options: RunOptions,
  slice = DEFAULT_SLICE,
): Generator<number, RunResult, void> {
  const last = codes[codes.length - 1];
  const ram = new Ram({ ...options, inputLimit: options.input.length, profiledLength: endOf(last) });
  ram.beginWith(options.input);
  const byInstruction = new Float64Array(endOf(last));
  let trap: Trap | null = null;
  let haltedAt: number | null = null;
  let setup = 0;
  for (const code of codes) {
    const engine = new Engine(ram, code, "profile");
    try {
      yield* runWithin(engine, ram, options.budget, slice);
    } catch (error) {
      if (!(error instanceof Trap)) throw error;
      trap = error;
    }
    byInstruction.set(engine.countsByInstruction(), code.origin);
    if (code !== last) setup = ram.total;
    if (engine.halted) haltedAt = engine.at;
    if (trap || engine.halted) break;
  }
  const output = ram.outputs();
  const times = ram.profile!.outputTimes;
  const delays = output.map((_, i) => times[i] - (i === 0 ? 0 : times[i - 1]));
  const { total } = ram;
  return { trap, haltedAt, output, delays, total, setup, byInstruction, ...summarise(codes, byInstruction, ram) };
}

/** Runs codes that lie back to back: a script's preprocessing sections and then its procedure, or one listing. */
export function runProgram(codes: readonly Code[], options: RunOptions): RunResult {
  const slices = runInSlices(codes, options);
  for (;;) {
    const next = slices.next();
    if (next.done) return next.value;
  }
}
