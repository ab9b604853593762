/** Steps through a query or a user's program: the controls, the timeline, the listing and the inspector. */
import { button, card, h, select } from "../dom.js";
import { clamp, grouped } from "../numbers.js";
import { headingAt, stepOf } from "../sections.js";
import type { Position } from "../state.js";
import type { Frame } from "../worker/frame.js";
import type { Opened, Stops, Subject } from "../worker/stepping.js";
import type { Activity, Call } from "./activity.js";
import { Inspector } from "./inspector.js";
import { Listing } from "./listing.js";
import { Playhead } from "./playhead.js";
import { variablesCard } from "./variables.js";

export interface StepperOptions {
  readonly activity: Activity;
  /** It is kept up to date in place. */
  readonly position: Position;
  readonly onChange: () => void;
  /** What the part after the preprocessing is called. */
  readonly mainPhase: string;
  readonly source?: { readonly breakpoints: () => number[]; readonly onLine: (line?: number) => void };
}

const SPEEDS = [2, 10, 50, 250, 2500].map((speed) => [String(speed), `${grouped(speed)} a second`] as const);

export class Stepper {
  readonly controls: HTMLElement;
  readonly listingCard: HTMLElement;
  readonly listing: Listing;
  readonly inspector = new Inspector(() => this.playhead.journey ?? this.jump(this.playhead.time));
  readonly variables = variablesCard();
  private readonly playhead: Playhead;
  private opened?: Opened;
  private readonly speed = select(SPEEDS, "10", () => this.playhead.journey?.speed && this.play());
  private readonly slider = h("input", { type: "range", ariaLabel: "Timeline" });
  private readonly clock = h("output", { className: "clock", ariaLive: "off" });
  private readonly where = h("p", "where");
  private readonly sentence = h("p", "sentence");
  private readonly phase: HTMLSelectElement;
  private readonly playButton: HTMLButtonElement;
  private readonly keys = new Map<string, () => void>();

  constructor(private readonly options: StepperOptions) {
    const { activity, position, onChange, mainPhase } = options;
    this.playhead = new Playhead(activity, {
      look: () => this.inspector.look,
      onFrame: (frame) => this.show(frame),
      onMotion: () => {
        this.playButton.textContent = this.moving ? "Pause" : "Play";
        this.sentence.ariaLive = this.moving ? "off" : "polite";
      },
    });
    this.listing = new Listing({
      has: (index) => position.breakpoints.includes(index),
      toggle: (index) => {
        const others = position.breakpoints.filter((other) => other !== index);
        position.breakpoints = others.length < position.breakpoints.length ? others : [...others, index];
        onChange();
      },
    });
    this.listingCard = card("Instructions", this.listing.element);
    this.slider.oninput = () => this.jump(this.span.start + this.slider.valueAsNumber);
    this.phase = select(
      [
        ["preprocessing", "Preprocessing"],
        ["query", mainPhase],
      ],
      position.phase,
      (phase) => {
        position.phase = phase;
        this.jump(this.span.start);
      },
    );
    this.phase.ariaLabel = "Part of the run";
    this.playButton = this.control("Play", " ", "Play or pause", () => (this.moving ? this.pause() : this.play()));
    this.playButton.className = "primary play";
    const timeline = h("div", "timeline", this.phase, this.slider, this.clock);
    const parts = [this.buttons(), timeline, this.where, this.sentence];
    this.controls = h("section", { className: "card stepper", ariaLabel: "Stepper" }, ...parts);
  }

  async load(subject: Subject, call: Call): Promise<void> {
    this.unload();
    this.opened = await call("open", subject);
    const { position } = this.options;
    this.variables.element.hidden = !this.opened.hasVariables;
    this.phase.hidden = this.opened.setup === 0;
    this.phase.value = position.phase = this.phase.hidden ? "query" : position.phase;
    this.listing.load(this.opened.sections);
    const time = (this.playhead.time = Math.min(this.span.start + position.time, this.span.end));
    this.show(await call("move", { subject, from: time, to: time, look: this.inspector.look }));
    this.playhead.attach(subject);
  }

  unload(): void {
    this.playhead.attach();
  }

  /** At the end, it starts again. `speed` is one of those on offer. */
  play(speed = Number(this.speed.value)): void {
    const { start, end } = this.span;
    this.speed.value = String(speed);
    if (this.playhead.time === end) this.playhead.time = start;
    this.playhead.go({ to: end, speed, stops: () => this.stops() });
  }

  pause(): void {
    this.playhead.go();
  }

  /** Keys that a field or a button has a use for are left to it. */
  onKey(event: KeyboardEvent): void {
    const taken = event.key === " " ? "input[type=text], select, button, summary" : "input, select";
    const action = this.keys.get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    if ((event.target as Element).closest(`${taken}, .cm-editor, .scroller`)) return;
    event.preventDefault();
    action();
  }

  private get span(): { start: number; end: number } {
    const { setup = 0, total = 0 } = this.opened ?? {};
    return this.options.position.phase === "query" ? { start: setup, end: total } : { start: 0, end: setup };
  }

  private get moving(): boolean {
    return this.playhead.journey?.stops !== undefined;
  }

  private control(text: string, key: string, purpose: string, action: () => void): HTMLButtonElement {
    this.keys.set(key, action);
    return button(text, action, { title: `${purpose} (${key === " " ? "Space" : key.replace("Arrow", "")})` });
  }

  private buttons(): HTMLElement {
    this.speed.ariaLabel = "Instructions a second";
    const run = (end: "start" | "end", atNew?: Stops["atNew"]) => (): void =>
      this.playhead.go({ to: this.span[end], stops: () => this.stops(atNew) });
    const byLine = () => [
      this.control("Line back", "L", "Run back to the start of a source line", run("start", "line")),
      this.control("Next line", "l", "Run to the next source line", run("end", "line")),
    ];
    return h(
      "div",
      "buttons",
      this.control("Start", "Home", "Go to the start", () => this.jump(this.span.start)),
      this.control("Run back", "R", "Run back to a breakpoint", run("start")),
      this.control("Back", "ArrowLeft", "Undo one instruction", () => this.jump(this.playhead.aim - 1)),
      this.control("Forward", "ArrowRight", "Execute one instruction", () => this.jump(this.playhead.aim + 1)),
      ...(this.options.source ? byLine() : []),
      this.control("Next step", "n", "Run to the next heading", run("end", "heading")),
      this.control("Run", "r", "Run to a breakpoint", run("end")),
      this.control("End", "End", "Go to the end", () => this.jump(this.span.end)),
      this.playButton,
      this.speed,
      ...(this.options.source ? [] : [h("span", "hint keys", "← and → step, Space plays")]),
    );
  }

  private stops(atNew?: Stops["atNew"]): Stops | undefined {
    const indexes = this.options.position.breakpoints;
    const lines = this.options.source?.breakpoints() ?? [];
    return atNew || indexes.length + lines.length > 0 ? { indexes, lines, atNew } : undefined;
  }

  private jump(time: number): void {
    this.playhead.go({ to: clamp(time, this.span.start, this.span.end) });
  }

  private show(frame: Frame): void {
    const { position, source, onChange } = this.options;
    const { sections } = this.opened!;
    const { start, end } = this.span;
    position.time = clamp(frame.time - start, 0, end - start);
    this.slider.max = String(end - start);
    // The thumb stays under a pointer that has moved on since this frame was asked for.
    if (this.moving || this.playhead.aim === frame.time) this.slider.valueAsNumber = position.time;
    // The slider must keep its width while it is dragged.
    this.clock.style.width = `${2 * grouped(end - start).length + 4}ch`;
    this.clock.textContent = `${grouped(position.time)} of ${grouped(end - start)}`;
    this.where.textContent = headingAt(sections, frame.at);
    this.sentence.textContent = frame.sentence;
    this.listing.setCurrent(frame.at);
    this.inspector.show(frame);
    this.variables.show(frame.variables);
    source?.onLine(stepOf(sections, frame.at)?.line);
    onChange();
  }
}
