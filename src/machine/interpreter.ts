/** The reference semantics: one instruction at a time, each reporting all that it did. */
import { type Code, endOf, Opcode, WORDS_PER_INSTRUCTION } from "./instructions.js";
import { Control, type Ram } from "./ram.js";
import { Trap } from "./traps.js";

export interface Read {
  readonly address: number;
  readonly value: number;
}

export interface Write extends Read {
  readonly before: number;
}

/** What one instruction did. It is enough to undo the instruction. */
export interface Effect {
  readonly index: number;
  opcode: number;
  /** In order. The cell that a `Load` fetches is the last. */
  readonly reads: Read[];
  wrote?: Write;
  output?: number;
}

export class Interpreter {
  /** The index of the next instruction. After `Halt`, the index of that `Halt`. */
  at: number;
  halted = false;
  private readonly end: number;
  /** Where the current instruction is recorded, if anyone has asked. */
  private effect?: Effect;

  constructor(
    readonly ram: Ram,
    readonly code: Code,
  ) {
    this.at = code.origin;
    this.end = endOf(code);
  }

  /** Whether it has executed `Halt` or reached the end of the code. */
  get done(): boolean {
    return this.halted || this.at === this.end;
  }

  /** Executes and counts one instruction, or throws a `Trap` and changes nothing. */
  advance(): void {
    const { ram, at } = this;
    const { origin, words } = this.code;
    if (this.halted || at < origin || at >= this.end) throw new RangeError(`There is nothing to execute at ${at}.`);
    const word = (at - origin) * WORDS_PER_INSTRUCTION;
    const opcode = words[word] | 0;
    this.at = this.execute(opcode, words[word + 1], words[word + 2], words[word + 3]) | 0;
    ram.clock[0]++;
    ram.opcodeCounts[opcode]++;
    if (this.effect) this.effect.opcode = opcode;
  }

  /** Advances, and reports what the instruction did. */
  step(): Effect {
    const effect: Effect = { index: this.at, opcode: -1, reads: [], wrote: undefined, output: undefined };
    this.effect = effect;
    try {
      this.advance();
    } finally {
      this.effect = undefined;
    }
    return effect;
  }

  /** Takes back the latest step that has not been taken back. A RAM's profile only goes forward. */
  undo({ index, opcode, reads, wrote }: Effect): void {
    const { ram } = this;
    if (wrote) ram.cells[wrote.address] = wrote.before;
    if (opcode === Opcode.Input && reads.length === 0) ram.control[Control.inputRead]--;
    if (opcode === Opcode.Output) ram.control[Control.outputLength]--;
    ram.clock[0]--;
    ram.opcodeCounts[opcode]--;
    this.at = index;
    this.halted = false;
  }

  /** Steps until done, or for `count` instructions. Returns whether it is done. */
  run(count = Infinity): boolean {
    for (let left = count; left > 0 && !this.done; left--) this.advance();
    return this.done;
  }

  /** Returns the index of the next instruction. */
  private execute(opcode: number, i: number, j: number, k: number): number {
    switch (opcode) {
      case Opcode.Cst:
        return this.write(i, j);
      case Opcode.Move:
        return this.write(i, this.read(j));
      case Opcode.Store:
        return this.store(this.read(i), this.read(j));
      case Opcode.Load:
        return this.write(i, this.read(this.read(j)));
      case Opcode.Jzero:
        return this.read(i) === 0 ? j : k;
      case Opcode.Add:
        return this.write(0, this.read(0) + this.read(1));
      case Opcode.GetN:
        return this.write(i, this.ram.N);
      case Opcode.Input:
        return j === 0 ? this.input(i) : this.inputAt(i, this.read(j - 1));
      case Opcode.Output:
        return this.output(this.read(i));
      case Opcode.Halt:
        this.halted = true;
        return this.at;
      case Opcode.Div:
        return this.write(0, Math.floor(this.read(0) / this.divisor()));
      case Opcode.Mod:
        return this.write(0, this.read(0) % this.divisor());
      default:
        throw new RangeError(`Instruction ${this.at} has the unknown opcode ${opcode}.`);
    }
  }

  private checkAddress(address: number): void {
    if (address < this.ram.cells.length) return;
    throw new Trap(address < this.ram.valueLimit ? "memory_limit" : "register_bound", this.at, address);
  }

  private read(address: number): number {
    this.checkAddress(address);
    const value = this.ram.cells[address];
    this.effect?.reads.push({ address, value });
    return value;
  }

  private write(address: number, value: number): number {
    const { cells, valueLimit } = this.ram;
    this.checkAddress(address);
    if (value >= valueLimit) throw new Trap("register_bound", this.at, value);
    if (this.effect) this.effect.wrote = { address, value, before: cells[address] };
    cells[address] = value;
    return this.at + 1;
  }

  private store(address: number, value: number): number {
    const next = this.write(address, value);
    this.ram.markStored(address);
    return next;
  }

  private divisor(): number {
    const value = this.read(1);
    if (value === 0) throw new Trap("division_by_zero", this.at);
    return value;
  }

  private input(register: number): number {
    const { control, input } = this.ram;
    if (control[Control.inputRead] === control[Control.inputLength]) throw new Trap("input_exhausted", this.at);
    const next = this.write(register, input[control[Control.inputRead]]);
    control[Control.inputRead]++;
    return next;
  }

  /** The input as an array, numbered from 1. */
  private inputAt(register: number, position: number): number {
    const { control, input, profile } = this.ram;
    if (position < 1 || position > control[Control.inputLength]) throw new Trap("input_exhausted", this.at, position);
    const next = this.write(register, input[position - 1]);
    if (profile) profile.inputSeen[position - 1] = 1;
    return next;
  }

  private output(value: number): number {
    const { control, output, profile, total } = this.ram;
    if (control[Control.outputLength] === output.length) throw new Trap("output_limit", this.at);
    const position = control[Control.outputLength]++;
    output[position] = value;
    if (this.effect) this.effect.output = value;
    if (profile) profile.outputTimes[position] = total + 1;
    return this.at + 1;
  }
}
