import { type Code, lengthOf, Opcode, WORDS_PER_INSTRUCTION } from "./instructions.js";

/**
 * The most instructions that any run of `code` can execute, whatever N, the memory and the input are.
 * Throws if a jump, reachable or not, goes backward or leaves the code: there is no certificate then.
 */
export function longestPath(code: Code): number {
  const { origin, words } = code;
  const length = lengthOf(code);
  const longestFrom = new Uint32Array(length + 1);
  const afterJump = (offset: number, target: number): number => {
    const jump = `The jump at instruction ${origin + offset}`;
    if (target <= origin + offset) throw new RangeError(`${jump} goes backward, to ${target}.`);
    if (target > origin + length) throw new RangeError(`${jump} leaves the code, for ${target}.`);
    return longestFrom[target - origin];
  };
  for (let offset = length - 1; offset >= 0; offset--) {
    const word = offset * WORDS_PER_INSTRUCTION;
    let rest = words[word] === Opcode.Halt ? 0 : longestFrom[offset + 1];
    if (words[word] === Opcode.Jzero) {
      rest = Math.max(afterJump(offset, words[word + 2]), afterJump(offset, words[word + 3]));
    }
    longestFrom[offset] = 1 + rest;
  }
  return longestFrom[0];
}
