/** What a one-dimensional cellular automaton computes in linear time is in CstPP. */
import type { Builder, Word } from "../../compiler/index.js";
import { bitLength, bitsOfDigits, shiftRight } from "../digits/binary.js";
import { resize } from "../digits/vector.js";
import { digitsIn, natural, wider } from "../numbers/natural.js";
import { type Operation, UNARY } from "../operation.js";
import { minimum, monus, requireLengthsFit } from "../tables/small-words.js";
import { automatonTables } from "./automaton-tables.js";

/**
 * The bits of x stand on an endless line of blanks, high bit on the left. After `time * length(x)` steps,
 * the result is read from x's cells and length(x) more on each side.
 */
export interface Automaton extends Pick<Operation, "name" | "summary"> {
  /** Their names. Several are written over each other, lowest bits in one cell, and the longest gives the length. */
  readonly operands?: readonly string[];
  /**
   * Ties the line to the operands' lowest cell. `encode` gets one more bit, which is 1 there only. Zero is one bit
   * long, and the result is read from that cell leftward, over twice the length.
   */
  readonly anchored?: boolean;
  /** States are 0 to states - 1. */
  readonly states: number;
  readonly blank: number;
  readonly time: number;
  readonly rule: (left: number, centre: number, right: number) => number;
  /** The state that a cell starts in, from its bit of each operand. */
  readonly encode: (...bits: number[]) => number;
  /** The bit that a final state is read as. */
  readonly decode: (state: number) => number;
}

/** Makes the functions refuse a value outside their range, which would index past a table. */
function checked(automaton: Automaton): Automaton {
  const { name, states, blank, time, rule, encode, decode } = automaton;
  const below = (limit: number, what: string, value: number): number => {
    if (Number.isInteger(value) && value >= 0 && value < limit) return value;
    throw new RangeError(`The ${what} of automaton ${name} is ${value}; it must be a natural number below ${limit}.`);
  };
  below(Infinity, "time", time);
  below(states, "blank", blank);
  if (automaton.operands?.length === 0) throw new RangeError(`Automaton ${name} must have an operand.`);
  return {
    ...automaton,
    rule: (left, centre, right) => below(states, "next state", rule(left, centre, right)),
    encode: (...bits) => below(states, "encoded bit", encode(...bits)),
    decode: (state) => below(2, "decoded state", decode(state)),
  };
}

/** Cuts `total` into `count` parts of at most `size`, the full ones first. */
function portions(code: Builder, total: Word, size: Word, count: number): Word[] {
  let rest = total;
  return Array.from({ length: count }, () => {
    const portion = minimum(code, rest, size);
    rest = monus(code, rest, size);
    return portion;
  });
}

export function automatonOperation(automaton: Automaton): Operation {
  const { name, summary, time, operands = UNARY, anchored = false } = automaton;
  const { blocks, start, run, finish } = automatonTables(checked(automaton), operands.length + Number(anchored));
  return {
    name,
    operands,
    summary,
    apply(code, values) {
      const width = values.map((x) => x.width).reduce(wider);
      const leastBase = requireLengthsFit(code, Math.max(width.b + 1, Math.ceil((time * width.b) / 2)));
      const radix = blocks.radix(Math.ceil(Math.log2(leastBase)));
      const tracks = [...values.map((x) => digitsIn(code, x, radix)), ...(anchored ? [[1]] : [])];
      const count = Math.max(...tracks.map((track) => track.length));
      const cells = blocks.cells.word(code);
      const length = code.step("find the highest bit", () =>
        tracks.map((track) => bitLength(code, radix, track)).reduce((a, b) => code.add(a, monus(code, b, a))),
      );

      // Blocks by position, which rises to the left. All others equal `background`.
      let background = start.get(code, 0);
      let line = code.step("lay out the line", () => {
        const rows = portions(code, length, cells, count).map((used) => blocks.rowStart(code, "stateBlocks", used));
        const inputAt = (at: number): Word =>
          blocks.interleave(
            code,
            tracks.map((track) => track[at] ?? 0),
          );
        return new Map(rows.map((row, at) => [at, start.get(code, code.add(row, inputAt(at)))]));
      });
      const blockAt = (position: number): Word => line.get(position) ?? background;

      const rounds = code.step("share out the steps", () =>
        portions(code, code.times(length, time), cells, time * count),
      );
      rounds.forEach((steps, round) =>
        code.step(`round ${round + 1}`, () => {
          const row = run.address(code, blocks.rowStart(code, "windows", steps));
          // Only blocks that the input has reached, and that can still reach the output, are run.
          const reach = Math.min(round + 1, count + rounds.length - round - 1);
          const positions = Array.from({ length: count + 2 * reach }, (_, at) => at - reach);
          const windows = [
            ...positions.map((at) => [blockAt(at + 1), blockAt(at), blockAt(at - 1)]),
            [background, background, background],
          ];
          const lefts = windows.map(([left]) => blocks.asLeft(code, left));
          const centres = windows.map(([, centre]) => blocks.asCentre(code, centre));
          const next = windows.map(([, , right], at) => code.read(code.add(lefts[at], centres[at], right, row)));
          background = next[positions.length];
          line = new Map(positions.map((position, at) => [position, next[at]]));
        }),
      );

      const digits = code.step("read the result", () => {
        const right = anchored ? 0 : count;
        const used = [...resize([], right).fill(cells), ...portions(code, code.times(length, 2), cells, 2 * count)];
        const read = used.map((cells, at) =>
          finish.get(code, code.add(blocks.rowStart(code, "stateBlocks", cells), blockAt(at - right))),
        );
        return anchored ? read : shiftRight(code, radix, read, monus(code, bitsOfDigits(code, radix, count), length));
      });
      // The result is below 2^(3 length) <= (2x)^3, for the longest operand x.
      return natural(radix, digits, { n: 3 * width.n + 3, b: 3 * width.b + 2 });
    },
  };
}
