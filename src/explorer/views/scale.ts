/** See it scale: one operation run at many N and many d. */
import { registerLimit } from "../../machine/image.js";
import { button, card, field, form, h, note, scroller, select, submitButton, table, textInput } from "../dom.js";
import { saveFile } from "../files.js";
import { grouped, readSetting } from "../numbers.js";
import { baseRegisterOf } from "../sections.js";
import { Activity, type Call } from "../widgets/activity.js";
import { legend, MEANINGS } from "../widgets/legend.js";
import { Plot, type PlotOptions } from "../widgets/plot.js";
import type { Point } from "../worker/measure.js";
import { OPERATION_CHOICES, operationNamed } from "./query-form.js";
import type { Session, View } from "./view.js";

const SIZES = Array.from({ length: 20 }, (_, at) => 2 ** (at + 1));
const WIDTHS = [1, 2, 3, 4, 6, 8, 12, 16];
const N_FOR_WIDTHS = 2 ** 10;
/** From this N on, a point's memory is given back before the next point takes more. */
const LARGE_N = 2 ** 16;

const OVER_N: PlotOptions["x"] = { label: "N", scale: "powers of two", range: [SIZES[0], SIZES.at(-1)!] };
const COUNT_AND_BOUND: Omit<PlotOptions, "x"> = {
  y: { label: "instructions", scale: "linear" },
  series: [
    { label: "query", look: "measured" },
    { label: "certified bound", look: "bound" },
    { label: "bound with the paper's method", look: "rival" },
  ],
};
const LOG_COUNT: PlotOptions["y"] = { label: "instructions", scale: "logarithmic" };

interface Row extends Point {
  readonly op: string;
  readonly sweep: "N" | "d";
  readonly preprocessingBound?: number;
  /** Given if the paper's method differs. */
  readonly paperBound?: number;
}

const COLUMNS: Record<string, (row: Row) => string | number | bigint | null | undefined> = {
  sweep: ({ sweep }) => sweep,
  op: ({ op }) => op,
  N: ({ N }) => N,
  d: ({ d }) => d,
  instructions: ({ instructions }) => instructions,
  bound: ({ bound }) => bound,
  preprocessing: ({ preprocessing }) => preprocessing,
  table_free: ({ tableFree }) => tableFree,
  x: ({ operands }) => operands[0],
  y: ({ operands }) => operands[1],
  status: ({ status }) => status,
  result: ({ result }) => result,
  preprocessing_bound: ({ preprocessingBound }) => preprocessingBound,
  paper_bound: ({ paperBound }) => paperBound,
};

/** No cell can hold a comma or a quote. */
const cellsOf = (row: Row): string[] => Object.values(COLUMNS).map((cell) => String(cell(row) ?? ""));

function saveCsv(rows: readonly Row[]): void {
  const lines = [Object.keys(COLUMNS), ...rows.map(cellsOf)].map((cells) => `${cells.join(",")}\r\n`);
  saveFile(`cstpp-${rows[0].op}.csv`, lines.join(""), "text/csv");
}

/** The plots, which draw whatever rows have been measured so far. */
function plots(signal: AbortSignal) {
  const query = new Plot({ x: OVER_N, ...COUNT_AND_BOUND }, signal);
  const rivals = [
    { label: "with tables", look: "measured" },
    { label: "table-free", look: "rival" },
  ] as const;
  const rival = new Plot({ x: OVER_N, y: LOG_COUNT, series: rivals }, signal);
  const setup = new Plot(
    {
      x: OVER_N,
      y: LOG_COUNT,
      series: [
        { label: "preprocessing", look: "measured" },
        { label: "certified bound", look: "bound" },
      ],
    },
    signal,
  );
  const width = new Plot(
    { x: { label: "d", scale: "linear", range: [1, WIDTHS.at(-1)!] }, ...COUNT_AND_BOUND },
    signal,
  );
  const [rivalNote, setupNote] = [note(), note()];
  const points = scroller("Points", "points");
  const element = h(
    "div",
    "columns",
    card(
      "A query stays under a flat bound",
      query.element,
      note("Each point is the costliest of a sample of operands below N^d."),
    ),
    card("Without tables, the count keeps growing", rival.element, rivalNote),
    card("The preprocessing is linear in N", setup.element, setupNote),
    card("The constant depends on d", width.element, note(`Operands of d digits, at N = ${grouped(N_FOR_WIDTHS)}.`)),
    h("p", "across note", "To plot a program of your own, go to Write your own."),
    h("div", "across card", h("details", {}, h("summary", {}, "The points as a table"), points)),
  );

  const show = (rows: readonly Row[], leastBase?: number): void => {
    const [overN, overD] = ["N", "d"].map((swept) => rows.filter(({ sweep }) => sweep === swept));
    const draw = (
      plot: Plot,
      from: Row[],
      x: "N" | "d",
      ...series: ("instructions" | "bound" | "paperBound" | "tableFree" | "preprocessing" | "preprocessingBound")[]
    ) =>
      plot.show(
        from.map((row) => row[x]),
        ...series.map((key) => from.map((row) => row[key])),
      );
    draw(query, overN, "N", "instructions", "bound", "paperBound");
    draw(rival, overN, "N", "instructions", "tableFree");
    draw(setup, overN, "N", "preprocessing", "preprocessingBound");
    draw(width, overD, "d", "instructions", "bound", "paperBound");
    rival.element.hidden = overN.length > 0 && overN.every(({ tableFree }) => tableFree === undefined);
    rivalNote.textContent = rival.element.hidden
      ? "Pick mult, div or mod to compare with a table-free program."
      : "Same RAM(+), same operands, no preprocessing: it counts up to each digit to learn its bits, then works bit by bit.";
    setupNote.textContent = leastBase
      ? `Flat at first: the working base B stays at ${leastBase} until N passes ${grouped(leastBase ** 2)}.`
      : "Both axes are logarithmic.";
    points.replaceChildren(table(Object.keys(COLUMNS), rows.map(cellsOf)));
  };
  return { element, show };
}

export function scaleView({ state: { scale }, onChange, signal }: Session): View {
  const activity = new Activity("Cancel", "manual");
  signal.addEventListener("abort", () => activity.close());
  const { element: cards, show } = plots(signal);
  let rows: Row[] = [];
  let started = false;

  const sweep = async (call: Call): Promise<void> => {
    const [{ name: op }, ownD] = [operationNamed(scale.op), readSetting("d", scale.d)];
    const compile = (d: number, method?: "paper") =>
      call("compile", { source: [op], d, form: "procedure", method, root: 1 });
    const paperBoundAt = async (d: number) => (await compile(d, "paper")).procedures[0].bound;
    show((rows = []));
    saveButton.disabled = true;
    const own = await compile(ownD);
    const ownPaperBound = await paperBoundAt(ownD);
    const differs = ownPaperBound !== own.procedures[0].bound;
    // The points over d are quick, and need not wait for the largest N or fail with it.
    const overN = SIZES.map((N) => ({ sweep: "N", N, d: ownD }) as const);
    const overD = WIDTHS.map((d) => ({ sweep: "d", N: N_FOR_WIDTHS, d }) as const);
    const plan = [...overN.filter(({ N }) => N < LARGE_N), ...overD, ...overN.filter(({ N }) => N >= LARGE_N)];
    for (const { sweep, N, d } of plan) {
      activity.show({ text: `Running ${op} at N = ${grouped(N)}, d = ${d}`, fraction: rows.length / plan.length });
      const image = d === ownD ? own : await compile(d);
      const paperBound = !differs ? undefined : d === ownD ? ownPaperBound : await paperBoundAt(d);
      const preprocessingBound = image.preprocessingBound ? registerLimit(image.preprocessingBound, N) : undefined;
      rows.push({
        op,
        sweep,
        paperBound,
        preprocessingBound,
        ...(await call("measure", { image, N, compare: sweep === "N" })),
      });
      if (N >= LARGE_N) activity.background.stop();
      show(rows, baseRegisterOf(own) === undefined ? undefined : own.footprint.leastBase);
      saveButton.disabled = false;
    }
  };
  const start = (): void => {
    started = true;
    activity.close();
    void activity.run(sweep);
  };
  const set = (change: Partial<typeof scale>): void => {
    Object.assign(scale, change);
    onChange();
  };
  const pick = (op: string): void => {
    set({ op });
    start();
  };

  const saveButton = button("Save as CSV", () => saveCsv(rows), { disabled: true });
  const fields = [
    field("Operation", select(OPERATION_CHOICES, scale.op, pick), "operation"),
    field(
      "d",
      textInput(scale.d, (d) => set({ d })),
      "narrow",
    ),
    submitButton("Measure"),
    saveButton,
  ];
  const element = h(
    "div",
    {},
    form("fields", start, ...fields),
    legend({ N: MEANINGS.N, d: MEANINGS.d }),
    activity.element,
    cards,
  );
  return { element, enter: () => started || start() };
}
