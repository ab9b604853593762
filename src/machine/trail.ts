/**
 * A program's variables by name. The compiler leaves notes between the instructions, and whoever steps through the run
 * reads them off the RAM in passing. A program is the same with them as without.
 */
import type { Ram } from "./ram.js";

export type Cells = Ram["cells"];

export interface Watched {
  readonly name: string;
  /** True if memory alone has its value. Any other is shown from the words that were last noted for it. */
  readonly isInPlace?: boolean;
  /** Undefined if there is nothing to show. */
  readonly show: (cells: Cells, words: readonly number[]) => string | undefined;
}

export type Note<Word> =
  /** From here on these are in scope, outermost first. */
  | { readonly scope: readonly Watched[] }
  /** The variable has these words now. Without them it is declared, and has no value yet. */
  | { readonly variable: Watched; readonly words?: readonly Word[] }
  /** A routine is called, or has returned. */
  | { readonly routine: "call" | "return" };

/** Where a word is. Undefined if the RAM does not have it there, since nothing reads it. */
export type Whereabouts = { readonly register: number } | { readonly constant: number } | undefined;

/**
 * A stretch of the program as it was before jumps were merged and dropped. Jumps write nothing, so a run can be followed
 * from stretch to stretch by counting its other instructions.
 */
export interface Stretch {
  readonly length: number;
  /** In order, each after so many of its instructions. */
  readonly notes: readonly { readonly after: number; readonly note: Note<Whereabouts> }[];
  /** Positions in the trail. Of two, the first is taken if the register `test` is 0. */
  readonly next: readonly number[];
  readonly test: number;
}

/** The run starts in the first. */
export type Trail = readonly Stretch[];

const MOST_ITEMS = 32;

/** The first items of a list. */
export function showItems(length: number, item: (index: number) => string): string {
  const items = Array.from({ length: Math.min(length, MOST_ITEMS) }, (_, index) => item(index));
  return [...items, ...(length > MOST_ITEMS ? ["…"] : [])].join(", ");
}

/** How many cells of an array that keeps no length are searched for its last item. */
const MOST_SEARCHED = 2 ** 14;

export function lengthInUse(room: number, isUsed: (index: number) => boolean): number {
  let length = Math.min(room, MOST_SEARCHED);
  while (length > 0 && !isUsed(length - 1)) length--;
  return length;
}
