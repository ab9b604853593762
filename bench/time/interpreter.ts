/**
 * The engine's rival: a tight interpreter for RAM(+) on Int32Array. Like the engine it works on a `Ram`, checks the
 * register bound and every computed address, and counts by opcode.
 */
import { type Code, Opcode, WORDS_PER_INSTRUCTION } from "#src/machine/instructions.js";
import { Control, type Ram } from "#src/machine/ram.js";

/** Jump targets become positions in the array, and a Halt past the end spares a test at each step. */
function decode({ origin, words }: Code): Int32Array {
  const code = new Int32Array(words.length + WORDS_PER_INSTRUCTION);
  code.set(words);
  code[words.length] = Opcode.Halt;
  for (let at = 0; at < words.length; at += WORDS_PER_INSTRUCTION) {
    if (code[at] !== Opcode.Jzero) continue;
    for (const target of [at + 2, at + 3]) code[target] = (code[target] - origin) * WORDS_PER_INSTRUCTION;
  }
  return code;
}

/** The cases are literals, in the order of `Opcode`, because only those make V8 build a jump table. */
function execute(code: Int32Array, cells: Int32Array, ram: Ram): void {
  const { input, output, control, opcodeCounts: counts } = ram;
  const [limit, cellCount] = [ram.valueLimit | 0, cells.length | 0];
  // The most frequent opcodes are counted in locals.
  let [moves, loads, adds] = [0, 0, 0];
  let value: number;
  for (let at = 0; ; at = (at + 4) | 0) {
    switch (code[at]) {
      case 0:
        if ((cells[code[at + 1]] = code[at + 2]) >= limit) break;
        counts[0]++;
        continue;
      case 1:
        cells[code[at + 1]] = cells[code[at + 2]];
        moves = (moves + 1) | 0;
        continue;
      case 2:
        if ((value = cells[code[at + 1]]) >= cellCount) break;
        cells[value] = cells[code[at + 2]];
        counts[2]++;
        continue;
      case 3:
        if ((value = cells[code[at + 2]]) >= cellCount) break;
        cells[code[at + 1]] = cells[value];
        loads = (loads + 1) | 0;
        continue;
      case 4:
        at = ((cells[code[at + 1]] === 0 ? code[at + 2] : code[at + 3]) - 4) | 0;
        counts[4]++;
        continue;
      case 5:
        if ((cells[0] = (cells[0] + cells[1]) | 0) >= limit) break;
        adds = (adds + 1) | 0;
        continue;
      case 6:
        cells[code[at + 1]] = ram.N;
        counts[6]++;
        continue;
      case 7:
        if (control[Control.inputRead] === control[Control.inputLength]) break;
        if ((cells[code[at + 1]] = input[control[Control.inputRead]++]) >= limit) break;
        counts[7]++;
        continue;
      case 8:
        if (control[Control.outputLength] === output.length) break;
        output[control[Control.outputLength]++] = cells[code[at + 1]];
        counts[8]++;
        continue;
      case 9:
        counts[1] += moves;
        counts[3] += loads;
        counts[5] += adds;
        if (at + 4 < code.length) counts[9]++;
        return;
    }
    throw new RangeError(`The instruction at position ${at / 4} trapped.`);
  }
}

/** A function that runs `section` on `ram`, adding to its `opcodeCounts`. */
export function tightInterpreter(ram: Ram, section: Code): () => void {
  if (ram.valueLimit > 2 ** 30) throw new RangeError("The sum of two registers must fit an Int32Array.");
  const code = decode(section);
  const cells = new Int32Array(ram.cells.buffer, ram.cells.byteOffset, ram.cells.length);
  return () => execute(code, cells, ram);
}

export const countedBy = (ram: Ram): number => ram.opcodeCounts.reduce((sum, count) => sum + count);
