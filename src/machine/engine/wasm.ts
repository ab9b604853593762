/**
 * The few WebAssembly instructions that the engine emits.
 * They are encoded directly because code is translated while a query waits: wabt needs over ten times as long to turn
 * a chunk's text into bytes as the whole translation takes this way, and would add megabytes to the explorer.
 */

export const Op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  drop: 0x1a,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  i32Load: 0x28,
  i64Load: 0x29,
  f64Load: 0x2b,
  i32Load8: 0x2d,
  i32Store: 0x36,
  i64Store: 0x37,
  f64Store: 0x39,
  i32Store8: 0x3a,
  i32Const: 0x41,
  i64Const: 0x42,
  f64Const: 0x44,
  i32Eqz: 0x45,
  i32Eq: 0x46,
  i32Ne: 0x47,
  i32LtS: 0x48,
  i32GeU: 0x4f,
  f64Eq: 0x61,
  f64Ne: 0x62,
  f64Ge: 0x66,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32DivU: 0x6e,
  i32RemU: 0x70,
  i32And: 0x71,
  i32Shl: 0x74,
  i64Add: 0x7c,
  i64ShrU: 0x88,
  f64Floor: 0x9c,
  f64Add: 0xa0,
  f64Sub: 0xa1,
  f64Mul: 0xa2,
  f64Div: 0xa3,
  i32WrapI64: 0xa7,
  i32TruncF64S: 0xaa,
  f64ConvertI32S: 0xb7,
  i64ReinterpretF64: 0xbd,
  /** Followed by the number of a saturating conversion. */
  saturating: 0xfc,
} as const;

export const I32_TRUNC_SAT_F64_U = 3;

export const Type = { none: 0x40, i32: 0x7f, i64: 0x7e, f64: 0x7c } as const;

const doubleBytes = new DataView(new ArrayBuffer(8));

/** Appends instructions. Every method returns the writer, so that a chain reads in the order of the stack machine. */
export class WasmWriter {
  private buffer = new Uint8Array(1024);
  private length = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  op(byte: number): this {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = byte;
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    if (this.length + bytes.length > this.buffer.length) this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Unsigned LEB128, below 2^32. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.op((rest & 0x7f) | 0x80);
    return this.op(rest);
  }

  /** Signed LEB128 of a safe integer. */
  signed(value: number): this {
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest = Math.floor(rest / 0x80)) this.op((rest & 0x7f) | 0x80);
    return this.op(rest & 0x7f);
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).append(bytes);
  }

  i32(value: number): this {
    return this.op(Op.i32Const).signed(value | 0);
  }

  i64(value: number): this {
    return this.op(Op.i64Const).signed(value);
  }

  f64(value: number): this {
    doubleBytes.setFloat64(0, value, true);
    this.op(Op.f64Const);
    for (let k = 0; k < 8; k++) this.op(doubleBytes.getUint8(k));
    return this;
  }

  get(local: number): this {
    return this.op(Op.localGet).unsigned(local);
  }

  set(local: number): this {
    return this.op(Op.localSet).unsigned(local);
  }

  tee(local: number): this {
    return this.op(Op.localTee).unsigned(local);
  }

  /** A load or a store, `offset` bytes past the address on the stack. */
  access(op: number, offset: number): this {
    return this.op(op).op(0).unsigned(offset);
  }

  /** Pushes the word at a fixed place. */
  loadAt(op: number, offset: number): this {
    return this.i32(0).access(op, offset);
  }

  private grow(extra: number): void {
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
