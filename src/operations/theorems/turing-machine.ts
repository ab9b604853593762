/** A one-tape Turing machine that runs in linear time is a cellular automaton: a cell holds a symbol, and maybe the head. */
import type { Operation } from "../operation.js";
import { automatonOperation } from "./automaton.js";

/** What to write, where to move, and the next state. Without the last two the machine halts. */
export type Transition = readonly [write: string, move?: "left" | "right" | "stay", next?: string];

/**
 * The operands are written over each other, lowest bit on the right: a cell's symbol has one bit of each, as in "01".
 * Zero has one bit. All other cells hold the blank "_", and the head starts on the lowest bits.
 *
 * The machine runs until it has no transition, and for `time` steps for each cell of the input at most. The result is
 * read from the head's first cell leftward, over twice the input's length: "1" is a one and any other symbol a zero.
 */
export interface TuringMachine extends Pick<Operation, "name" | "summary"> {
  /** Their names. One, x, by default. */
  readonly operands?: readonly string[];
  readonly start: string;
  readonly time: number;
  /** By state, then by the symbol under the head. */
  readonly transitions: Readonly<Record<string, Readonly<Record<string, Transition>>>>;
}

const BLANK = "_";
const MOVES: readonly unknown[] = ["left", "right", "stay", undefined];

interface Cell {
  readonly symbol: string;
  /** If the head is here and has a transition. */
  readonly head?: { readonly state: string; readonly transition: Transition };
}

export function turingMachineOperation({ start, transitions, ...about }: TuringMachine): Operation {
  const refuse = (fault: string): never => {
    throw new RangeError(`Turing machine ${about.name} ${fault}.`);
  };
  const heads = Object.entries(transitions).flatMap(([state, row]) =>
    Object.entries(row).map(([symbol, transition]) => ({ symbol, head: { state, transition } })),
  );
  const tracks = about.operands?.length ?? 1;
  const inputs = Array.from({ length: 2 ** tracks }, (_, bits) => bits.toString(2).padStart(tracks, "0"));
  const symbols = new Set([BLANK, ...inputs, ...heads.map(({ head }) => head.transition[0])]);
  if (!Object.hasOwn(transitions, start)) refuse(`has no transitions for its start state "${start}"`);
  for (const { symbol, head } of heads) {
    const [write, move, next] = head.transition;
    const where = `in state "${head.state}" on "${symbol}"`;
    if (!symbols.has(symbol))
      refuse(`has a transition ${where}, which is not a symbol of the input and is never written`);
    if (typeof write !== "string") refuse(`must write a string ${where}`);
    if (!MOVES.includes(move)) refuse(`moves "${move}" ${where}; it must be "left", "right" or "stay"`);
    if (next !== undefined && !Object.hasOwn(transitions, next)) refuse(`goes ${where} to the unknown state "${next}"`);
  }

  // A head without a transition has halted, and leaves the plain symbol.
  const cells: Cell[] = [...heads, ...[...symbols].map((symbol) => ({ symbol }))];
  const cellOf = (symbol: string, state?: string): number =>
    cells.findIndex((cell) => cell.symbol === symbol && (!cell.head || cell.head.state === state));
  const stateMoving = ({ head }: Cell, move: Transition[1]): string | undefined =>
    head?.transition[1] === move ? head?.transition[2] : undefined;

  return automatonOperation({
    ...about,
    anchored: true,
    states: cells.length,
    blank: cellOf(BLANK),
    encode: (...bits) => cellOf(bits.slice(0, tracks).join(""), bits[tracks] ? start : undefined),
    decode: (cell) => Number(cells[cell].symbol === "1"),
    rule(...states) {
      const [left, centre, right] = states.map((state) => cells[state]);
      const arriving = stateMoving(left, "right") ?? stateMoving(centre, "stay") ?? stateMoving(right, "left");
      return cellOf(centre.head?.transition[0] ?? centre.symbol, arriving);
    },
  });
}
