/** A plot of counts. Its series differ in dash and marker as well as in colour. */
import uPlot from "uplot";
import { h } from "../dom.js";
import { grouped } from "../numbers.js";
import { colour, onThemeChange } from "../theme.js";

/** Dashes are in rem. */
const LOOKS = {
  measured: { colour: "first", dash: [], marker: "filled" },
  rival: { colour: "second", dash: [0.2, 0.3], marker: "hollow" },
  bound: { colour: "ink", dash: [0.75, 0.5], marker: "none" },
  /** Named at its end, and not in the legend. */
  reference: { colour: "edge", dash: [], marker: "none" },
};

export interface PlotOptions {
  readonly x: { readonly label: string; readonly scale: "linear" | "powers of two"; readonly range?: [number, number] };
  readonly y: { readonly label: string; readonly scale: "linear" | "logarithmic" };
  readonly series: readonly { readonly label: string; readonly look: keyof typeof LOOKS }[];
  readonly heightInRem?: number;
}

const HEIGHT_IN_REM = 15;
/** With more points than this, markers would hide the line. */
const MOST_MARKERS = 80;

const superscript = (exponent: number): string => String(exponent).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+digit]);

/** Every so many whole exponents from `least` to `most`, so that there are about `count`. */
function exponents(least: number, most: number, count: number): number[] {
  const stride = Math.max(1, Math.ceil((most - least) / count));
  const all = Array.from({ length: most - least + 1 }, (_, at) => least + at);
  return all.filter((exponent) => exponent % stride === 0);
}

function powerTicks(base: number, count: (plot: uPlot) => number): uPlot.Axis {
  const log = (value: number): number => Math.round(Math.log(value) / Math.log(base));
  return {
    splits: (plot, _, min, max) => exponents(log(min), log(max), count(plot)).map((exponent) => base ** exponent),
    filter: (_, splits) => splits,
    values: (_, splits) => splits.map((value) => `${base}${superscript(log(value))}`),
  };
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const WHOLE_TICKS: uPlot.Axis = {
  incrs: Array.from({ length: 12 }, (_, exponent) => [1, 2, 5].map((step) => step * 10 ** exponent)).flat(),
  values: (_, splits) => splits.map((value) => (splits.at(-1)! < 100_000 ? grouped(value) : COMPACT.format(value))),
};

function nameReferences(plot: uPlot, series: PlotOptions["series"], rem: number): void {
  const { ctx, data } = plot;
  const size = 0.75 * rem * devicePixelRatio;
  ctx.save();
  Object.assign(ctx, {
    font: `${size}px system-ui, sans-serif`,
    fillStyle: colour("muted"),
    textAlign: "left",
    textBaseline: "middle",
  });
  // The curves come from the slowest, and each name stays clear of the one below it.
  let below = Infinity;
  series.forEach(({ label, look }, at) => {
    const values = [...data[at + 1]];
    const last = values.findLastIndex((value) => value !== null);
    if (look !== "reference" || last < 1) return;
    const [left, top] = [plot.valToPos(data[0][last], "x", true), plot.valToPos(values[last]!, "y", true)];
    const text = label.replace(/\^(\d+)/, (_, exponent: string) => superscript(Number(exponent)));
    // One that leaves the plot early does so at the top.
    if (last < values.length - 1) ctx.fillText(text, left - size / 2, top - size / 2);
    else ctx.fillText(text, left + size / 2, (below = Math.min(top, below - size)));
  });
  ctx.restore();
}

function configure({ x, y, series }: PlotOptions, rem: number): Omit<uPlot.Options, "width" | "height"> {
  const font = `${0.85 * rem}px system-ui, sans-serif`;
  const rule = { stroke: () => colour("rule"), width: 1 };
  const axis = { stroke: () => colour("muted"), grid: rule, ticks: rule, font, labelFont: font, labelSize: 1.4 * rem };
  // The legend reads out the last point until the pointer picks another.
  const value: uPlot.Series.Value = ({ data }, _, series, picked) => {
    const count = data[series][picked ?? data[0].length - 1];
    return typeof count === "number" ? grouped(count) : "–";
  };
  const logarithmic = y.scale === "logarithmic";
  const fromZero: uPlot.Scale = { range: (_, __, most) => [0, 1.2 * (most ?? 1)] };
  const hasReferences = series.some(({ look }) => look === "reference");
  return {
    hooks: { draw: hasReferences ? [(plot) => nameReferences(plot, series, rem)] : [] },
    scales: {
      x: { time: false, ...(x.scale !== "linear" && { distr: 3, log: 2 }), ...(x.range && { range: () => x.range! }) },
      y: logarithmic
        ? { distr: 3, log: 10, range: (_, least, most) => uPlot.rangeLog(least ?? 1, most ?? 10, 10, true) }
        : fromZero,
    },
    axes: [
      {
        ...axis,
        ...(x.scale === "linear" ? WHOLE_TICKS : powerTicks(2, ({ width }) => width / (3.5 * rem))),
        label: x.label,
        size: 1.9 * rem,
        space: 3 * rem,
      },
      {
        ...axis,
        ...(logarithmic ? powerTicks(10, () => 6) : WHOLE_TICKS),
        label: y.label,
        size: 3.9 * rem,
        space: 2 * rem,
      },
    ],
    series: [
      { label: x.label, value },
      ...series.map(({ label, look }): uPlot.Series => {
        const { dash, marker } = LOOKS[look];
        const stroke = (): string => colour(LOOKS[look].colour);
        const fill = marker === "filled" ? stroke : () => colour("card");
        const show = ({ data }: uPlot): boolean => marker !== "none" && data[0].length <= MOST_MARKERS;
        const points = { show, size: 0.6 * rem, width: rem / 8, stroke, fill };
        return {
          label,
          value,
          stroke,
          dash: dash.map((length) => length * rem),
          width: rem / (look === "reference" ? 16 : 6),
          points,
        };
      }),
    ],
    padding: [0.6 * rem, (hasReferences ? 3.2 : 1) * rem, 0, 0],
    cursor: { drag: { x: false, y: false }, y: false },
    legend: { markers: { show: false } },
  };
}

export class Plot {
  readonly element: HTMLElement;
  private readonly plot: uPlot;

  /** It lives until `signal` aborts. */
  constructor(
    private readonly options: PlotOptions,
    signal: AbortSignal,
  ) {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const height = (options.heightInRem ?? HEIGHT_IN_REM) * rem;
    const ariaLabel = `Plot of ${options.series.map(({ label }) => label).join(" and ")} over ${options.x.label}`;
    this.element = h("div", { className: "plot", role: "img", ariaLabel });
    const empty = [[], ...options.series.map(() => [])] as uPlot.AlignedData;
    const plot = (this.plot = new uPlot({ ...configure(options, rem), width: 0, height }, empty, this.element));
    const keys = plot.root.querySelectorAll(".u-legend th");
    options.series.forEach(({ look }, at) => keys[at + 1].prepend(h("span", `key ${look}`)));

    const observer = new ResizeObserver(([{ contentRect }]) => {
      const width = Math.floor(contentRect.width);
      if (width > 0 && width !== plot.width) plot.setSize({ width, height });
    });
    observer.observe(this.element);
    onThemeChange(() => plot.redraw(false), signal);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      plot.destroy();
    });
  }

  /** A list of values for each series. */
  show(x: number[], ...series: (number | undefined)[][]): void {
    this.plot.setData([x, ...series.map((values) => values.map((value) => value ?? null))]);
    this.plot.setLegend({});
    const rows = this.plot.root.querySelectorAll<HTMLElement>(".u-legend tr");
    this.options.series.forEach(({ look }, at) => {
      rows[at + 1].hidden = look === "reference" || series[at].every((value) => value === undefined);
    });
  }
}
