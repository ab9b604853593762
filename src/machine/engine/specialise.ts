/**
 * Turns a whole procedure into one WebAssembly function, for one RAM whose tables are built.
 *
 * The registers that the preprocessing set for good become constants. The others live in locals and never reach memory,
 * which no query can tell, because each writes them before it reads them. So the function changes no cell. If a sum or
 * an address fails its check, it gives up, and the `Engine` can run the query from the start and meet the trap.
 *
 * Its shape is
 *
 *     block end { block b2 { block b1 { block 0 } block 1 } block 2 } report the counts
 */
import type { Image } from "../image.js";
import { type Code, lengthOf, Opcode, WORDS_PER_INSTRUCTION } from "../instructions.js";
import { Control, type Ram } from "../ram.js";
import { Counters } from "./counters.js";
import { compileFunction, type FunctionSource, type WasmFunction } from "./module.js";
import { planCode } from "./plan.js";
import { inLocal, type Sum, Sums } from "./sums.js";
import { Op, Type, WasmWriter } from "./wasm.js";

/** What an image promises of its registers. */
export type RegisterUse = Pick<Image, "registerNames" | "firstTableCell">;

/** The function's argument. */
const INPUT_LENGTH = 0;

/** The first query waits for the whole translation, which at this length takes some tens of milliseconds. */
const MOST_INSTRUCTIONS = 2 ** 15;

class Unsuitable extends Error {}

class Specialiser {
  private readonly wasm = new WasmWriter();
  private readonly locals: number[] = [];
  private readonly newLocal = (type: number): number => this.locals.push(type);
  private readonly inputRead = this.newLocal(Type.i32);
  private readonly outputLength = this.newLocal(Type.i32);
  private readonly counters: Counters;
  private readonly sums: Sums;
  /** Where each register that is not a constant waits between blocks. */
  private readonly homes = new Map<number, number>();
  /** By the position where a block or the end lies, its number. */
  private readonly blocks = new Map<number, number>();
  /** By the position of a block that can be reached, the registers that every path to it has written. */
  private readonly setAt = new Map([[0, new Set<number>()]]);
  /** Of the current block: its number, its entry in `setAt`, and what it has written. */
  private block = 0;
  private set = new Set<number>();
  private readonly written = new Map<number, Sum>();

  constructor(
    private readonly ram: Ram,
    private readonly code: Code,
    private readonly use: RegisterUse,
  ) {
    this.counters = new Counters(this.wasm, code, this.newLocal);
    this.sums = new Sums(this.wasm, ram, this.newLocal);
    planCode(code).startsBlock.forEach((starts, at) => starts && this.blocks.set(at, this.blocks.size));
  }

  source(): FunctionSource {
    const { wasm, ram } = this;
    const [, ...ends] = this.blocks.keys();
    ends.forEach(() => wasm.op(Op.block).op(Type.none));
    for (const end of ends) {
      this.sums.openLabels = ends.length - this.block;
      this.writeBlock(ends[this.block - 1] ?? 0, end);
      wasm.op(Op.end);
      this.block++;
    }
    wasm.i32(0).get(this.outputLength).access(Op.i32Store, ram.controlOffset(Control.outputLength));
    this.counters.report(ram);
    return { locals: this.locals, body: wasm.bytes };
  }

  private writeBlock(start: number, end: number): void {
    const set = this.setAt.get(start);
    if (!set) return;
    this.set = set;
    this.written.clear();
    this.counters.add(start, end);
    const { origin, words } = this.code;
    for (let word = start * WORDS_PER_INSTRUCTION; word < end * WORDS_PER_INSTRUCTION; word += WORDS_PER_INSTRUCTION) {
      const [opcode, i, j] = [words[word], words[word + 1], words[word + 2]];
      if (opcode === Opcode.Jzero) return this.branch(i, j - origin, words[word + 3] - origin);
      if (opcode === Opcode.Halt) return this.halt();
      this.instruction(opcode, i, j);
    }
    this.leaveBlock();
    this.labelOf(end);
  }

  private instruction(opcode: number, i: number, j: number): void {
    const { sums } = this;
    switch (opcode) {
      case Opcode.Cst:
        return this.write(i, sums.constant(j));
      case Opcode.GetN:
        return this.write(i, sums.constant(this.ram.N));
      case Opcode.Move:
        return this.write(i, this.read(j));
      case Opcode.Load:
        return this.write(i, sums.load(this.read(j), this.use.firstTableCell));
      case Opcode.Add:
        return this.write(0, sums.add(this.read(0), this.read(1)));
      case Opcode.Div:
      case Opcode.Mod:
        return this.write(0, sums.divide(this.read(0), this.read(1), opcode === Opcode.Div ? Op.i32DivU : Op.i32RemU));
      case Opcode.Input:
        return this.write(i, this.input());
      case Opcode.Output:
        return this.output(this.read(i));
      default:
        throw new Unsuitable();
    }
  }

  private read(register: number): Sum {
    const value = this.written.get(register);
    if (value) return value;
    if (this.set.has(register)) return inLocal(this.homes.get(register)!);
    if (this.use.registerNames.has(register)) return this.sums.constant(this.ram.cells[register]);
    throw new Unsuitable();
  }

  private write(register: number, value: Sum): void {
    const { homes, use } = this;
    if (register >= use.firstTableCell || use.registerNames.has(register)) throw new Unsuitable();
    if (!homes.has(register)) homes.set(register, this.newLocal(Type.i32));
    this.written.set(register, value);
  }

  /** Pushes the byte offset of the input's or the output's word at `position`. */
  private wordOffset(position: number): WasmWriter {
    return this.wasm.get(position).i32(3).op(Op.i32Shl);
  }

  private advance(position: number): void {
    this.wasm.get(position).i32(1).op(Op.i32Add).set(position);
  }

  private input(): Sum {
    const { wasm, sums, inputRead } = this;
    const { input, valueLimit } = this.ram;
    const word = () => this.wordOffset(inputRead).access(Op.f64Load, input.byteOffset);
    sums.giveUpIf(() => wasm.get(inputRead).get(INPUT_LENGTH).op(Op.i32GeU));
    sums.giveUpIf(() => word().f64(valueLimit).op(Op.f64Ge));
    // The low bits of 2^52 + x are x. A conversion would check it again.
    word()
      .f64(2 ** 52)
      .op(Op.f64Add)
      .op(Op.i64ReinterpretF64)
      .op(Op.i32WrapI64);
    this.advance(inputRead);
    return sums.pop();
  }

  private output(value: Sum): void {
    const { wasm, sums, outputLength } = this;
    const { output } = this.ram;
    sums.giveUpIf(() => wasm.get(outputLength).i32(output.length).op(Op.i32GeU));
    this.wordOffset(outputLength);
    sums.push(value).op(Op.f64ConvertI32S).access(Op.f64Store, output.byteOffset);
    this.advance(outputLength);
  }

  /** One home may be a term of another's new value, so all are computed before any is changed. */
  private leaveBlock(): void {
    this.sums.endBlock();
    for (const value of this.written.values()) this.sums.push(value);
    for (const register of [...this.written.keys()].reverse()) {
      this.wasm.set(this.homes.get(register)!);
      this.set.add(register);
    }
  }

  /** Notes that the current block leads to `target`, and gives the label of a branch there. */
  private labelOf(target: number): number {
    const label = this.blocks.get(target)! - this.block - 1;
    if (label < 0) throw new Unsuitable();
    const onOtherPaths = this.setAt.get(target) ?? this.set;
    this.setAt.set(target, new Set([...onOtherPaths].filter((register) => this.set.has(register))));
    return label;
  }

  private branch(register: number, ifZero: number, otherwise: number): void {
    const { wasm } = this;
    const isConditional = ifZero !== otherwise || register >= this.use.firstTableCell;
    if (isConditional) this.sums.push(this.read(register));
    this.leaveBlock();
    if (isConditional) wasm.op(Op.brIf).unsigned(this.labelOf(otherwise));
    wasm.op(Op.br).unsigned(this.labelOf(ifZero));
  }

  private halt(): void {
    this.sums.endBlock();
    this.wasm.op(Op.br).unsigned(this.labelOf(lengthOf(this.code)));
  }
}

/**
 * A function that runs `code` on so many words of `ram.input`. It leaves the output, the counts and the clock as a run
 * from `ram.begin` would, and returns the count, or else `GAVE_UP`.
 *
 * There is none for cells that are doubles, nor for a code that is very long, stores, jumps backward, writes one of the
 * constant registers or reads another before writing it.
 */
export function specialise(ram: Ram, code: Code, use: RegisterUse): WasmFunction | undefined {
  const isInReach = lengthOf(code) <= MOST_INSTRUCTIONS && use.firstTableCell <= ram.cells.length;
  if (!isInReach || !(ram.cells instanceof Uint32Array)) return undefined;
  try {
    return compileFunction(new Specialiser(ram, code, use).source(), ram.memory);
  } catch (error) {
    if (error instanceof Unsuitable) return undefined;
    throw error;
  }
}
