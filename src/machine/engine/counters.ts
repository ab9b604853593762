/** The counts by opcode of a specialised procedure. They travel as bit fields of a local or two, until it ends. */
import { type Code, lengthOf } from "../instructions.js";
import type { Ram } from "../ram.js";
import { countOpcodes } from "./plan.js";
import { Op, Type, type WasmWriter } from "./wasm.js";

/** What is added to a local must be a safe integer. */
const BITS_PER_LOCAL = 53;

interface Field {
  readonly local: number;
  readonly shift: number;
  readonly bits: number;
}

export class Counters {
  /** By opcode. No instruction runs twice, so a field needs to hold only the number of them in the code. */
  private readonly fields: Field[];
  private readonly count: number;

  constructor(
    private readonly wasm: WasmWriter,
    private readonly code: Code,
    newLocal: (type: number) => number,
  ) {
    let [local, used] = [newLocal(Type.i64), 0];
    this.fields = countOpcodes(code, 0, lengthOf(code)).map((most) => {
      const bits = 32 - Math.clz32(most);
      if (used + bits > BITS_PER_LOCAL) [local, used] = [newLocal(Type.i64), 0];
      used += bits;
      return { local, shift: used - bits, bits };
    });
    this.count = newLocal(Type.i32);
  }

  /** Counts the instructions at positions `start` to `end`. */
  add(start: number, end: number): void {
    const amounts = new Map<number, number>();
    countOpcodes(this.code, start, end).forEach((count, opcode) => {
      const { local, shift } = this.fields[opcode];
      if (count > 0) amounts.set(local, (amounts.get(local) ?? 0) + count * 2 ** shift);
    });
    for (const [local, amount] of amounts) this.wasm.get(local).i64(amount).op(Op.i64Add).set(local);
  }

  /** Writes the RAM's counts and clock, and pushes the total. */
  report({ opcodeCounts, clock }: Ram): void {
    const { wasm, count } = this;
    wasm.i32(0);
    this.fields.forEach(({ local, shift, bits }, opcode) => {
      const mask = 2 ** bits - 1;
      wasm.i32(0).get(local).i64(shift).op(Op.i64ShrU).op(Op.i32WrapI64).i32(mask).op(Op.i32And).tee(count);
      wasm.access(Op.i32Store, opcodeCounts.byteOffset + 4 * opcode);
      wasm.get(count).op(Op.i32Add);
    });
    wasm.tee(count).i32(0).get(count).op(Op.f64ConvertI32S).access(Op.f64Store, clock.byteOffset);
  }
}
