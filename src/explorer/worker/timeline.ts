/**
 * A run that can be put at any moment, forwards or back. Near moves step or undo on the reference interpreter.
 * A far move replays the run from its start on the engine, which is exact because the machine is deterministic.
 */
import { DEFAULT_SLICE, Engine } from "../../machine/engine/engine.js";
import type { Section } from "../../machine/image.js";
import { type Code, concatenate } from "../../machine/instructions.js";
import { type Effect, Interpreter } from "../../machine/interpreter.js";
import { Ram, type RamOptions } from "../../machine/ram.js";
import { Trap } from "../../machine/traps.js";
import { report } from "./progress.js";

export interface Run {
  /** Back to back from index 0. All but the last are the preprocessing. */
  readonly sections: readonly Section[];
  readonly ram: Omit<RamOptions, "inputLimit">;
  readonly input: readonly number[];
  readonly budget: number;
}

/** Whether to stop at the instruction `at`, which comes just after `previous`. */
export type Stop = (at: number, previous: number | undefined) => boolean;

export class Timeline {
  /** The moments at which the preprocessing and the run end. */
  readonly setup: number;
  readonly total: number;
  /** Why the run ends, if it is by a trap. */
  trap?: Trap;
  /** The effects that led up to now, oldest first. */
  recent: Effect[] = [];
  private interpreter!: Interpreter;
  private readonly code: Code;

  /** It keeps between `reach` and twice as many effects to undo. It starts at the end of the run. */
  constructor(
    private readonly run: Run,
    private readonly reach = 2 ** 18,
  ) {
    this.code = concatenate(run.sections);
    this.untilTrap(() => this.replay(run.budget, run.sections.slice(0, -1)));
    this.setup = this.time;
    this.untilTrap(() => {
      const near = Math.min(this.setup + reach, run.budget);
      while (!this.done && this.time < near) this.step();
      if (!this.done) this.replay(run.budget);
      if (!this.done) throw new Trap("budget_exceeded", this.at);
    });
    this.total = this.time;
  }

  get ram(): Ram {
    return this.interpreter.ram;
  }

  /** How many instructions have been executed. */
  get time(): number {
    return this.ram.total;
  }

  /** The index of the next instruction. */
  get at(): number {
    return this.interpreter.at;
  }

  /** What the next instructions will do, as far as the run goes. */
  peek(count = 1): Effect[] {
    const effects = Array.from({ length: Math.min(count, this.total - this.time) }, () => this.interpreter.step());
    for (const effect of effects.toReversed()) this.interpreter.undo(effect);
    return effects;
  }

  /** `time` is from 0 to `total`. */
  seek(time: number): void {
    const far = time < this.time - this.recent.length || time > this.time + 4 * this.reach;
    if (far) this.replay(Math.max(0, time - this.reach));
    while (this.time > time) this.interpreter.undo(this.recent.pop()!);
    while (this.time < time) this.step();
  }

  /** Goes towards `time` an instruction at a time. Returns whether `stop` held it up. */
  walk(time: number, stop: Stop): boolean {
    while (this.time !== time) {
      if (this.time < time) this.step();
      else this.stepBack();
      if (stop(this.at, this.recent.at(-1)?.index)) return true;
    }
    return false;
  }

  private get done(): boolean {
    return this.interpreter.done;
  }

  private step(): void {
    if (this.recent.push(this.interpreter.step()) >= 2 * this.reach) this.recent.splice(0, this.reach);
  }

  /** Leaves the effect of the instruction before in `recent`, even when that takes a replay. */
  private stepBack(): void {
    const time = this.time - 1;
    if (this.recent.length < 2) this.replay(Math.max(0, time - this.reach));
    this.seek(time);
  }

  private untilTrap(work: () => void): void {
    try {
      if (!this.trap) work();
    } catch (error) {
      if (!(error instanceof Trap)) throw error;
      this.trap = error;
      this.interpreter.at = error.at;
    }
  }

  /** Runs `sections` on fresh memory, until they end or until `time`. */
  private replay(time: number, sections = this.run.sections): void {
    const ram = new Ram({ ...this.run.ram, inputLimit: this.run.input.length });
    ram.beginWith(this.run.input);
    const interpreter = (this.interpreter = new Interpreter(ram, this.code));
    this.recent = [];
    for (const section of sections) {
      if (ram.total >= time) return;
      const engine = new Engine(ram, section, "total");
      while (!engine.run(Math.min(DEFAULT_SLICE, time - ram.total)) && ram.total < time) {
        report(`Running ${section.name}`, Number.isFinite(time) ? ram.total / time : undefined);
      }
      interpreter.at = engine.at;
      interpreter.halted = engine.halted;
    }
  }
}
