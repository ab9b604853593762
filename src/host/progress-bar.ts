const WIDTH = 24;
const ERASE_LINE = "\r\x1b[2K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that redraws itself on a terminal, and writes nothing to a file or a pipe. */
export class ProgressBar {
  private shown = "";

  constructor(private readonly terminal: Terminal) {}

  /** `share` of the work is done, from 0 to 1. */
  show(label: string, share: number, detail: string): void {
    const filled = "#".repeat(Math.floor(WIDTH * share));
    this.say(`${label} [${filled.padEnd(WIDTH, ".")}] ${detail}`);
  }

  clear(): void {
    this.say("");
  }

  /** For work whose length is not known. */
  say(text: string): void {
    // A line that wraps could not be erased.
    const line = text.slice(0, (this.terminal.columns || 80) - 1);
    if (this.terminal.isTTY && line !== this.shown) this.terminal.write(ERASE_LINE + line);
    this.shown = line;
  }
}
