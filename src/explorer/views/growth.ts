/** How a user's program grows with N: its points over the reference curves, and a second program's beside them. */
import {
  describeDelayBound,
  type Measure,
  MEASURE_NAMES,
  MEASURES,
  type ScaleAnswer,
  termText,
} from "../../api/scale/answer.js";
import { scaleCsv } from "../../api/scale/export.js";
import { CLASS_NAMES, CLASSES } from "../../api/scale/fit.js";
import { splitLines } from "../../machine/text.js";
import {
  button,
  card,
  type Child,
  field,
  form,
  h,
  note,
  scroller,
  select,
  submitButton,
  table,
  textInput,
} from "../dom.js";
import { BLANK_PROGRAM } from "../examples.js";
import { saveFile } from "../files.js";
import { grouped } from "../numbers.js";
import { type Program, programOf } from "../state.js";
import { Activity, type Call } from "../widgets/activity.js";
import { Plot } from "../widgets/plot.js";
import { warningsOf } from "./run-report.js";
import { requestOf } from "./script-form.js";
import type { Session } from "./view.js";

const INTRODUCTION =
  "Runs the program at N = 16, 32, 64, … on generated arguments or input: a list of N, random(N), array(N), sorted(N), " +
  "reversed(N), permutation(N), tree(N), graph(N, M) and arithmetic on N.";

interface Swept {
  readonly program: Program;
  readonly answer: ScaleAnswer;
}

/** The counts of each sweep over the sizes of them all, then each class of growth through the first one's middle point. */
function curves(sweeps: readonly (Swept | undefined)[], measure: Measure) {
  const points = sweeps.map((swept) => swept?.answer.points.filter((point) => point[measure] > 0) ?? []);
  const leading = points.find((own) => own.length > 0) ?? [];
  // The smallest sizes are ruled by slower terms, and would put every curve off.
  const middle = leading[leading.length >> 1];
  const sizes = [...new Set(points.flat().map(({ N }) => N))].sort((a, b) => a - b);
  const counts = points.map((own) => sizes.map((size) => own.find(({ N }) => N === size)?.[measure]));
  const all = points.flat().map((point) => point[measure]);
  const [bottom, top] = [Math.min(...all), 4 * Math.max(...all)];
  const references = CLASS_NAMES.map((name) =>
    sizes.map((N) => {
      const value = (middle[measure] * CLASSES[name](N)) / CLASSES[name](middle.N);
      return value >= bottom && value <= top ? value : undefined;
    }),
  );
  return { sizes, series: [...counts, ...references] };
}

function findings(title: string, look: string, { program, answer }: Swept): Child {
  const { points, growth, fits, lines, stopped } = answer;
  const source = splitLines(program.source);
  const measures = MEASURE_NAMES.filter((name) => points.some((point) => point[name] > 0));
  const rows = measures.map((name) => [MEASURES[name], growth[name], fits[name] ? termText(fits[name].terms[0]) : ""]);
  const fastest = lines
    .slice(0, 3)
    .map(({ line, growth, fit }) =>
      h(
        "li",
        {},
        `Line ${line}, ${fit ? termText(fit.terms[0]) : growth}: `,
        h("code", {}, source[line - 1]?.trim() ?? ""),
      ),
    );
  const remarks = [
    ...warningsOf(answer).map(({ line, detail }) => `Line ${line}: ${detail}`),
    measures.includes("maxDelay") && describeDelayBound(answer),
    stopped?.detail,
  ];
  return h(
    "div",
    `findings ${look}`,
    h("h3", {}, h("span", `key ${look}`), [title, program.name].filter(Boolean).join(": ")),
    table(["count", "growth", "about"], rows),
    note("The lines whose cost grows fastest:"),
    h("ul", "fastest", ...fastest),
    note(remarks.filter(Boolean).join(" ")),
  );
}

export class GrowthCard {
  readonly element: HTMLElement;
  private readonly activity = new Activity("Cancel");
  private readonly generate: HTMLInputElement;
  private readonly plot: Plot;
  private readonly results: HTMLElement;
  private readonly findings = h("div", "stack");
  private readonly caveat = note();
  private readonly points = scroller("Points", "points");
  private readonly holdButton = button("Hold to compare", () => this.hold(this.present), {
    title: "Keep these points, then measure another program",
  });
  private readonly dropButton = button("Drop held", () => this.hold());
  private readonly saveButton = button("Save as CSV", () =>
    saveFile("cstpp-growth.csv", scaleCsv(this.present!.answer), "text/csv"),
  );
  private present?: Swept;
  private held?: Swept;

  constructor(private readonly session: Session) {
    const { state, onChange, signal } = session;
    signal.addEventListener("abort", () => this.activity.close());
    this.plot = new Plot(
      {
        x: { label: "N", scale: "powers of two" },
        y: { label: "count", scale: "logarithmic" },
        series: [
          { label: "this program", look: "measured" },
          { label: "held", look: "rival" },
          ...CLASS_NAMES.map((label) => ({ label, look: "reference" }) as const),
        ],
        heightInRem: 21,
      },
      signal,
    );
    this.generate = textInput(state.write.generate, (text) => {
      state.write.generate = text;
      this.forget();
      onChange();
    });
    const measure = select(
      MEASURE_NAMES.map((name) => [name, MEASURES[name]] as const),
      state.growth.measure,
      (name) => {
        state.growth.measure = name;
        this.draw();
        onChange();
      },
    );
    const fields = [
      field("Generate", this.generate, "wide"),
      field("Plot", measure, "language"),
      submitButton("Measure growth"),
    ];
    const table = h("details", {}, h("summary", {}, "The points as a table"), this.points);
    this.results = h("div", "columns", h("div", {}, this.plot.element, this.caveat, table), this.findings);
    this.element = card(
      "How it grows",
      note(INTRODUCTION),
      form("fields", () => this.measure(true), ...fields, this.holdButton, this.dropButton, this.saveButton),
      this.activity.element,
      this.results,
    );
    this.draw();
  }

  /** Measures what a link had measured. */
  resume(): void {
    this.measure(this.session.state.growth.isMeasured);
  }

  /** For when the program has changed. */
  forget(): void {
    const { write, growth } = this.session.state;
    if (growth.isMeasured) this.activity.close();
    this.activity.clear();
    growth.isMeasured = false;
    this.present = undefined;
    this.generate.value = write.generate;
    this.draw();
  }

  private hold(swept?: Swept): void {
    const { state, onChange } = this.session;
    if (!swept && !this.present) this.activity.close();
    state.growth.held = swept?.program ?? BLANK_PROGRAM;
    this.held = swept;
    this.draw();
    onChange();
  }

  private measure(withPresent: boolean): void {
    const { state, onChange } = this.session;
    const { growth, write } = state;
    const sweep = async (call: Call, role: "present" | "held", program: Program): Promise<void> => {
      const show = (answer?: ScaleAnswer): void => {
        const isWanted = role === "present" || program === growth.held;
        if (!answer || !isWanted || answer.points.length === 0) return;
        this[role] = { program, answer };
        this.draw();
      };
      let shown = 0;
      this.activity.onProgress = ({ soFar }) => soFar && shown !== (shown = soFar.points.length) && show(soFar);
      show(await call("scale", { ...requestOf(program), generate: program.generate }));
    };
    this.activity.close();
    this.present = undefined;
    growth.isMeasured = withPresent;
    if (withPresent) onChange();
    this.draw();
    void this.activity.run(async (call) => {
      if (growth.held.source && !this.held) await sweep(call, "held", growth.held);
      if (withPresent) await sweep(call, "present", programOf(write));
    });
  }

  private draw(): void {
    const { present, held } = this;
    const { growth } = this.session.state;
    const shown = present ?? held;
    this.holdButton.disabled = this.saveButton.disabled = !present;
    this.dropButton.hidden = !growth.held.source;
    this.results.hidden = !shown;
    if (!shown) return;
    const { sizes, series } = curves([present, held], growth.measure);
    this.plot.show(sizes, ...series);
    const curvesNote =
      sizes.length > 0 ? "The grey curves are laid through the middle point." : "This count is 0 at every N.";
    this.caveat.textContent = `${curvesNote} ${shown.answer.caveat}`;
    const rows = shown.answer.points.map((point) =>
      [point.N, ...MEASURE_NAMES.map((name) => point[name])].map(grouped),
    );
    this.points.replaceChildren(table(["N", ...Object.values(MEASURES)], rows));
    this.findings.replaceChildren(
      ...(present ? [findings("This program", "measured", present)] : []),
      ...(held ? [findings("Held", "rival", held)] : []),
    );
  }
}
