/** What the compiler knows of a value: the set of kinds that it may be of, one bit for each. */
import type { Word } from "../../../compiler/index.js";

export type Type = bigint;

/** The numbers, in ascending order. An integer is small if -M <= it < M, and wide otherwise. See `layout.ts`. */
export const MINUS_INFINITY = 1n << 0n;
export const WIDE_NEGATIVE = 1n << 1n;
export const NEGATIVE = 1n << 2n;
export const ZERO = 1n << 3n;
export const POSITIVE = 1n << 4n;
/** M - 1. A counter that is below some small number is not this, so adding 1 to it needs no check. */
export const TOP = 1n << 5n;
export const WIDE_POSITIVE = 1n << 6n;
export const INFINITY = 1n << 7n;

export const UNDEFINED = 1n << 8n;
export const NULL = 1n << 9n;
export const FALSE = 1n << 10n;
export const TRUE = 1n << 11n;
/** The word 0, which is no value: a hole, an absent field, or a variable before its declaration. */
export const UNSET = 1n << 12n;

export const NATURAL = ZERO | POSITIVE | TOP;
export const SMALL = NEGATIVE | NATURAL;
export const WIDE = WIDE_NEGATIVE | WIDE_POSITIVE;
export const INTEGER = SMALL | WIDE;
export const INFINITE = MINUS_INFINITY | INFINITY;
export const NUMBER = INTEGER | INFINITE;
export const BELOW_ZERO = MINUS_INFINITY | WIDE_NEGATIVE | NEGATIVE;
export const ABOVE_ZERO = POSITIVE | TOP | WIDE_POSITIVE | INFINITY;
export const NULLISH = UNDEFINED | NULL;
export const BOOLEAN = FALSE | TRUE;
/** Each is one word, with 0 in its cell. */
export const SPECIAL = INFINITE | NULLISH | FALSE;
/** Kinds with a single value. */
export const SINGLE = SPECIAL | TRUE | ZERO | TOP;

export interface Value {
  readonly word: Word;
  /** Empty where the code cannot run. */
  readonly type: Type;
  /** For an integer literal. It chooses the cheapest code, and is never computed with. */
  readonly constant?: number;
}

export const NEVER: Value = { word: 0, type: 0n };

export const isWithin = (type: Type, kinds: Type): boolean => (type & ~kinds) === 0n;
export const lowestKind = (type: Type): Type => type & -type;

export function kindsOf(type: Type): Type[] {
  const kinds = [];
  for (let rest = type; rest; rest ^= lowestKind(rest)) kinds.push(lowestKind(rest));
  return kinds;
}

/** The kinds of number that lie wholly above this one. */
export const above = (kind: Type): Type => NUMBER & -(kind << 1n);

/** What x and y may be, given that x < y, or with `orEqual` that x <= y. */
export function whereLess(x: Type, y: Type, orEqual: boolean): [Type, Type] {
  const possible: [Type, Type] = [0n, 0n];
  for (const kind of kindsOf(x)) {
    const partners = y & (above(kind) | (orEqual || !(kind & SINGLE) ? kind : 0n));
    if (partners) possible[0] |= kind;
    possible[1] |= partners;
  }
  return possible;
}

/** A type that holds wherever it is used, such as that of an array's elements. */
export class Summary {
  type: Type = 0n;
}

/**
 * What outlasts one pass of code generation. Each pass assumes the summaries as they stand, and adds to them what it
 * finds. They only grow, and a pass in which none does has assumed nothing false, so its code is the program.
 */
export class Analysis {
  /** Set when the present pass turns out to have assumed too little. */
  isStale = false;
  /** The kinds that are arrays. The other kinds that a language adds are told apart by a tag. */
  arrays: Type = 0n;
  private last = UNSET;

  newKind(): Type {
    return (this.last <<= 1n);
  }

  include(summary: Summary, type: Type): void {
    if (isWithin(type, summary.type)) return;
    summary.type |= type;
    this.isStale = true;
  }
}
