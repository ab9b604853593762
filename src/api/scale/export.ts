/** A sweep as a file. */
import { type Line, plot } from "../plot.js";
import { MEASURE_NAMES, MEASURES, type Measure, type ScaleAnswer, termText } from "./answer.js";
import { valueAt } from "./fit.js";

const COLUMNS = ["N", "total", ...MEASURE_NAMES] as const;
const PLOTTED: readonly Measure[] = ["own", "setup", "maxDelay", "space"];

export const scaleCsv = ({ points }: ScaleAnswer): string =>
  [COLUMNS, ...points.map((point) => COLUMNS.map((column) => point[column]))]
    .map((row) => `${row.join(",")}\n`)
    .join("");

/** The points, with the fitted curves dashed. A count of 0 has no place on its logarithmic axis. */
export function scaleSvg({ points, fits }: ScaleAnswer, title: string): string {
  const lines = PLOTTED.flatMap((name, colour): Line[] => {
    if (points.every((point) => point[name] === 0)) return [];
    const terms = fits[name]?.terms;
    const values = points.map((point) => (point[name] > 0 ? [point[name]] : []));
    const measured = { name: `${MEASURES[name]}: ${terms ? termText(terms[0]) : "unclear"}`, colour, values };
    if (!terms) return [measured];
    // The fit leaves out the smallest sizes, and may be far from them.
    const isNear = (value: number, count: number) => Math.abs(value - count) < count / 4;
    const curve = points.map((point) => [valueAt(terms, point.N)].filter((value) => isNear(value, point[name])));
    return [
      { ...measured, onlyDots: true },
      { colour, dashed: true, values: curve },
    ];
  });
  return plot(
    title,
    points.map(({ N }) => N),
    lines,
  );
}
