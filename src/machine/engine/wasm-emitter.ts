/**
 * The WebAssembly for each instruction that does not jump.
 *
 * It handles the usual case only. Before anything that may trap or needs more care it leaves the function, having
 * changed nothing, and the interpreter executes that instruction. So every trap is defined once.
 * What it decides beforehand from the RAM's limits holds for any higher limits too, at worst by leaving the function.
 */
import { Opcode, WORDS_PER_INSTRUCTION } from "../instructions.js";
import { Control, Parameter, type Ram } from "../ram.js";
import { DOUBLE_CELL, INTEGER_CELL } from "./cells.js";
import { I32_TRUNC_SAT_F64_U, Op, Type, WasmWriter } from "./wasm.js";

/** The function's locals. The registers that are kept in locals come last. */
export const Local = { entry: 0, fuel: 1, index: 2, cellsInMemory: 3, value: 4, valueLimit: 5, registers: 6 } as const;

const pointsByR0 = (words: Float64Array, word: number): boolean =>
  (words[word] === Opcode.Load && words[word + 2] === 0) || (words[word] === Opcode.Store && words[word + 1] === 0);

export class WasmEmitter {
  readonly wasm = new WasmWriter();
  readonly locals: number[];
  /** How many labels lie between the code being written and the function's exit. */
  exitDepth = 0;
  /** The position of the instruction being written. */
  at = 0;
  /** The position of a `Load` or `Store` whose address the `Add` before it has checked. */
  private addressCheckedFor = -1;
  private readonly cell;
  private readonly cellCount: number;
  private readonly cellsOffset: number;

  /** The registers below `inLocals` live in locals, so a `Load` or `Store` of one is left to the interpreter. */
  constructor(
    private readonly ram: Ram,
    private readonly inLocals: number,
  ) {
    this.cell = ram.cells instanceof Uint32Array ? INTEGER_CELL : DOUBLE_CELL;
    this.cellCount = ram.cells.length;
    this.cellsOffset = ram.cells.byteOffset;
    this.locals = [Type.i32, Type.i32, Type.i32, ...Array<number>(2 + inLocals).fill(this.cell.type)];
  }

  /** Brings the state that lives in locals from memory. */
  enter(): void {
    this.wasm.loadAt(Op.i32Load, this.ram.controlOffset(Control.fuel)).set(Local.fuel);
    this.wasm.loadAt(Op.i32Load, this.ram.controlOffset(Control.cellCount));
    this.wasm.i32(this.inLocals).op(Op.i32Sub).set(Local.cellsInMemory);
    this.parameter(Parameter.valueLimit).set(Local.valueLimit);
    for (let register = 0; register < this.inLocals; register++) {
      this.wasm.loadAt(this.cell.load, this.offsetOf(register)).set(Local.registers + register);
    }
  }

  /** Puts it back. */
  leave(): void {
    const { wasm } = this;
    wasm.i32(0).get(Local.fuel).access(Op.i32Store, this.ram.controlOffset(Control.fuel));
    for (let register = 0; register < this.inLocals; register++) {
      wasm.i32(0).get(Local.registers + register);
      wasm.access(this.cell.store, this.offsetOf(register));
    }
  }

  /** Hands the instruction to the interpreter if the condition on the stack holds: the function returns `~at`. */
  bailIf(): void {
    this.wasm.op(Op.if).op(Type.none).i32(~this.at).op(Op.br);
    this.wasm.unsigned(this.exitDepth + 1).op(Op.end);
  }

  bail(): void {
    this.wasm.i32(~this.at).op(Op.br).unsigned(this.exitDepth);
  }

  /** Pushes whether a register is zero, or whether it is not. */
  test(register: number, wanted: "zero" | "nonzero"): void {
    this.read(register);
    this.constant(0).op(wanted === "zero" ? this.cell.equal : this.cell.unequal);
  }

  /** The instruction at `at` of `words`. The `restOfBlock` instructions after it have been paid for already. */
  instruction(words: Float64Array, restOfBlock: number): void {
    const word = this.at * WORDS_PER_INSTRUCTION;
    const [opcode, i, j] = [words[word] | 0, words[word + 1], words[word + 2]];
    switch (opcode) {
      case Opcode.Cst:
        return this.setConstant(i, j);
      case Opcode.GetN:
        this.parameter(Parameter.N).tee(Local.value);
        return this.writeChecked(i);
      case Opcode.Move:
        this.read(j);
        return this.write(i);
      case Opcode.Store:
        return this.store(i, j);
      case Opcode.Load:
        this.address(j).access(this.cell.load, this.cellsOffset);
        return this.write(i);
      case Opcode.Add:
        return this.add(restOfBlock > 0 && pointsByR0(words, word + WORDS_PER_INSTRUCTION));
      case Opcode.Input:
        return j === 0 ? this.input(i) : this.inputAt(i, j - 1);
      case Opcode.Output:
        return this.output(i, restOfBlock);
      case Opcode.Div:
      case Opcode.Mod:
        return this.divide(opcode);
      default:
        return this.bail();
    }
  }

  private offsetOf(register: number): number {
    return this.cellsOffset + register * 2 ** this.cell.shift;
  }

  private constant(value: number): WasmWriter {
    return this.cell === INTEGER_CELL ? this.wasm.i32(value) : this.wasm.f64(value);
  }

  private parameter(field: number): WasmWriter {
    const { parameters } = this.ram;
    return this.wasm.loadAt(this.cell.load, parameters.byteOffset + parameters.BYTES_PER_ELEMENT * field);
  }

  /** Code after an unconditional branch is not type-checked, so a bail can stand for a value. */
  private read(register: number): WasmWriter {
    if (register < this.inLocals) this.wasm.get(Local.registers + register);
    else if (register < this.cellCount) this.wasm.loadAt(this.cell.load, this.offsetOf(register));
    else this.bail();
    return this.wasm;
  }

  /** Pops a value that is known to be below the limit. */
  private write(register: number): void {
    if (register < this.inLocals) this.wasm.set(Local.registers + register);
    else if (register >= this.cellCount) this.bail();
    else this.wasm.set(Local.value).i32(0).get(Local.value).access(this.cell.store, this.offsetOf(register));
  }

  /** Pops a value that is also in the local `value`. */
  private writeChecked(register: number): void {
    this.wasm.get(Local.valueLimit).op(this.cell.atLeast);
    this.bailIf();
    this.wasm.get(Local.value);
    this.write(register);
  }

  private setConstant(register: number, value: number): void {
    if (value >= this.ram.valueLimit) return this.bail();
    this.constant(value);
    this.write(register);
  }

  /** No cell lies past the bound, so a sum that the next instruction uses as an address needs only that check. */
  private add(isAddress: boolean): void {
    this.read(0);
    this.read(1).op(this.cell.add).tee(Local.value);
    if (!isAddress) return this.writeChecked(0);
    this.checkAddress();
    this.addressCheckedFor = this.at + 1;
    this.wasm.get(Local.value);
    this.write(0);
  }

  /** For naturals below 2^53, the rounded quotient of two doubles has the same floor as the true one. */
  private divide(opcode: number): void {
    const isDiv = opcode === Opcode.Div;
    this.test(1, "zero");
    this.bailIf();
    this.read(0);
    if (this.cell === INTEGER_CELL) {
      this.read(1).op(isDiv ? Op.i32DivU : Op.i32RemU);
    } else {
      if (!isDiv) this.read(0);
      this.read(1).op(Op.f64Div).op(Op.f64Floor);
      if (!isDiv) this.read(1).op(Op.f64Mul).op(Op.f64Sub);
    }
    this.write(0);
  }

  /**
   * Pops an address into `index`, and bails unless it is that of a cell in memory.
   * One unsigned comparison finds both an address past the cells and one that lives in a local.
   */
  private checkAddress(): void {
    const { wasm, inLocals } = this;
    if (this.cell === DOUBLE_CELL) wasm.op(Op.saturating).op(I32_TRUNC_SAT_F64_U);
    wasm.tee(Local.index).i32(inLocals).op(Op.i32Sub);
    wasm.get(Local.cellsInMemory).op(Op.i32GeU);
    this.bailIf();
  }

  /** Pushes the byte offset, among the cells, of the one that a register points to. Its address is left in `index`. */
  private address(register: number): WasmWriter {
    if (this.addressCheckedFor !== this.at) {
      this.read(register);
      this.checkAddress();
    }
    return this.wasm.get(Local.index).i32(this.cell.shift).op(Op.i32Shl);
  }

  private store(pointer: number, source: number): void {
    const { wasm } = this;
    this.address(pointer);
    this.read(source).access(this.cell.store, this.cellsOffset);
    const stored = this.ram.profile?.stored.byteOffset;
    if (stored === undefined) return;
    wasm.get(Local.index).access(Op.i32Load8, stored).op(Op.i32Eqz).op(Op.if).op(Type.none);
    wasm.get(Local.index).i32(1).access(Op.i32Store8, stored);
    this.increment(Control.storedCells);
    wasm.op(Op.end);
  }

  private increment(field: number): void {
    const offset = this.ram.controlOffset(field);
    this.wasm.i32(0).loadAt(Op.i32Load, offset).i32(1).op(Op.i32Add).access(Op.i32Store, offset);
  }

  /** Pushes the byte offset of word `index` of the input or the output. */
  private wordOffset(): WasmWriter {
    return this.wasm.get(Local.index).i32(3).op(Op.i32Shl);
  }

  private input(register: number): void {
    this.wasm.loadAt(Op.i32Load, this.ram.controlOffset(Control.inputRead));
    this.takeInput(register);
    this.increment(Control.inputRead);
  }

  /** The position 0 becomes the largest unsigned index, and so is past the end too. */
  private inputAt(register: number, pointer: number): void {
    const { wasm } = this;
    this.read(pointer);
    if (this.cell === DOUBLE_CELL) wasm.op(Op.saturating).op(I32_TRUNC_SAT_F64_U);
    wasm.i32(1).op(Op.i32Sub);
    this.takeInput(register);
    const seen = this.ram.profile?.inputSeen.byteOffset;
    if (seen !== undefined) wasm.get(Local.index).i32(1).access(Op.i32Store8, seen);
  }

  /** Pops an index into the input, and leaves it in `index`. */
  private takeInput(register: number): void {
    const { wasm } = this;
    const { input, valueLimit } = this.ram;
    wasm.tee(Local.index);
    wasm.loadAt(Op.i32Load, this.ram.controlOffset(Control.inputLength)).op(Op.i32GeU);
    this.bailIf();
    this.wordOffset().access(Op.f64Load, input.byteOffset).f64(valueLimit).op(Op.f64Ge);
    this.bailIf();
    this.wordOffset().access(Op.f64Load, input.byteOffset);
    if (this.cell === INTEGER_CELL) wasm.op(Op.i32TruncF64S);
    this.write(register);
  }

  private output(register: number, restOfBlock: number): void {
    const { wasm } = this;
    const { output, profile, clock } = this.ram;
    wasm.loadAt(Op.i32Load, this.ram.controlOffset(Control.outputLength)).tee(Local.index);
    wasm.i32(output.length).op(Op.i32GeU);
    this.bailIf();
    this.wordOffset();
    this.read(register);
    if (this.cell === INTEGER_CELL) wasm.op(Op.f64ConvertI32S);
    wasm.access(Op.f64Store, output.byteOffset);
    this.increment(Control.outputLength);
    if (!profile) return;
    // In memory, the clock and the fuel are as they were when the function was entered.
    this.wordOffset().loadAt(Op.f64Load, clock.byteOffset).loadAt(Op.i32Load, this.ram.controlOffset(Control.fuel));
    wasm.get(Local.fuel).op(Op.i32Sub).i32(restOfBlock).op(Op.i32Sub).op(Op.f64ConvertI32S).op(Op.f64Add);
    wasm.access(Op.f64Store, profile.outputTimes.byteOffset);
  }
}
