/**
 * The short way from plain decimal operands to an answer's JSON, which most queries take. The procedure runs on the
 * RAM every time; what is saved is the objects in between, and writing out the same counts again.
 */
import type { Computer } from "../machine/computer.js";
import type { Procedure } from "../machine/image.js";
import { OPCODE_NAMES } from "../machine/instructions.js";
import { Control } from "../machine/ram.js";
import { ByteWriter } from "./byte-writer.js";
import { Decimal } from "./decimal.js";
import type { Given } from "./operands.js";

const BEFORE_RESULT = Buffer.from('"},"status":"ok","result":"');
const BEFORE_TOTAL = Buffer.from('","instructions":{"total":');
const BEFORE_COUNT = OPCODE_NAMES.map((name) => `"${name}":`);

export class QuickQuery {
  private readonly decimal: Decimal;
  /** The text before each operand, and that before and after the counts by opcode. */
  private readonly leads: readonly Buffer[];
  private readonly beforeCounts: Buffer;
  private readonly afterCounts: Buffer;
  /** The first answer's counts and its text after the result. Many operations have the same counts every time. */
  private first?: { readonly counts: Uint32Array; readonly tail: Uint8Array };

  constructor(
    private readonly computer: Computer,
    readonly procedure: Procedure,
    private readonly operandLength: number,
  ) {
    const { N, image } = computer;
    this.decimal = new Decimal(N);
    const start = `{"op":"${procedure.name}","operands":{`;
    this.leads = procedure.operands.map((name, position) => Buffer.from(`${position === 0 ? start : '",'}"${name}":"`));
    this.beforeCounts = Buffer.from(`,"bound":${procedure.bound},"byOpcode":{`);
    this.afterCounts = Buffer.from(`}},"machine":{"N":${N},"d":${image.d}}}`);
  }

  /**
   * Writes the answer if `given` holds just the operands, plain and in range, beside `others` more keys, and the result
   * is a number. Otherwise it writes nothing and returns false: the general way also knows what to say.
   */
  write(given: Given, others: number, out: ByteWriter): boolean {
    const { computer, procedure } = this;
    const { output, control } = computer.ram;
    const before = out.length;
    if (Object.keys(given).length === procedure.operands.length + others && this.takeOperands(given, out)) {
      computer.runOnDigits(procedure);
      if (output[0] === 0) {
        out.bytes(BEFORE_RESULT);
        this.decimal.print(output, 1, control[Control.outputLength], out);
        this.writeTail(out);
        return true;
      }
    }
    out.length = before;
    return false;
  }

  /** Puts them into the RAM's input, and repeats them in the answer. */
  private takeOperands(given: Given, out: ByteWriter): boolean {
    const { ram, image } = this.computer;
    const names = this.procedure.operands;
    for (let position = 0; position < names.length; position++) {
      const typed = given[names[position]];
      const text = Number.isSafeInteger(typed) ? String(typed) : typed;
      if (typeof text !== "string" || text.length > this.operandLength) return false;
      if (!this.decimal.parse(text, ram.input, position * image.d, (position + 1) * image.d)) return false;
      out.bytes(this.leads[position]);
      out.ascii(text);
    }
    return true;
  }

  private writeTail(out: ByteWriter): void {
    const counts = this.computer.ram.opcodeCounts;
    const first = (this.first ??= { counts: counts.slice(), tail: this.writeCounts(new ByteWriter()).view });
    let same = 0;
    while (same < OPCODE_NAMES.length && counts[same] === first.counts[same]) same++;
    if (same === OPCODE_NAMES.length) out.bytes(first.tail);
    else this.writeCounts(out);
  }

  private writeCounts(out: ByteWriter): ByteWriter {
    const { total, opcodeCounts } = this.computer.ram;
    out.bytes(BEFORE_TOTAL);
    out.natural(total);
    out.bytes(this.beforeCounts);
    const start = out.length;
    for (let opcode = 0; opcode < OPCODE_NAMES.length; opcode++) {
      if (opcodeCounts[opcode] === 0) continue;
      if (out.length > start) out.ascii(",");
      out.ascii(BEFORE_COUNT[opcode]);
      out.natural(opcodeCounts[opcode]);
    }
    out.bytes(this.afterCounts);
    return out;
  }
}
