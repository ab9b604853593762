/** Runs a code as WebAssembly, with the same outputs, memory, traps and counts as the interpreter. */
import { type Code, lengthOf, WORDS_PER_INSTRUCTION } from "../instructions.js";
import { Interpreter } from "../interpreter.js";
import { Control, type Ram } from "../ram.js";
import { compileFunction, type WasmFunction } from "./module.js";
import { blockEnd, CHUNK_LENGTH, planCode } from "./plan.js";
import { type Tally, translate, type Translation } from "./translate.js";

/** A few milliseconds. V8 moves a function to optimised code only between calls, so slices are also faster. */
export const DEFAULT_SLICE = 2 ** 22;

const MAX_FUEL = 2 ** 30 - 1;

/** R[0] and R[1], which most instructions touch. */
export const ACCUMULATORS = 2;

/**
 * Compiling a chunk takes about as long as interpreting this many instructions. After its first few chunks a code
 * earns each further one by that much interpreting, so a huge one neither stalls its first run nor pays for code that
 * runs once.
 */
const COMPILE_COST = 32 * CHUNK_LENGTH;
const FREE_CHUNKS = 32;

export class Engine {
  /** Holds the position, and executes what the compiled code hands over. */
  private readonly interpreter: Interpreter;
  private readonly job: Translation;
  /** With a profile, by position: the interpreter's steps, less the refunds. */
  private readonly corrections?: Float64Array;
  private compileCredit = FREE_CHUNKS * COMPILE_COST;

  /** Chunks that are not given are compiled on first use. */
  constructor(
    ram: Ram,
    code: Code,
    tally: Tally,
    plan = planCode(code),
    private readonly chunks: (WasmFunction | undefined)[] = plan.chunkStarts.map(() => undefined),
  ) {
    this.interpreter = new Interpreter(ram, code);
    this.job = { ram, code, tally, plan };
    if (tally === "profile") this.corrections = new Float64Array(lengthOf(code));
  }

  /** The index of the next instruction. After `Halt`, the index of that `Halt`. */
  get at(): number {
    return this.interpreter.at;
  }

  get halted(): boolean {
    return this.interpreter.halted;
  }

  restart(): void {
    this.interpreter.at = this.job.code.origin;
    this.interpreter.halted = false;
  }

  /** Runs until done, or for exactly `count` instructions. Returns whether it is done. Throws a `Trap`. */
  run(count: number): boolean {
    if (count < 0 || Math.floor(count) !== count) throw new RangeError(`Cannot run ${count} instructions.`);
    const { interpreter } = this;
    const { ram, code, plan } = this.job;
    const { clock } = ram;
    const deadline = clock[0] + count;
    while (!interpreter.done && clock[0] < deadline) {
      const entry = plan.entries[interpreter.at - code.origin];
      const chunk = (entry / CHUNK_LENGTH) | 0;
      const compiled = entry < 0 ? undefined : (this.chunks[chunk] ?? this.compile(chunk, ACCUMULATORS));
      if (!compiled) this.interpret();
      else if (this.runChunk(compiled, entry % CHUNK_LENGTH, deadline)) this.compile(chunk, 0);
    }
    return interpreter.done;
  }

  /** How often each instruction has been executed, by position. The tally must be "profile". */
  countsByInstruction(): Float64Array {
    const { ram, code, plan } = this.job;
    let visits = 0;
    return this.corrections!.map((correction, at) => {
      if (plan.startsBlock[at] === 1) visits = Number(ram.profile!.blockVisits[code.origin + at]);
      return visits + correction;
    });
  }

  private compile(chunk: number, inLocals: number): WasmFunction | undefined {
    if (this.compileCredit < COMPILE_COST) return undefined;
    this.compileCredit -= COMPILE_COST;
    const { cells, memory } = this.job.ram;
    return (this.chunks[chunk] = compileFunction(translate(this.job, chunk, Math.min(inLocals, cells.length)), memory));
  }

  /**
   * Returns whether it bailed with fuel left and no trap, which a pointer to an accumulator causes.
   * That may happen in a loop, so the chunk is then compiled again with the accumulators in memory.
   */
  private runChunk(compiled: WasmFunction, region: number, deadline: number): boolean {
    const { interpreter, job } = this;
    const { control, clock } = job.ram;
    const fuel = Math.min(deadline - clock[0], MAX_FUEL);
    control[Control.fuel] = fuel;
    control[Control.halted] = 0;
    const stop = compiled(region);
    clock[0] += fuel - control[Control.fuel];
    interpreter.halted = control[Control.halted] === 1;
    interpreter.at = job.code.origin + (stop < 0 ? ~stop : stop);
    if (stop >= 0) return false;
    this.refund(~stop);
    if (clock[0] >= deadline) return false;
    this.interpret();
    return control[Control.fuel] >= 0;
  }

  /** Takes back the counts of a block from position `from` on. */
  private refund(from: number): void {
    const { ram, code, plan, tally } = this.job;
    const end = blockEnd(plan.startsBlock, from);
    ram.clock[0] -= end - from;
    for (let at = from; at < end; at++) {
      if (tally === "opcodes") ram.opcodeCounts[code.words[at * WORDS_PER_INSTRUCTION]]--;
      if (this.corrections) this.corrections[at]--;
    }
  }

  private interpret(): void {
    const { at } = this.interpreter;
    this.interpreter.advance();
    if (this.corrections) this.corrections[at - this.job.code.origin]++;
    this.compileCredit++;
  }
}
