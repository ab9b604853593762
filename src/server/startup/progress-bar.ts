import type { StartupProgress } from "../../api/problem.js";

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

  show({ phase, current = "", done, total }: StartupProgress): void {
    const filled = "#".repeat(Math.floor((WIDTH * done) / total));
    const line = `${phase} [${filled.padEnd(WIDTH, ".")}] ${done}/${total} ${current}`;
    // A line that wraps could not be erased.
    this.draw(line.slice(0, (this.terminal.columns || 80) - 1));
  }

  clear(): void {
    this.draw("");
  }

  private draw(line: string): void {
    if (this.terminal.isTTY && line !== this.shown) this.terminal.write(ERASE_LINE + line);
    this.shown = line;
  }
}
