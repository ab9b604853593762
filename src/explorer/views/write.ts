/** Write your own: a script or a listing, beside its instructions, with the stepper on it. */
import { Background, Stopped } from "../background.js";
import { card, debounce, h, note } from "../dom.js";
import type { Example } from "../examples.js";
import { startPosition, type WriteState } from "../state.js";
import { Activity } from "../widgets/activity.js";
import { Editor } from "../widgets/editor.js";
import { Stepper } from "../widgets/stepper.js";
import type { Fault } from "../worker/jobs.js";
import { runReport } from "./run-report.js";
import { readScript, scriptForm } from "./script-form.js";
import type { Session, View } from "./view.js";

const CHECK_MILLISECONDS = 500;
const HINT =
  "Ctrl+Enter runs. F9 or a click on a line number sets a breakpoint. The margin counts each line's instructions.";

/** The settings that decide which instructions the program has. */
const COMPILED: readonly (keyof WriteState)[] = ["source", "language", "c", "d"];

export class WriteView implements View {
  readonly element: HTMLElement;
  private readonly write: WriteState;
  private readonly activity = new Activity();
  /** Checks the source as it is typed, apart from the runs so that neither waits for the other. */
  private readonly checker = new Background();
  private readonly checkSoon = debounce(CHECK_MILLISECONDS, () => void this.check());
  private readonly form;
  private readonly report;
  private readonly editor: Editor;
  private readonly stepper: Stepper;
  /** The parts that show a run. They are dimmed and out of reach while it is not a run of the present program. */
  private readonly ofTheRun: HTMLElement[];
  private entered = false;

  constructor(private readonly session: Session) {
    const { state, onChange, signal } = session;
    const write = (this.write = state.write);
    const onRun = (): void => this.run();
    this.form = scriptForm(write, { onChange: (to) => this.change(to), onExample: (it) => this.load(it), onRun });
    this.report = runReport(signal);
    this.editor = new Editor(write, {
      onEdit: (source) => this.change({ source }),
      onBreakpoints: (lines) => {
        write.lines = lines;
        onChange();
      },
      onCursor: (line) => this.stepper.listing.markLine(line),
      onRun,
    });
    const source = { breakpoints: () => write.lines, onLine: (line?: number) => this.editor.showExecuting(line) };
    this.stepper = new Stepper({
      activity: this.activity,
      position: write.position,
      onChange,
      mainPhase: "Program",
      source,
    });
    this.activity.onFault = (fault) => this.editor.showFault(fault);

    const { controls, listingCard, inspector } = this.stepper;
    const panes = h("div", "panes", inspector.registers, inspector.reads, inspector.tables);
    const below = h("div", "stack", controls, panes, this.report.details);
    this.ofTheRun = [this.report.summary, listingCard, below];
    for (const part of this.ofTheRun) part.hidden = true;
    const left = h("div", "stack", card("Source", this.editor.view.dom, note(HINT)), this.report.summary);
    const body = h("div", "stack", h("div", "workbench", left, listingCard), below);
    this.element = h("div", {}, this.form.element, this.activity.element, body);

    signal.addEventListener("abort", () => {
      this.abandon();
      this.activity.close();
      this.checker.stop();
      this.editor.view.destroy();
    });
  }

  enter(): void {
    if (!this.entered) this.run();
    this.entered = true;
  }

  leave(): void {
    this.stepper.pause();
  }

  onKey(event: KeyboardEvent): void {
    this.stepper.onKey(event);
  }

  /** Gives up the last run, and whatever is under way. */
  private abandon(): void {
    this.checkSoon.cancel();
    if (this.checker.busy) this.checker.stop();
    if (this.activity.background.busy) this.activity.close();
    this.stepper.unload();
    this.editor.showCounts({});
    for (const part of this.ofTheRun) part.inert = true;
  }

  private change(change: Partial<WriteState>): void {
    const { position } = Object.assign(this.write, change);
    this.abandon();
    position.time = 0;
    if (COMPILED.some((key) => key in change)) position.breakpoints = [];
    if (change.language) this.editor.setLanguage(change.language);
    this.form.refresh();
    this.session.onChange();
    this.checkSoon();
  }

  private load({ settings }: Example): void {
    this.editor.replace(settings.source);
    this.change(settings);
    Object.assign(this.write.position, startPosition());
    this.run();
  }

  private async check(): Promise<void> {
    try {
      await this.checker.call("check", readScript(this.write));
      this.editor.showFault();
      this.activity.clear();
    } catch (error) {
      if (!(error instanceof Stopped)) this.activity.fail(error as Fault);
    }
  }

  private run(): void {
    this.abandon();
    this.editor.showFault();
    void this.activity.run(async (call) => {
      const script = readScript(this.write);
      const ran = await call("run", script);
      await this.stepper.load({ script }, call);
      this.report.show(ran);
      for (const part of this.ofTheRun) part.inert = part.hidden = false;
      if ("fault" in ran) this.activity.fail(ran.fault);
      else this.editor.showCounts(ran.instructions.byLine);
    });
  }
}
