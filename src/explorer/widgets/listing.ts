/** A program under the headings of its steps. Only the rows in sight exist, so any length scrolls smoothly. */
import type { Section } from "../../machine/image.js";
import { endOf, instructionAt } from "../../machine/instructions.js";
import { printInstruction } from "../../machine/listing.js";
import { h } from "../dom.js";
import { clamp } from "../numbers.js";
import { headingAt, sectionAt, stepOf } from "../sections.js";

/** Browsers cap an element's height. Past this, one pixel of the scroll bar stands for more of the listing. */
const TALLEST = 2 ** 23;
const ROW_IN_REM = 1.5;

/** An instruction's row holds its index, and a heading's row the complement of the first index under it. */
function layOut(sections: readonly Section[]): Int32Array {
  const rows: number[] = [];
  let heading: string | undefined;
  for (const section of sections) {
    section.stepOf.forEach((step, offset) => {
      const index = section.origin + offset;
      const own = step === section.stepOf[offset - 1] ? heading : headingAt(sections, index);
      if (own !== heading) rows.push(~index);
      heading = own;
      rows.push(index);
    });
  }
  return Int32Array.from(rows);
}

let listings = 0;

export class Listing {
  readonly element: HTMLElement;
  private readonly id = `listing-${++listings}`;
  private readonly rowsInSight = h("div", "rows");
  private readonly track = h("div", {}, this.rowsInSight);
  private sections: readonly Section[] = [];
  private rows: Int32Array = new Int32Array();
  /** Indexes of instructions: the next to run, and the one that the keyboard is on. */
  private current?: number;
  private cursor = 0;
  private markedLine?: number;

  constructor(private readonly breakpoints: { has(index: number): boolean; toggle(index: number): void }) {
    const properties = {
      className: "listing",
      tabIndex: 0,
      role: "listbox",
      ariaLabel: "Instructions. Enter sets a breakpoint.",
    };
    this.element = h("div", { ...properties, ariaMultiSelectable: "true" }, this.track);
    this.element.onscroll = () => this.draw();
    this.element.onkeydown = (event) => this.onKey(event);
    new ResizeObserver(() => this.reveal(this.cursor)).observe(this.element);
  }

  load(sections: readonly Section[]): void {
    this.sections = sections;
    this.rows = layOut(sections);
    this.current = undefined;
    this.reveal(sections.at(-1)!.origin);
  }

  setCurrent(index: number): void {
    this.reveal((this.current = index));
  }

  /** Tints the instructions of a source line, and scrolls to the first. */
  markLine(line: number): void {
    this.markedLine = line;
    const { steps, stepOf, origin } = this.sections.at(-1) ?? {};
    const offset = stepOf?.findIndex((step) => steps![step].line === line) ?? -1;
    this.reveal(offset < 0 ? this.cursor : origin! + offset);
  }

  private get length(): number {
    return this.sections.length > 0 ? endOf(this.sections.at(-1)!) : 0;
  }

  private measure() {
    const rowHeight = ROW_IN_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
    const inSight = Math.max(1, Math.floor(this.element.clientHeight / rowHeight));
    const lastTop = Math.max(0, this.rows.length - inSight);
    const pixelsPerRow = Math.min(rowHeight, TALLEST / Math.max(1, lastTop));
    return {
      inSight,
      lastTop,
      pixelsPerRow,
      top: Math.min(lastTop, Math.round(this.element.scrollTop / pixelsPerRow)),
    };
  }

  /** A binary search: rows are in the order of their instructions. */
  private rowOf(index: number): number {
    let [low, high] = [0, this.rows.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const row = this.rows[middle];
      if (row < 0 ? ~row <= index : row < index) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private reveal(index: number): void {
    this.cursor = clamp(index, 0, this.length - 1);
    const { inSight, lastTop, pixelsPerRow, top } = this.measure();
    this.track.style.height = `${Math.ceil(lastTop * pixelsPerRow) + this.element.clientHeight}px`;
    const row = this.rowOf(this.cursor);
    if (row <= top || row >= top + inSight - 1) this.element.scrollTop = (row - Math.ceil(inSight / 4)) * pixelsPerRow;
    this.draw();
  }

  private draw(): void {
    const { inSight, top } = this.measure();
    const rows = [...this.rows.subarray(top, top + inSight)];
    // The first row always says which step is in sight.
    if (rows[0] >= 0 && rows[1] >= 0) rows[0] = ~rows[0];
    this.rowsInSight.replaceChildren(...rows.map((row) => (row < 0 ? this.heading(~row) : this.instruction(row))));
    this.element.setAttribute("aria-activedescendant", rows.includes(this.cursor) ? `${this.id}-${this.cursor}` : "");
  }

  private heading(index: number): HTMLElement {
    const title = headingAt(this.sections, index);
    return h("div", { className: "heading", role: "presentation", title }, title);
  }

  private instruction(index: number): HTMLElement {
    const text = printInstruction(instructionAt(sectionAt(this.sections, index), index));
    const properties = { id: `${this.id}-${index}`, role: "option", ariaSelected: String(this.breakpoints.has(index)) };
    const row = h(
      "div",
      { ...properties, onclick: () => this.toggle(index) },
      h("span", "index", String(index)),
      h("code", {}, text),
    );
    row.classList.toggle("current", index === this.current);
    row.classList.toggle("cursor", index === this.cursor);
    row.classList.toggle(
      "marked",
      this.markedLine !== undefined && stepOf(this.sections, index)?.line === this.markedLine,
    );
    return row;
  }

  private toggle(index: number): void {
    this.breakpoints.toggle((this.cursor = index));
    this.draw();
  }

  private onKey(event: KeyboardEvent): void {
    const page = this.measure().inSight;
    const moves: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
    if (event.key in moves) this.reveal(this.cursor + moves[event.key]);
    else if (event.key === "Enter" && this.length > 0) this.toggle(this.cursor);
    else return;
    event.preventDefault();
  }
}
