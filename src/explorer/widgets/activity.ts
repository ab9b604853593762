/** A line that shows what a worker is doing, with a button to stop it, and then what went wrong if anything did. */
import { Background, Stopped } from "../background.js";
import { button, h } from "../dom.js";
import type { Fault } from "../worker/fault.js";
import type { Progress } from "../worker/progress.js";

export type Call = Background["call"];

export class Activity {
  readonly background: Background;
  readonly element: HTMLElement;
  /** Hears of each failure, after it has been shown. */
  onFault?: (fault: Fault) => void;
  onProgress?: (progress: Progress) => void;
  private readonly bar = h("progress", { ariaLabel: "Progress" });
  private readonly text = h("span");
  private readonly working: HTMLElement;
  private readonly message = h("p", { className: "message", role: "alert" });
  private turn = 0;

  /** With `progress` "manual", only `show` moves the bar. */
  constructor(stopLabel = "Stop", progress: "worker" | "manual" = "worker") {
    this.background = new Background(progress === "worker" ? (heard) => this.show(heard) : undefined);
    const stop = button(stopLabel, () => this.background.stop());
    this.working = h("div", { className: "working", hidden: true }, stop, this.bar, this.text);
    this.element = h("div", "activity", this.working, this.message);
  }

  show(progress: Progress): void {
    const { text, fraction } = progress;
    this.onProgress?.(progress);
    this.text.textContent = text;
    if (fraction === undefined) this.bar.removeAttribute("value");
    else this.bar.value = fraction;
  }

  /** A later `run` supersedes this one, whose next call then ends it without a word. */
  async run(work: (call: Call) => Promise<void>, { keepError = false } = {}): Promise<void> {
    const turn = ++this.turn;
    const call: Call = async (name, input) => {
      const output = await this.background.call(name, input);
      if (turn !== this.turn) throw new Stopped();
      return output;
    };
    if (!keepError || !this.message.classList.contains("error")) this.clear();
    if (this.working.hidden) this.show({ text: "Working" });
    this.working.hidden = false;
    try {
      await work(call);
    } catch (error) {
      if (turn === this.turn) this.fail(error as Error);
    } finally {
      if (turn === this.turn) this.working.hidden = true;
    }
  }

  /** Drops the work in hand without a word, and frees the worker. */
  close(): void {
    this.turn++;
    this.background.stop();
    this.working.hidden = true;
  }

  clear(): void {
    this.message.textContent = "";
  }

  fail(fault: Fault): void {
    const stopped = fault instanceof Stopped;
    this.message.classList.toggle("error", !stopped);
    this.message.textContent = stopped ? "Stopped." : fault.message;
    if (!stopped) this.onFault?.(fault);
  }
}
