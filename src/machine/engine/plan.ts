/**
 * Cuts a code into blocks, groups those into regions, and those into chunks. Positions are offsets in the code.
 *
 * - A block is entered at its first instruction only and left after its last, so it is counted at once.
 * - A region is an innermost loop that is entered at its head only, or else a single block. The engine can start at
 *   the head of any region, and from elsewhere at most a region's length of instructions leads to one.
 * - A chunk is one WebAssembly function.
 */
import { type Code, lengthOf, Opcode, OPCODE_NAMES, WORDS_PER_INSTRUCTION } from "../instructions.js";

/** The optimising compiler's time grows faster than a function's size, and each call from the host costs a little. */
export const CHUNK_LENGTH = 1024;

export interface Plan {
  /** 1 where a block starts, and at the end of the code. */
  readonly startsBlock: Uint8Array;
  /** 1 where a region that is a loop starts. */
  readonly startsLoop: Uint8Array;
  /** Where a region starts, `chunk * CHUNK_LENGTH` plus the region's number in that chunk. Elsewhere -1. */
  readonly entries: Int32Array;
  /** Where each chunk starts, and then the end of the code. */
  readonly chunkStarts: readonly number[];
}

/** For each position, the first and the last jump to it. */
interface Jumps {
  readonly first: Int32Array;
  readonly last: Int32Array;
}

const NO_JUMP = -1;

function findBlocks(code: Code): { startsBlock: Uint8Array; jumps: Jumps } {
  const { origin, words } = code;
  const length = lengthOf(code);
  const startsBlock = new Uint8Array(length + 1);
  const jumps = { first: new Int32Array(length + 1).fill(NO_JUMP), last: new Int32Array(length + 1).fill(NO_JUMP) };
  for (let at = 0; at < length; at++) {
    const word = at * WORDS_PER_INSTRUCTION;
    if (words[word] === Opcode.Jzero || words[word] === Opcode.Halt) startsBlock[at + 1] = 1;
    if (words[word] !== Opcode.Jzero) continue;
    for (let argument = 2; argument <= 3; argument++) {
      const target = words[word + argument] - origin;
      if (target < 0 || target > length)
        throw new RangeError(`The jump at instruction ${origin + at} leaves the code.`);
      startsBlock[target] = 1;
      if (jumps.first[target] === NO_JUMP) jumps.first[target] = at;
      jumps.last[target] = at;
    }
  }
  startsBlock[length] = 1;
  return { startsBlock, jumps };
}

/** Whether `head` starts a loop that fits a chunk, in which only forward jumps from within reach the other places. */
function isSimpleLoop({ first, last }: Jumps, head: number): boolean {
  if (last[head] < head || last[head] - head >= CHUNK_LENGTH) return false;
  for (let at = head + 1; at <= last[head]; at++) {
    if (last[at] !== NO_JUMP && (first[at] < head || last[at] >= at)) return false;
  }
  return true;
}

/** The position after the block that holds `at`. */
export function blockEnd(startsBlock: Uint8Array, at: number, furthest = Infinity): number {
  let end = at + 1;
  while (end < furthest && startsBlock[end] === 0) end++;
  return end;
}

/** How many of the instructions at positions `start` to `end` have each opcode. */
export function countOpcodes({ words }: Code, start: number, end: number): number[] {
  const counts = Array<number>(OPCODE_NAMES.length).fill(0);
  for (let at = start; at < end; at++) counts[words[at * WORDS_PER_INSTRUCTION]]++;
  return counts;
}

export function planCode(code: Code): Plan {
  const length = lengthOf(code);
  const { startsBlock, jumps } = findBlocks(code);
  const startsLoop = new Uint8Array(length);
  const entries = new Int32Array(length).fill(-1);
  const chunkStarts = length > 0 ? [0] : [];
  for (let start = 0, region = 0, end; start < length; start = end) {
    const isLoop = isSimpleLoop(jumps, start);
    end = isLoop ? jumps.last[start] + 1 : blockEnd(startsBlock, start, start + CHUNK_LENGTH);
    if (end - chunkStarts[chunkStarts.length - 1] > CHUNK_LENGTH) {
      chunkStarts.push(start);
      region = 0;
    }
    startsBlock[start] = 1;
    startsLoop[start] = Number(isLoop);
    entries[start] = (chunkStarts.length - 1) * CHUNK_LENGTH + region++;
  }
  return { startsBlock, startsLoop, entries, chunkStarts: [...chunkStarts, length] };
}
