/**
 * The short way from plain decimal operands to an answer's JSON, which most queries take. The procedure runs on the
 * RAM every time; what is saved is the objects in between.
 *
 * Each way in writes the answer if the operands are plain and in range and the result is a number. Otherwise it writes
 * nothing and returns false: the general way also knows what to say.
 */
import type { Given } from "../../api/operands.js";
import type { Procedure } from "../../machine/image.js";
import { OPCODE_NAMES } from "../../machine/instructions.js";
import type { Machine } from "../../machine/machine.js";
import { Control } from "../../machine/ram.js";
import { type ByteWriter, Literal } from "./byte-writer.js";
import { Decimal } from "./decimal.js";
import type { PlainBatch } from "./plain-batch.js";

const BEFORE_RESULT = new Literal('"},"status":"ok","result":"');
const BEFORE_TOTAL = new Literal('","instructions":{"total":');
const BEFORE_COUNT = OPCODE_NAMES.map((name) => new Literal(`"${name}":`));
const BEFORE_LATER_COUNT = OPCODE_NAMES.map((name) => new Literal(`,"${name}":`));

export class QuickQuery {
  private readonly decimal: Decimal;
  /** The text before each operand, and that before and after the counts by opcode. */
  private readonly leads: readonly Literal[];
  private readonly beforeCounts: Literal;
  private readonly afterCounts: Literal;

  constructor(
    private readonly machine: Machine,
    private readonly procedure: Procedure,
    private readonly operandLength: number,
  ) {
    const { N, image } = machine;
    this.decimal = new Decimal(N);
    const start = `{"op":"${procedure.name}","operands":{`;
    this.leads = procedure.operands.map((name, position) => new Literal(`${position === 0 ? start : '",'}"${name}":"`));
    this.beforeCounts = new Literal(`,"bound":${procedure.bound},"byOpcode":{`);
    this.afterCounts = new Literal(`}},"machine":{"N":${N},"d":${image.d}}}`);
  }

  writeGiven(given: Given, out: ByteWriter): boolean {
    const before = out.length;
    if (this.takeGiven(given, out) && this.conclude(out)) return true;
    out.length = before;
    return false;
  }

  /** Answers a query of a batch. */
  writeScanned(batch: PlainBatch, query: number, out: ByteWriter): boolean {
    const before = out.length;
    if (this.takeScanned(batch, query, out) && this.conclude(out)) return true;
    out.length = before;
    return false;
  }

  private takeGiven(given: Given, out: ByteWriter): boolean {
    const names = this.procedure.operands;
    if (Object.keys(given).length !== names.length) return false;
    for (let position = 0; position < names.length; position++) {
      const typed = given[names[position]];
      const text = Number.isSafeInteger(typed) ? String(typed) : typed;
      if (typeof text !== "string" || text.length > this.operandLength) return false;
      const start = this.lead(position, out);
      out.ascii(text);
      if (!this.take(position, out, start)) return false;
    }
    return true;
  }

  private takeScanned(batch: PlainBatch, query: number, out: ByteWriter): boolean {
    if (batch.operandCount(query) !== this.leads.length) return false;
    for (let position = 0; position < this.leads.length; position++) {
      const start = this.lead(position, out);
      batch.copyOperand(query, position, out);
      if (out.length - start > this.operandLength || !this.take(position, out, start)) return false;
    }
    return true;
  }

  /** Writes what comes before an operand, and returns where that goes. */
  private lead(position: number, out: ByteWriter): number {
    out.literal(this.leads[position]);
    return out.length;
  }

  /** Puts the operand that was written from `start` on into the RAM's input. */
  private take(position: number, out: ByteWriter, start: number): boolean {
    const { ram, image } = this.machine;
    return this.decimal.parse(out.bytes, start, out.length, ram.input, position * image.d, (position + 1) * image.d);
  }

  /** Runs the procedure, and writes the rest of the answer if the result is a number. */
  private conclude(out: ByteWriter): boolean {
    const { output, control } = this.machine.ram;
    const total = this.machine.runOnDigits(this.procedure);
    if (output[0] !== 0) return false;
    out.literal(BEFORE_RESULT);
    this.decimal.print(output, 1, control[Control.outputLength], out);
    this.writeCounts(total, out);
    return true;
  }

  private writeCounts(total: number, out: ByteWriter): void {
    const { opcodeCounts } = this.machine.ram;
    out.literal(BEFORE_TOTAL);
    out.natural(total);
    out.literal(this.beforeCounts);
    for (let opcode = 0, leads = BEFORE_COUNT; opcode < OPCODE_NAMES.length; opcode++) {
      if (opcodeCounts[opcode] === 0) continue;
      out.literal(leads[opcode]);
      out.natural(opcodeCounts[opcode]);
      leads = BEFORE_LATER_COUNT;
    }
    out.literal(this.afterCounts);
  }
}
