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
import { Control, type InputUse, Ram } from "./ram.js";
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
  /** The most of them in the last code. */
  readonly ownBudget?: number;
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
  /** Those of them that the last code wrote first. */
  readonly ownSpace: number;
  /** Those that were first written after the first `Output`. */
  readonly spaceAfterFirstOutput: number;
  readonly input: InputUse;
}

const WRITES_NO_NAMED_REGISTER = new Set<number>([Opcode.Store, Opcode.Jzero, Opcode.Output, Opcode.Halt]);

/** A run that is under way. It holds until the run is taken further. */
export interface RunSoFar {
  readonly total: number;
  readonly setup: number;
  readonly wordsOutput: number;
  /** What the result would be if the budget ran out here. */
  result(): RunResult;
}

class Runner {
  private readonly ram: Ram;
  private readonly byInstruction: Float64Array;
  private setup = 0;
  private spaceOfSetup?: number;
  /** Until it is known, the output tape is marked as full, so that the first `Output` traps and the space is taken. */
  private spaceAtFirstOutput?: number;

  constructor(
    private readonly codes: readonly Code[],
    private readonly options: RunOptions,
  ) {
    const length = endOf(codes[codes.length - 1]);
    this.ram = new Ram({ ...options, inputLimit: options.input.length, profiledLength: length });
    this.ram.beginWith(options.input);
    this.ram.control[Control.outputLength] = this.ram.output.length;
    this.byInstruction = new Float64Array(length);
  }

  *run(slice: number): Generator<RunSoFar, RunResult, void> {
    const { ram, codes, options } = this;
    for (let position = 0; ; position++) {
      const code = codes[position];
      const isOwn = position === codes.length - 1;
      const engine = new Engine(ram, code, "profile");
      if (isOwn) this.spaceOfSetup = this.summarise(engine, code).space;
      const budget = Math.min(options.budget, isOwn ? this.setup + (options.ownBudget ?? Infinity) : Infinity);
      for (;;) {
        const outcome = this.advance(engine, code, Math.min(slice, budget - ram.total));
        if (!isOwn) this.setup = ram.total;
        if (outcome instanceof Trap) return this.resultAt(engine, code, outcome);
        if (outcome) break;
        const result = () => this.resultAt(engine, code, new Trap("budget_exceeded", engine.at));
        if (ram.total >= budget) return result();
        yield { total: ram.total, setup: this.setup, wordsOutput: this.wordsOutput, result };
      }
      if (isOwn || engine.halted) return this.resultAt(engine, code, null);
      this.byInstruction.set(engine.countsByInstruction(), code.origin);
    }
  }

  private get wordsOutput(): number {
    return this.spaceAtFirstOutput === undefined ? 0 : this.ram.control[Control.outputLength];
  }

  /** Runs `count` instructions. Gives whether the code is done, or its trap. */
  private advance(engine: Engine, code: Code, count: number): boolean | Trap {
    const { ram } = this;
    const until = ram.total + count;
    try {
      return engine.run(count);
    } catch (error) {
      if (!(error instanceof Trap)) throw error;
      if (error.kind !== "output_limit" || this.spaceAtFirstOutput !== undefined) return error;
    }
    this.spaceAtFirstOutput = this.summarise(engine, code).space;
    ram.control[Control.outputLength] = 0;
    return this.advance(engine, code, until - ram.total);
  }

  /** Sums the executed instructions by opcode, and counts as written the registers that they name as their target. */
  private summarise(engine: Engine, code: Code) {
    const { ram, byInstruction } = this;
    byInstruction.set(engine.countsByInstruction(), code.origin);
    const counts = new Float64Array(OPCODE_NAMES.length);
    for (const { origin, words } of this.codes) {
      for (let word = 0, index = origin; word < words.length; word += WORDS_PER_INSTRUCTION, index++) {
        if (byInstruction[index] === 0) continue;
        counts[words[word]] += byInstruction[index];
        // Add, Div and Mod write R[0], and their unused first argument is 0.
        if (!WRITES_NO_NAMED_REGISTER.has(words[word])) ram.markStored(words[word + 1]);
      }
    }
    return { byOpcode: nameCounts(counts), space: ram.control[Control.storedCells] };
  }

  private resultAt(engine: Engine, code: Code, trap: Trap | null): RunResult {
    const { ram, setup } = this;
    const { byOpcode, space } = this.summarise(engine, code);
    const output = Array.from(ram.output.subarray(0, this.wordsOutput));
    const times = ram.profile!.outputTimes;
    return {
      trap,
      haltedAt: engine.halted ? engine.at : null,
      output,
      delays: output.map((_, i) => times[i] - (i === 0 ? 0 : times[i - 1])),
      total: ram.total,
      setup,
      byOpcode,
      byInstruction: this.byInstruction.slice(),
      space,
      ownSpace: space - (this.spaceOfSetup ?? space),
      spaceAfterFirstOutput: space - (this.spaceAtFirstOutput ?? space),
      input: ram.inputUse(),
    };
  }
}

/** `runProgram` in slices: yields after at most `slice` instructions of a code. To cancel, stop calling `next`. */
export const runInSlices = (codes: readonly Code[], options: RunOptions, slice = DEFAULT_SLICE) =>
  new Runner(codes, options).run(slice);

/** Takes a generator to its end, for what it returns. */
export function finish<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** Runs codes that lie back to back: a script's preprocessing sections and then its procedure, or one listing. */
export const runProgram = (codes: readonly Code[], options: RunOptions): RunResult =>
  finish(runInSlices(codes, options));
