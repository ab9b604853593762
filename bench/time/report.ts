/** Where a benchmark's figures go: all to the terminal, and the headlines and plots to docs/performance.md. */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { fillIn } from "./markdown.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const PLOTS = new URL("../../docs/plots/", import.meta.url);

/** One benchmark. It throws if an answer is wrong. */
export type Part = (report: Report, rounds: number) => Promise<void> | void;

export class Report {
  private readonly headlines: Record<string, string> = {};
  private readonly plots = new Map<string, string>();

  /** With a `marker`, the text is also for the page, between `<!-- marker -->` and `<!-- /marker -->`. */
  show(title: string, text: string, marker?: string): void {
    console.log(`${title}\n\n${text}\n`);
    if (marker) this.headlines[marker] = text;
  }

  plot(file: string, svg: string): void {
    this.plots.set(file, svg);
  }

  async write(): Promise<void> {
    await writeFile(PAGE, fillIn(await readFile(PAGE, "utf8"), this.headlines));
    await mkdir(PLOTS, { recursive: true });
    for (const [file, svg] of this.plots) await writeFile(new URL(file, PLOTS), svg);
  }
}
