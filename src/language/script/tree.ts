/** A script with its names resolved. */
import type { Operation } from "../../operations/operation.js";
import type { Place } from "../syntax/parse.js";
import type { Term } from "../syntax/terms.js";

export interface Range {
  readonly least: number;
  readonly most: number;
}

/** One declaration of a variable, an array or a parameter. */
export interface Binding {
  readonly name: string;
  readonly place: Place;
  readonly isConst: boolean;
  /** If nothing assigns to it, it is only a name for its first value. */
  isAssigned: boolean;
  /** What is known of a constant's value. */
  range?: Range;
}

export interface Name {
  readonly kind: "name";
  readonly place: Place;
  readonly binding: Binding;
}

export interface Cell {
  readonly kind: "cell";
  readonly place: Place;
  readonly array: Name;
  readonly index: ScriptTerm;
}

export interface Assignment {
  readonly kind: "assign";
  readonly place: Place;
  readonly target: Name | Cell;
  /** Combines the old value with `value`, as in `+=` and `++`. */
  readonly operation?: Operation;
  /** In `||=` and `&&=`, the truth of an old value that stays, with `value` not evaluated. */
  readonly keptIf?: boolean;
  readonly value: ScriptTerm;
  readonly givesOldValue?: boolean;
}

export interface Call {
  readonly kind: "call";
  readonly place: Place;
  readonly routine: Routine;
  readonly args: ScriptTerm[];
}

export type OwnTerm =
  | Name
  | Cell
  | Assignment
  | Call
  | { readonly kind: "N" | "read"; readonly place: Place }
  | { readonly kind: "output" | "readAt"; readonly place: Place; readonly value: ScriptTerm }
  | { readonly kind: "sequence"; readonly place: Place; readonly terms: ScriptTerm[] };

export type ScriptTerm = Term<OwnTerm>;

export interface Loop {
  readonly kind: "loop";
  readonly before?: ScriptTerm;
  readonly body: Statement;
  readonly update?: ScriptTerm;
  /** The test of a `do` loop. */
  readonly after?: ScriptTerm;
}

export type Statement = { readonly place: Place } & (
  | Loop
  | { readonly kind: "block"; readonly statements: Statement[] }
  | { readonly kind: "term"; readonly term: ScriptTerm }
  | { readonly kind: "declare"; readonly binding: Binding; readonly value?: ScriptTerm }
  /** `repeats` is true in a loop or a function, where the array must be zero again each time. */
  | { readonly kind: "array"; readonly binding: Binding; readonly repeats: boolean }
  | { readonly kind: "if"; readonly test: ScriptTerm; readonly then: Statement; readonly otherwise?: Statement }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "return"; readonly value?: ScriptTerm }
);

/** A function, or the script's top level. */
export class Routine {
  parameters: Binding[] = [];
  body: Statement[] = [];
  isIsolated = false;
  /** Its nodes and its deepest nesting, without those of the functions it calls. */
  size = 0;
  depth = 0;
  readonly calls: { readonly call: Call; readonly depth: number }[] = [];

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {}
}
