/** The variables of a user's program at any moment, from the notes that its run has passed until then. */
import { type Code, Opcode, WORDS_PER_INSTRUCTION } from "../../machine/instructions.js";
import type { Cells, Note, Trail, Whereabouts } from "../../machine/trail.js";
import type { Timeline } from "./timeline.js";

export interface Variable {
  readonly name: string;
  /** Null if the RAM does not hold it, since the program never reads it. */
  readonly value: string | null;
}

/** The notes that still count, newest first. Those of a call drop out when it returns. */
interface Passed {
  readonly note: Note<number | undefined>;
  readonly earlier?: Passed;
}

/** Of the program's own instructions. Each has to be interpreted, and its notes kept. */
const MOST_FOLLOWED = 2_000_000;

export class Variables {
  private readonly history: { readonly time: number; readonly passed?: Passed }[] = [];
  private passed?: Passed;
  private readonly callers: (Passed | undefined)[] = [];
  /** How far the run has been followed: a stretch, its instructions and its notes. */
  private place = { stretch: 0, instructions: 0, notes: 0 };
  private followed?: number;
  /** The registers of a listing need no following. */
  private readonly onlyScope?: Note<never>;

  constructor(
    private readonly timeline: Timeline,
    private readonly procedure: Code,
    private readonly trail: Trail,
  ) {
    const [first, ...others] = trail.flatMap(({ notes }) =>
      notes.flatMap(({ note }) => ("routine" in note ? [] : [note])),
    );
    if (first && "scope" in first && others.length === 0) this.onlyScope = first;
  }

  /** At the timeline's present moment. Undefined past `MOST_FOLLOWED`, unless memory alone has them all. */
  now(): Variable[] | undefined {
    const { time, setup } = this.timeline;
    if (time < setup) return [];
    if (this.onlyScope) return this.read({ note: this.onlyScope });
    if (time > setup + MOST_FOLLOWED) return undefined;
    this.followTo(time);
    return this.read(this.history.findLast((moment) => moment.time <= time)?.passed);
  }

  private read(newest?: Passed): Variable[] {
    let from = newest;
    while (from && !("scope" in from.note)) from = from.earlier;
    const scope = from && "scope" in from.note ? from.note.scope : [];
    // An inner variable hides an outer one of its name.
    const visible = [...new Map(scope.map((variable) => [variable.name, variable])).values()];
    const sought = new Set(visible.filter(({ isInPlace }) => !isInPlace));
    const noted = new Map<unknown, readonly (number | undefined)[] | undefined>();
    for (let passed = newest; passed && sought.size > 0; passed = passed.earlier) {
      const { note } = passed;
      if ("variable" in note && sought.delete(note.variable)) noted.set(note.variable, note.words);
    }
    return visible.flatMap((variable): Variable[] => {
      const { name, isInPlace, show } = variable;
      const words = isInPlace ? [] : noted.get(variable);
      const value = words && (words.every((word) => word !== undefined) ? show(this.timeline.ram.cells, words) : null);
      return value === undefined ? [] : [{ name, value }];
    });
  }

  private followTo(time: number): void {
    const { timeline } = this;
    if (time <= (this.followed ?? -1)) return;
    timeline.seek(this.followed ?? timeline.setup);
    if (this.followed === undefined) this.catchUp(0);
    timeline.walk(time, (_, previous) => {
      const isJump = this.isJump(previous!);
      if (!isJump) this.place.instructions++;
      this.catchUp(Number(isJump));
      return this.followed === Infinity;
    });
    this.followed = Math.max(this.followed ?? 0, time);
    timeline.seek(time);
  }

  private isJump(index: number): boolean {
    const { words, origin } = this.procedure;
    return words[(index - origin) * WORDS_PER_INSTRUCTION] === Opcode.Jzero;
  }

  /** Takes the notes up to the next instruction. If that is a jump, it passes only so many tests, so as not to run ahead. */
  private catchUp(tests: number): void {
    const { timeline, trail, place, passed: before } = this;
    const { cells } = timeline.ram;
    let testsLeft = this.isJump(timeline.at) ? tests : Infinity;
    // An endless loop may have no instruction but its jump, and then there is nothing more to follow.
    for (let entries = 0; entries <= trail.length; entries++) {
      const { length, notes, next, test } = trail[place.stretch];
      while (notes[place.notes]?.after <= place.instructions) this.take(notes[place.notes++].note, cells);
      if (place.instructions < length || next.length === 0 || (next.length > 1 && testsLeft-- === 0))
        return this.record(before);
      Object.assign(place, { stretch: next[next.length > 1 && cells[test] ? 1 : 0], instructions: 0, notes: 0 });
    }
    this.record(before);
    this.followed = Infinity;
  }

  private record(before?: Passed): void {
    if (this.passed !== before) this.history.push({ time: this.timeline.time, passed: this.passed });
  }

  private take(note: Note<Whereabouts>, cells: Cells): void {
    const { passed: earlier } = this;
    const valueOf = (word: Whereabouts) => word && ("register" in word ? cells[word.register] : word.constant);
    if ("variable" in note) this.passed = { note: { ...note, words: note.words?.map(valueOf) }, earlier };
    else if ("scope" in note) {
      if (note.scope !== (earlier && "scope" in earlier.note && earlier.note.scope)) this.passed = { note, earlier };
    } else if (note.routine === "call") this.callers.push(earlier);
    else this.passed = this.callers.pop();
  }
}
