/**
 * Turns one chunk into a function from a region's number to where it stopped: the position of the next instruction,
 * or `~position` for one that is left to the interpreter. Its shape is
 *
 *     block exit { loop dispatch { block r2 { block r1 { block r0 { br_table } region 0 } region 1 } region 2 } }
 *
 * so that a forward jump is one branch. So is the back edge of a loop region; other backward jumps go by `dispatch`.
 */
import { type Code, Opcode, OPCODE_NAMES, WORDS_PER_INSTRUCTION } from "../instructions.js";
import { Control, type Ram } from "../ram.js";
import type { FunctionSource } from "./module.js";
import { blockEnd, CHUNK_LENGTH, countOpcodes, type Plan } from "./plan.js";
import { WasmEmitter, Local } from "./wasm-emitter.js";
import { Op, Type, type WasmWriter } from "./wasm.js";

/** What is counted: the clock alone, or also the RAM's `opcodeCounts`, or also its `profile`. */
export type Tally = "total" | "opcodes" | "profile";

export interface Translation {
  readonly ram: Ram;
  readonly code: Code;
  readonly plan: Plan;
  readonly tally: Tally;
}

/** Labels other than these are the positions that a branch to them reaches. */
const DISPATCH = -1;
const CONDITIONAL = -2;

class Translator {
  private readonly emitter: WasmEmitter;
  private readonly wasm: WasmWriter;
  /** For each open label, how many are open outside it, not counting the exit. */
  private readonly labels = new Map<number, number>();

  constructor(
    private readonly job: Translation,
    private readonly start: number,
    private readonly end: number,
    inLocals: number,
  ) {
    this.emitter = new WasmEmitter(job.ram, inLocals);
    this.wasm = this.emitter.wasm;
  }

  source(): FunctionSource {
    const { emitter, wasm, start, end } = this;
    const regions = this.positions(start, end, (at) => this.job.plan.entries[at] >= 0);
    emitter.enter();
    wasm.op(Op.block).op(Type.i32);
    this.open(Op.loop, DISPATCH);
    for (const region of regions.toReversed()) this.open(Op.block, region);
    wasm.get(Local.entry).op(Op.brTable);
    wasm.unsigned(regions.length - 1);
    for (const region of regions) wasm.unsigned(this.depthOf(region));
    regions.forEach((region, k) => {
      this.close(region);
      this.region(region, regions[k + 1] ?? end);
    });
    this.close(DISPATCH);
    wasm.i32(end).op(Op.end);
    emitter.leave();
    return { locals: emitter.locals, body: wasm.bytes };
  }

  private positions(start: number, end: number, wanted: (at: number) => boolean): number[] {
    const found = [];
    for (let at = start; at < end; at++) if (wanted(at)) found.push(at);
    return found;
  }

  private open(op: number, label: number): void {
    this.wasm.op(op).op(Type.none);
    this.labels.set(label, this.emitter.exitDepth++);
  }

  private close(label: number): void {
    this.wasm.op(Op.end);
    this.labels.delete(label);
    this.emitter.exitDepth--;
  }

  private depthOf(label: number): number {
    return this.emitter.exitDepth - 1 - this.labels.get(label)!;
  }

  private region(start: number, end: number): void {
    const { startsBlock, startsLoop } = this.job.plan;
    if (startsLoop[start] === 0) return this.block(start);
    const inner = this.positions(start + 1, end, (at) => startsBlock[at] === 1);
    this.open(Op.loop, start);
    for (const block of inner.toReversed()) this.open(Op.block, block);
    this.block(start);
    for (const block of inner) {
      this.close(block);
      this.block(block);
    }
    this.close(start);
  }

  private block(start: number): void {
    const { emitter } = this;
    const { origin, words } = this.job.code;
    const end = blockEnd(this.job.plan.startsBlock, start);
    emitter.at = start;
    this.charge(start, end);
    for (let at = start; at < end; at++) {
      const word = at * WORDS_PER_INSTRUCTION;
      const opcode = words[word] | 0;
      emitter.at = at;
      if (opcode === Opcode.Jzero)
        this.branch(words[word + 1], words[word + 2] - origin, words[word + 3] - origin, end);
      else if (opcode === Opcode.Halt) this.halt(at);
      else emitter.instruction(words, end - at - 1);
    }
  }

  /** Counts a whole block before it runs. When it bails, the engine refunds the part that has not run. */
  private charge(start: number, end: number): void {
    const { wasm } = this;
    const { ram, code, tally } = this.job;
    if (tally === "opcodes") this.countOpcodes(start, end);
    if (tally === "profile") this.addTo(ram.profile!.blockVisits.byteOffset + 8 * (code.origin + start), 1);
    wasm.get(Local.fuel).i32(end - start);
    wasm.op(Op.i32Sub).tee(Local.fuel).i32(0).op(Op.i32LtS);
    this.emitter.bailIf();
  }

  /** Adds to two 32-bit counters at once. */
  private countOpcodes(start: number, end: number): void {
    const { ram, code } = this.job;
    const counts = countOpcodes(code, start, end);
    for (let opcode = 0; opcode < OPCODE_NAMES.length; opcode += 2) {
      const pair = counts[opcode] + counts[opcode + 1] * 2 ** 32;
      if (pair > 0) this.addTo(ram.opcodeCounts.byteOffset + 4 * opcode, pair);
    }
  }

  private addTo(offset: number, amount: number): void {
    this.wasm.i32(0).loadAt(Op.i64Load, offset).i64(amount).op(Op.i64Add).access(Op.i64Store, offset);
  }

  private halt(at: number): void {
    const { wasm, emitter } = this;
    wasm.i32(0).i32(1).access(Op.i32Store, this.job.ram.controlOffset(Control.halted));
    wasm.i32(at).op(Op.br).unsigned(emitter.exitDepth);
  }

  private branch(register: number, ifZero: number, otherwise: number, next: number): void {
    const { wasm, emitter } = this;
    if (ifZero === otherwise && register < this.job.ram.cells.length) {
      if (ifZero !== next) this.jump(ifZero);
      return;
    }
    const [taken, other] = ifZero === next ? [otherwise, ifZero] : [ifZero, otherwise];
    emitter.test(register, ifZero === next ? "nonzero" : "zero");
    if (this.labels.has(taken)) {
      wasm.op(Op.brIf).unsigned(this.depthOf(taken));
    } else {
      this.open(Op.if, CONDITIONAL);
      this.jump(taken);
      this.close(CONDITIONAL);
    }
    if (other !== next) this.jump(other);
  }

  private jump(target: number): void {
    const { wasm } = this;
    if (this.labels.has(target)) {
      wasm.op(Op.br).unsigned(this.depthOf(target));
    } else if (target >= this.start && target < this.end) {
      wasm.i32(this.job.plan.entries[target] % CHUNK_LENGTH).set(Local.entry);
      wasm.op(Op.br).unsigned(this.depthOf(DISPATCH));
    } else {
      wasm.i32(target).op(Op.br).unsigned(this.emitter.exitDepth);
    }
  }
}

/** Translates a chunk, keeping the registers below `inLocals` in locals. */
export function translate(job: Translation, chunk: number, inLocals: number): FunctionSource {
  const { chunkStarts } = job.plan;
  return new Translator(job, chunkStarts[chunk], chunkStarts[chunk + 1], inLocals).source();
}
