/** Control flow and variables that carry types, so that what a test has shown is known on the paths behind it. */
import type { Builder, Variable, Word } from "../../../compiler/index.js";
import type { FailureCode } from "../../prepared.js";
import { type Analysis, NATURAL, NEVER, POSITIVE, Summary, type Type, type Value, ZERO } from "./types.js";

/** Emits code that jumps away or halts. */
export type Jump = () => void;

/** A variable in registers. One that is set only once needs no `variable`, and keeps all that is known of its value. */
export interface Slot {
  /** The same in every pass. */
  readonly key: object;
  readonly position: number;
  readonly variable?: Variable;
  first: Value;
}

/** For each variable's key, what it may be when a loop starts another round. */
export type LoopSummary = Map<object, Summary>;

/** What a run lacks when it stops so as to be run again. */
export type Shortage = "wide values" | "longer arrays";

export class Flow {
  private slots: Slot[] = [];
  /** By slot. Never changed in place, so a reference is a snapshot. */
  private types: readonly Type[] = [];

  constructor(
    readonly code: Builder,
    readonly analysis: Analysis,
  ) {}

  get variablesInScope(): number {
    return this.slots.length;
  }

  /** It lasts until the end of the enclosing block. */
  declare(key: object, first: Value, isAssigned: boolean): Slot {
    const variable = isAssigned ? this.code.variable(first.word) : undefined;
    const slot = { key, position: this.slots.length, variable, first };
    this.slots.push(slot);
    this.types = [...this.types, first.type];
    return slot;
  }

  get({ position, variable, first }: Slot): Value {
    const type = this.types[position];
    return variable ? { word: variable.value, type } : { ...first, type };
  }

  set(slot: Slot, value: Value): void {
    if (!this.code.reachable) return;
    if (slot.variable) slot.variable.value = value.word;
    else slot.first = value;
    this.types = this.types.with(slot.position, value.type);
  }

  /** Notes that on this path the value is of these kinds, for every variable that holds it too. */
  narrow<Known extends Value>(value: Known, kinds: Type): Known {
    const type = value.type & kinds;
    if (!type) this.code.halt();
    if (type === value.type || !this.code.reachable) return { ...value, type };
    const holds = ({ variable, first }: Slot): boolean => (variable ? variable.value : first.word) === value.word;
    this.types = this.types.map((known, at) => (holds(this.slots[at]) ? known & kinds : known));
    return { ...value, type };
  }

  ifZero(test: Word, jump: Jump): void {
    const { types } = this;
    this.code.ifZero(test, () => this.scoped(jump));
    this.types = types;
  }

  ifNonzero(test: Word, jump: Jump): void {
    const { types } = this;
    this.code.ifNonzero(test, () => this.scoped(jump));
    this.types = types;
  }

  /** Runs `body`, in which `exit()` jumps to just past it. */
  block(body: (exit: Jump) => void): void {
    this.joined((note) =>
      this.code.block((exit) => {
        body(() => {
          note();
          exit();
        });
        note();
      }),
    );
  }

  /** Runs `body` where `test` jumps, or with `expected` false, where it does not. `body` must jump away. */
  when(expected: boolean, test: (jump: Jump) => void, body: Jump): void {
    this.block((skip) => {
      if (expected) this.when(false, test, skip);
      else test(skip);
      if (this.code.reachable) body();
    });
  }

  /** The value that `body` passes to `give`, which also jumps out of it. */
  merge(body: (give: (value: Value) => void) => void): Value {
    const { code } = this;
    const given: Value[] = [];
    let word: Word = 0;
    this.joined((note) => {
      [word = 0] = code.merge((give) => {
        body((value) => {
          if (!value.type) code.halt();
          if (!code.reachable) return;
          given.push(value);
          note();
          give([value.word]);
        });
        code.halt();
      });
    });
    return given.length <= 1 ? (given[0] ?? NEVER) : { word, type: given.reduce((all, { type }) => all | type, 0n) };
  }

  /** Repeats `body` until it jumps out. */
  loop(summary: LoopSummary, body: () => void): void {
    const summaries = this.slots.map(({ key, variable }) => {
      if (variable && !summary.has(key)) summary.set(key, new Summary());
      return variable && summary.get(key);
    });
    // Were a counter taken to stay 0, each loop in a row would need a pass of its own to be left.
    const widened = (type: Type): Type => (type & NATURAL ? type | ZERO | POSITIVE : type);
    const assumed = this.types.map((type, at) => (summaries[at] ? widened(type) | summaries[at].type : type));
    this.types = assumed;
    this.code.loop(() => {
      this.scoped(body);
      if (!this.code.reachable) return;
      summaries.forEach((each, at) => each && this.analysis.include(each, this.types[at] & ~assumed[at]));
    });
  }

  /** For a routine's body, which sees none of the variables around it. */
  separately<T>(body: () => T): T {
    const { slots, types } = this;
    [this.slots, this.types] = [[], []];
    const result = body();
    [this.slots, this.types] = [slots, types];
    return result;
  }

  /** Stops the run. `cause` continues a sentence that starts with the source text of the present step. */
  stop(code: FailureCode, cause: string): Value {
    return this.halt(`${code}: ${cause}`);
  }

  halt(fault: Shortage | `${FailureCode}: ${string}`): Value {
    this.code.annotate({ fault }, () => this.code.halt());
    return NEVER;
  }

  private scoped(body: () => void): void {
    const declared = this.slots.length;
    body();
    this.slots.length = declared;
    if (this.types.length > declared) this.types = this.types.slice(0, declared);
  }

  /** Past `body`, a variable may be what it is on any path that has called `note`. */
  private joined(body: (note: () => void) => void): void {
    const declared = this.slots.length;
    let joined: readonly Type[] | undefined;
    const note = (): void => {
      const { types } = this;
      if (!this.code.reachable || types === joined) return;
      joined =
        joined?.map((type, at) => type | types[at]) ?? (types.length > declared ? types.slice(0, declared) : types);
    };
    this.scoped(() => body(note));
    if (joined) this.types = joined;
  }
}
