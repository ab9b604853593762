import type { Operation } from "../operation.js";
import { automatonOperation } from "../theorems/automaton.js";

/** Wolfram's numbering: bit 4 * left + 2 * centre + right of the number is the next state. */
const elementary = (number: number): Operation =>
  automatonOperation({
    name: `rule${number}`,
    summary: `The line of x's bits after length(x) steps of the elementary automaton ${number}`,
    states: 2,
    blank: 0,
    time: 1,
    rule: (left, centre, right) => (number >> (4 * left + 2 * centre + right)) & 1,
    encode: (bit) => bit,
    decode: (state) => state,
  });

export const rule30 = elementary(30);
export const rule110 = elementary(110);
