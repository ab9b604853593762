/**
 * The short way from plain decimal operands to an answer's JSON, which most queries take. The procedure runs on the
 * RAM every time; what is saved is the objects in between, and writing out the same counts again.
 */
import type { Computer } from "../machine/computer.js";
import { Radix } from "../machine/digits.js";
import type { Procedure } from "../machine/image.js";
import { nameCounts, OPCODE_NAMES } from "../machine/instructions.js";
import { Control } from "../machine/ram.js";
import type { Given } from "./operands.js";

/** A number as it would be printed. */
const PLAIN = /^(?:0|[1-9]\d*)$/;

export class QuickQuery {
  private readonly radix: Radix;
  private readonly longest: number;
  /** The text before each operand. */
  private readonly leads: readonly string[];
  /** The text after the result, and the counts that it was written for. */
  private tail = "";
  private readonly tailCounts = new Uint32Array(OPCODE_NAMES.length);

  constructor(
    private readonly computer: Computer,
    readonly procedure: Procedure,
    operandLength: number,
  ) {
    this.radix = new Radix(computer.N);
    this.longest = Math.min(operandLength, String(computer.operandLimit).length);
    const start = `{"op":"${procedure.name}","operands":{`;
    this.leads = procedure.operands.map((name, position) => [position === 0 ? start : '",', `"${name}":"`].join(""));
  }

  /**
   * Undefined unless `given` holds just the operands, plain and in range, beside `others` more keys, and the result is
   * a number. Every other case is left to the general way, which also knows what to say.
   */
  answer(given: Given, others: number): string | undefined {
    const { computer, procedure, radix } = this;
    const { ram, image } = computer;
    const names = procedure.operands;
    if (Object.keys(given).length !== names.length + others) return undefined;
    let json = "";
    for (let position = 0; position < names.length; position++) {
      const typed = given[names[position]];
      const text = Number.isSafeInteger(typed) ? String(typed) : typed;
      if (typeof text !== "string" || text.length > this.longest || !PLAIN.test(text)) return undefined;
      const value = BigInt(text);
      if (value >= computer.operandLimit) return undefined;
      radix.write(value, ram.input, position * image.d, (position + 1) * image.d);
      json += this.leads[position] + text;
    }
    computer.runOnDigits(procedure);
    if (ram.output[0] !== 0) return undefined;
    const result = radix.read(ram.output, 1, ram.control[Control.outputLength]);
    return `${json}"},"status":"ok","result":"${result}${this.currentTail()}`;
  }

  private currentTail(): string {
    const { ram, N, image } = this.computer;
    const counts = ram.opcodeCounts;
    let opcode = 0;
    while (opcode < OPCODE_NAMES.length && counts[opcode] === this.tailCounts[opcode]) opcode++;
    if (opcode === OPCODE_NAMES.length) return this.tail;
    this.tailCounts.set(counts);
    const instructions = JSON.stringify({
      total: ram.total,
      bound: this.procedure.bound,
      byOpcode: nameCounts(counts),
    });
    // Unlike +, join gives a flat string, which is quick to copy into every answer.
    return (this.tail = ['","instructions":', instructions, `,"machine":{"N":${N},"d":${image.d}}}`].join(""));
  }
}
