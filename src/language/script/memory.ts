/** What a script's names stand for at the point being compiled. */
import type { Builder, Word } from "../../compiler/index.js";
import type { Watched } from "../../machine/trail.js";
import { RADIX_B } from "../../operations/digits/radix.js";
import { DigitsVariable } from "../../operations/digits/vector.js";
import { fail } from "../syntax/parse.js";
import { freshArray, renewedArray, type ScriptArray, UndoLog } from "./arrays.js";
import type { Checks } from "../backend/checks.js";
import type { Naturals } from "../backend/naturals.js";
import { isSmall, type Value } from "../backend/numbers.js";
import { showDigits } from "../backend/peek.js";
import type { Binding, Name } from "./tree.js";

export interface ArraySlot {
  readonly array: ScriptArray;
  /** How many isolated calls lie around its declaration. */
  readonly isolation: number;
}

type Slot = ArraySlot | DigitsVariable | { readonly value: Value };

/** A variable, or one cell of an array. */
export interface Location {
  get(): Value;
  /** Takes a value that has passed `Checks.stored`. */
  set(value: Value): void;
}

/** A stepper is told of so many variables, the innermost. */
const MOST_WATCHED = 64;

export class Memory {
  private readonly watched = new Map<Binding, Watched>();
  private readonly slots = new Map<Binding, Slot>();
  /** The keys of `slots`, oldest first. */
  private readonly declared: Binding[] = [];
  /** For each isolated call that is under way, the logs of the arrays it writes. */
  private readonly isolations: Map<ScriptArray, UndoLog>[] = [];

  private readonly code: Builder;
  private readonly checks: Checks;

  constructor(private readonly naturals: Naturals) {
    ({ code: this.code, checks: this.checks } = naturals);
  }

  /** At least as many as the variables in scope take. */
  get registersInScope(): number {
    return this.declared.length * this.checks.cellsPerValue;
  }

  /** What `body` declares ends with it. */
  scope(body: () => void): void {
    const { length } = this.declared;
    this.code.block(body);
    for (const binding of this.declared.splice(length)) this.slots.delete(binding);
  }

  /** Takes an array, or a value that has passed `Checks.stored`. */
  bind(binding: Binding, to: Value | ArraySlot): void {
    const { code, checks } = this;
    this.declared.push(binding);
    if ("array" in to) this.slots.set(binding, to);
    else if (!binding.isAssigned) this.slots.set(binding, { value: to });
    else this.slots.set(binding, new DigitsVariable(code, checks.cellsPerValue, checks.toCells(to)));
    const { name } = binding;
    this.watched.set(
      binding,
      "array" in to
        ? { name, isInPlace: true, show: to.array.show }
        : { name, show: (cells, digits) => showDigits(code, cells, digits) },
    );
    this.noteValue(binding);
    this.noteScope();
  }

  declareArray(binding: Binding, repeats: boolean): void {
    const { c, cellsPerValue: width } = this.checks;
    const array = (repeats ? renewedArray : freshArray)(this.naturals, { binding, c, width });
    this.bind(binding, { array, isolation: this.isolations.length });
  }

  arrayNamed(name: Name): ArraySlot | undefined {
    const slot = this.slot(name);
    return "array" in slot ? slot : undefined;
  }

  variable(name: Name): Location {
    const { checks } = this;
    const slot = this.slot(name);
    if ("array" in slot)
      fail(`${name.place.text} is an array. It can only be indexed or passed to a function.`, name.place);
    return {
      get: () => (slot instanceof DigitsVariable ? checks.fromCells(slot.value) : slot.value),
      set: (value) => {
        (slot as DigitsVariable).value = checks.toCells(value);
        this.noteValue(name.binding);
      },
    };
  }

  cell(name: Name, index: Word): Location {
    const { code, checks, isolations, naturals } = this;
    const { array, isolation } = this.arrayNamed(name) ?? fail(`${name.place.text} is not an array.`, name.place);
    return {
      get: () => checks.fromCells(array.get(index)),
      set(value) {
        // An array that ends with the isolated call needs no undoing.
        if (isolation < isolations.length) {
          const logs = isolations[isolations.length - 1];
          const log = logs.get(array) ?? new UndoLog(naturals, array, isolations.length);
          logs.set(array, log);
          code.step("log the old value", () => log.record(index));
        }
        array.set(index, checks.toCells(value));
      },
    };
  }

  /** Undoes the writes of `body`. Variables need no log, as the compiler knows which they are. */
  isolate<T>(body: () => T): T {
    const variables = [...this.slots.values()].filter((slot) => slot instanceof DigitsVariable);
    const before = variables.map(({ value }) => value);
    const logs = new Map<ScriptArray, UndoLog>();
    this.isolations.push(logs);
    const result = body();
    this.isolations.pop();
    this.code.step("undo the writes", () => logs.forEach((log) => log.restore()));
    variables.forEach((variable, at) => (variable.value = before[at]));
    for (const [binding, slot] of this.slots) if (slot instanceof DigitsVariable) this.noteValue(binding);
    return result;
  }

  private noteScope(): void {
    if (!this.code.takesNotes) return;
    this.code.note({ scope: this.declared.slice(-MOST_WATCHED).map((binding) => this.watched.get(binding)!) });
  }

  private noteValue(binding: Binding): void {
    const slot = this.slots.get(binding)!;
    if (!this.code.takesNotes || "array" in slot) return;
    const wordsOf = (value: Value) =>
      isSmall(value) ? [value.word] : value.natural.radix === RADIX_B ? value.natural.digits : undefined;
    const words = slot instanceof DigitsVariable ? slot.value : wordsOf(slot.value);
    this.code.note({ variable: this.watched.get(binding)!, words });
  }

  private slot({ binding, place }: Name): Slot {
    const slot = this.slots.get(binding);
    return slot ?? fail(`${binding.name} is used before its declaration on line ${binding.place.line} has run.`, place);
  }
}
