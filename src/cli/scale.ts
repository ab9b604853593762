import { basename } from "node:path";
import { grouped, printable, Problem } from "../api/problem.js";
import type { Language } from "../api/requests.js";
import {
  describeDelayBound,
  type Fit,
  MEASURE_NAMES,
  MEASURES,
  type ScaleAnswer,
  termText,
} from "../api/scale/answer.js";
import { scaleCsv, scaleSvg } from "../api/scale/export.js";
import { areEnough, LEAST_SIZES, LEAST_SPAN } from "../api/scale/fit.js";
import { readScaleRequest } from "../api/scale/request.js";
import { type ScaleProgress, sweep, SweepFailure } from "../api/scale/sweep.js";
import type { Settings } from "../api/settings.js";
import { languageOfFile, outputFile, readProgram, STANDARD_OUTPUT } from "./files.js";
import { print, remark } from "./print.js";
import { linesOf, printRemarks } from "./run-report.js";
import { bar, watch } from "./watch.js";

/** The rest of the flags are the request's fields. A format without a file's name is `true`. */
interface ScaleFlags {
  readonly language?: Language;
  readonly call?: string;
  readonly sizes?: string;
  readonly generate?: string;
  readonly csv?: string | true;
  readonly json?: string | true;
  readonly svg?: string | true;
}

const FORMATS = {
  csv: scaleCsv,
  json: (answer: ScaleAnswer) => `${JSON.stringify(answer)}\n`,
  svg: scaleSvg,
};

/** Columns are set to the right, but for those in `toTheLeft`. */
function table(rows: readonly string[][], toTheLeft: readonly number[] = []): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, at: number) =>
    toTheLeft.includes(at) ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

const about = (fit: Fit | null, text: (fit: Fit) => string): string => (fit ? `about ${text(fit)}` : "unclear");

function describe(answer: ScaleAnswer, source: string): string {
  const { points, growth, fits, lines, caveat } = answer;
  const shown = MEASURE_NAMES.filter((name) => name === "own" || points.some((point) => point[name] > 0));
  const columns = shown.filter((name) => name !== "spaceAfterFirstOutput");
  const counts = points.map((point) => [point.N, ...columns.map((name) => point[name])].map(grouped));
  const sections = [
    table([["N", ...columns.map((name) => MEASURES[name])], ...counts]),
    table(
      shown.map((name) => [MEASURES[name], growth[name], fits[name] ? `about ${fits[name].formula}` : ""]),
      [0, 1, 2],
    ),
  ];
  if (lines.length > 0) {
    const [texts, { own }] = [linesOf(source), points[points.length - 1]];
    const rows = lines.map(({ line, fit, count }) => [
      `line ${line}`,
      about(fit, ({ terms }) => termText(terms[0])),
      `${Math.round((100 * count) / own)}%`,
      (texts[line - 1] ?? "").trim().replace(/(?<=^.{59}).{2,}/u, "…"),
    ]);
    sections.push(`The lines whose cost grows fastest, with their share at the largest N:\n${table(rows, [0, 1, 3])}`);
  }
  const needs = `A fit needs ${LEAST_SIZES} sizes or more, the largest at least ${LEAST_SPAN} times the smallest.`;
  sections.push(
    [describeDelayBound(answer), areEnough(points.map(({ N }) => N)) ? caveat : needs]
      .filter((text) => text !== "")
      .join("\n"),
  );
  return sections.join("\n\n");
}

export async function scale(file: string, { limits }: Settings, flags: ScaleFlags): Promise<void> {
  const source = await readProgram(file);
  const { csv, json, svg, call } = flags;
  const language = languageOfFile(file, { source, language: flags.language, call, limits });
  const sizes = flags.sizes?.split(/[,\s]+/).filter((size) => size !== "");
  const job = readScaleRequest({ ...flags, language, source, sizes }, limits);
  const targets = Object.entries({ csv, json, svg }).flatMap(([format, target]) =>
    target === undefined
      ? []
      : [{ format: format as keyof typeof FORMATS, path: target === true ? STANDARD_OUTPUT : target }],
  );
  const printed = targets.filter(({ path }) => path === STANDARD_OUTPUT);
  if (printed.length > 1) {
    const [first, second] = printed.map(({ format }) => `--${format}`);
    throw new Problem("invalid_request", `${first} and ${second} cannot both be printed. Give one a file's name.`);
  }
  // A file that cannot be written is refused before the work is done.
  const saves = await Promise.all(targets.map(({ path }) => outputFile(path, file)));

  const title = printable([basename(file), call, flags.generate].filter((part) => part).join(", "));
  const report = async (answer: ScaleAnswer): Promise<void> => {
    if (answer.points.length === 0) return;
    if (printed.length === 0) print(describe(answer, source));
    for (const [at, { format }] of targets.entries()) await saves[at](FORMATS[format](answer, title));
  };
  const isQuiet = printed[0]?.format === "json";

  const look = ({ N, share, instructions }: ScaleProgress) =>
    bar.show("measuring", share, `N = ${grouped(N)}, ${grouped(instructions)} instructions`);
  const ending = await watch(sweep(job, limits), look).catch(async (error: unknown) => {
    if (error instanceof SweepFailure && !isQuiet) await report(error.soFar);
    throw error;
  });
  const answer = "result" in ending ? ending.result : { ...ending.interruptedAt.soFar(), interrupted: true };
  await report(answer);
  if (isQuiet) return;
  if ("interruptedAt" in ending) remark(`Interrupted at N = ${ending.interruptedAt.N}.`);
  if (answer.stopped) remark(answer.stopped.detail);
  printRemarks(answer);
}
