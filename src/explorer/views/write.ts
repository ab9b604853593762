/** Write your own: a program in any of the languages, beside its instructions, with the stepper on it. */
import { groupingNote, wordsOf } from "../../api/tape.js";
import { Background, Stopped } from "../background.js";
import { card, debounce, h, note } from "../dom.js";
import { BLANK_PROGRAM } from "../examples.js";
import { readFile, saveFile } from "../files.js";
import { type Program, programOf, startPosition, type WriteState } from "../state.js";
import { Activity, type Call } from "../widgets/activity.js";
import { Editor } from "../widgets/editor.js";
import { Stepper } from "../widgets/stepper.js";
import type { Fault } from "../worker/fault.js";
import { GrowthCard } from "./growth.js";
import { runReport, warningsOf } from "./run-report.js";
import { readScript, requestOf, scriptForm } from "./script-form.js";
import type { Session, View } from "./view.js";

const CHECK_MILLISECONDS = 500;
const HINT =
  "Ctrl+Enter runs. F9 or a click on a line number sets a breakpoint. The margin counts each line's instructions.";

/** The settings that decide which instructions the program has. */
const COMPILED: readonly (keyof WriteState)[] = ["source", "language", "call", "c", "d", "root", "power"];
/** A sweep has its own. */
const OF_ONE_RUN = ["N", "input", "arguments"];

export class WriteView implements View {
  readonly element: HTMLElement;
  private readonly write: WriteState;
  private readonly activity = new Activity();
  /** Checks the source as it is typed, apart from the runs so that neither waits for the other. */
  private readonly checker = new Background();
  private readonly checkSoon = debounce(CHECK_MILLISECONDS, () => void this.check());
  private readonly form;
  private readonly report;
  private readonly growth: GrowthCard;
  private readonly editor: Editor;
  private readonly stepper: Stepper;
  /** The parts that show a run. They are dimmed and out of reach while it is not a run of the present program. */
  private readonly ofTheRun: HTMLElement[];
  private entered = false;
  private extension = "js";

  constructor(private readonly session: Session) {
    const { state, onChange, signal } = session;
    const write = (this.write = state.write);
    const onRun = (): void => this.run();
    this.form = scriptForm(write, {
      onChange: (to) => this.change(to),
      onExample: (example) => this.load(example),
      onOpen: (file) => void this.open(file),
      onSave: () => saveFile(write.name || `program.${this.extension}`, write.source),
      onRun,
    });
    this.growth = new GrowthCard(session);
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
    this.activity.onFault = (fault) => this.editor.showMarks(fault.marks);

    const { controls, listingCard, variables, inspector } = this.stepper;
    const { summary, remarks, details } = this.report;
    const panes = h("div", "panes", inspector.registers, inspector.reads, inspector.tables);
    const middle = h("div", "stack beside", summary, variables.element);
    this.ofTheRun = [middle, listingCard, remarks, controls, panes, details];
    for (const part of this.ofTheRun) part.hidden = true;
    const workbench = h("div", "workbench", card("Source", this.editor.view.dom, note(HINT)), middle, listingCard);
    const body = h("div", "stack", workbench, remarks, controls, this.growth.element, panes, details);
    this.element = h("div", {}, this.form.element, this.activity.element, body);

    signal.addEventListener("abort", () => {
      this.abandon();
      this.activity.close();
      this.checker.stop();
      this.editor.view.destroy();
    });
  }

  enter(): void {
    if (this.entered) return;
    this.entered = true;
    this.run();
    this.growth.resume();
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
    if (Object.keys(change).some((key) => !OF_ONE_RUN.includes(key))) this.growth.forget();
    this.form.refresh();
    this.session.onChange();
    this.checkSoon();
  }

  private load(program: Program): void {
    this.editor.replace(program.source);
    this.change(program);
    Object.assign(this.write.position, startPosition());
    this.run();
  }

  /** A file that is opened again keeps its settings. */
  private async open(file: File): Promise<void> {
    try {
      const source = await readFile(file);
      const settings = file.name === this.write.name ? programOf(this.write) : BLANK_PROGRAM;
      this.load({ ...settings, name: file.name, source });
    } catch (error) {
      this.activity.fail(error as Error);
    }
  }

  private async recognise(call: Call): Promise<void> {
    const { language: named, source, call: entry } = requestOf(this.write);
    const language = await call("recognise", { language: named, source, call: entry });
    this.editor.setLanguage(language);
    this.form.showRecognised(named ? undefined : language);
    this.extension = language === "listing" || language === "textbook" ? "ram" : "js";
  }

  private async check(): Promise<void> {
    const call: Call = (name, input) => this.checker.call(name, input);
    try {
      await this.recognise(call);
      await call("check", readScript(this.write));
      this.editor.showMarks();
      this.activity.clear();
    } catch (error) {
      if (!(error instanceof Stopped)) this.activity.fail(error as Fault);
    }
  }

  private run(): void {
    this.abandon();
    this.editor.showMarks();
    void this.activity.run(async (call) => {
      await this.recognise(call);
      const script = readScript(this.write);
      const ran = await call("run", script);
      await this.stepper.load({ script }, call);
      const grouping = groupingNote(wordsOf(this.write.input));
      this.report.show({ ...ran, notes: [...(ran.notes ?? []), ...(grouping ? [grouping] : [])] });
      for (const part of this.ofTheRun) part.inert = part.hidden = false;
      this.report.details.hidden = ran.fault !== undefined;
      this.editor.showCounts(ran.instructions.byLine);
      if (ran.fault) this.activity.fail(ran.fault);
      else this.editor.showMarks(warningsOf(ran), "warning");
    });
  }
}
