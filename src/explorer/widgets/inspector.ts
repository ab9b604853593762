/** The registers, the latest table reads, the output so far, and a look into any table. */
import { button, card, field, h, note, scroller, select, table, textInput } from "../dom.js";
import { counted, grouped } from "../numbers.js";
import type { Frame, Look, Page, Register } from "../worker/frame.js";

const FOLLOW = "";

function registerRow({ address, value, role, isRead, becomes }: Register): HTMLElement {
  const [use, news] = becomes !== undefined ? ["write", `becomes ${becomes}`] : isRead ? ["read", "is read"] : ["", ""];
  const hint = [news, role].filter(Boolean).join("; ");
  return h("li", use, h("code", {}, `R[${address}] = ${value}`), h("span", { className: "hint", title: hint }, hint));
}

function grid({ first, columns, cells, touched }: Page): HTMLElement {
  const cell = (value: number, index: number): HTMLElement =>
    h("span", index === touched ? "touched" : value === 0 ? "zero" : "", String(value));
  const rows = Array.from({ length: Math.ceil(cells.length / columns) }, (_, row) => {
    const start = first + row * columns;
    const values = cells.slice(row * columns, (row + 1) * columns);
    return [String(start), ...values.map((value, column) => cell(value, start + column))];
  });
  return table(["index", ...Array.from({ length: columns }, (_, column) => `+${column}`)], rows);
}

export class Inspector {
  readonly registers: HTMLElement;
  readonly reads: HTMLElement;
  readonly tables: HTMLElement;
  /** Undefined while the table in sight follows the run. */
  look?: Look;
  private page?: Page;
  private arrays = "";
  private readonly registerList = h("ul", "cells registers");
  private readonly readList = h("ul", "cells reads");
  private readonly output = h("p", "words");
  private readonly summary = note();
  private readonly grid = scroller("Cells", "grid");
  private readonly chooser = select<string>([], FOLLOW, (array) => this.lookAt(array, 0));

  constructor(private readonly onLook: () => void) {
    const turn = (pages: number) => (): void =>
      this.lookAt(this.page!.array, this.page!.first + pages * this.page!.size);
    const goTo = (typed: string): void => {
      if (/^\d+$/.test(typed)) this.lookAt(this.page!.array, Number(typed));
    };
    this.registers = card("Registers", this.registerList);
    this.reads = card("Table reads", this.readList, h("h2", {}, "Output so far"), this.output);
    const controls = h(
      "div",
      "fields",
      field("Table", this.chooser, "chooser"),
      field("Index", textInput("", goTo), "short"),
      button("‹", turn(-1), { ariaLabel: "Earlier cells" }),
      button("›", turn(1), { ariaLabel: "Later cells" }),
    );
    this.tables = card("Inside the tables", controls, this.summary, this.grid);
  }

  show({ registers, reads, outputs, arrays, page }: Frame): void {
    this.page = page;
    this.registerList.replaceChildren(...registers.map(registerRow));
    const readRows = reads.map((read) => h("li", {}, h("code", {}, read)));
    this.readList.replaceChildren(...(reads.length > 0 ? readRows : [h("li", "hint", "None lately.")]));
    const earlier = outputs.count - outputs.latest.length;
    this.output.textContent =
      [...(earlier > 0 ? [`(${grouped(earlier)} more)`] : []), ...outputs.latest].join(" ") || "–";

    // Replacing the options would close the menu while the run plays.
    if (this.arrays !== (this.arrays = arrays.join())) {
      this.chooser.replaceChildren(new Option("Follow the run", FOLLOW), ...arrays.map((name) => new Option(name)));
    }
    this.chooser.value = this.look ? page.array : FOLLOW;
    this.summary.replaceChildren(h("strong", {}, page.array), `, ${counted(page.length, "cell")}. ${page.summary}`);
    this.grid.replaceChildren(grid(page));
  }

  private lookAt(array: string, index: number): void {
    this.look = array === FOLLOW ? undefined : { array, index };
    this.onLook();
  }
}
