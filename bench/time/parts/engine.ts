/** The engine against an interpreter and BigInt, and the exact cost of the tables. */
import { plot } from "#src/api/plot.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { measurePreprocessing, measureQueries, type Preprocessed, type Queried, type Times } from "../engine.js";
import { code, middle, powerOfTwo, spread, table } from "../markdown.js";
import { TIMED } from "../native.js";
import type { Part, Report } from "../report.js";
import { column, fewer, inTurn, ratios, type Rounds, SIZES } from "../rounds.js";

/** The interpreter would take too long over a larger one. */
const PREPROCESSED_SIZES = [16, 18, 20].map((bits) => 2 ** bits);
const HEADLINE_SIZES = [16, 20].map((bits) => 2 ** bits);

const whole = (count: number): string => Math.round(count).toLocaleString("en-US");
const speedUps = ({ ops }: Queried) => TIMED.map((op) => spread(ratios(ops[op].interpreter, ops[op].engine)));

function preprocessingTable(sizes: Preprocessed[]): string {
  const spans = [["whole", "pages and instructions"] as const, ["running", "instructions alone"] as const];
  const rows = spans.flatMap(([span, name]) =>
    sizes.map((size) => {
      const [engine, translating, interpreter] = [size.engine, size.translating, size.interpreter].map((rounds) =>
        column(rounds, span),
      );
      const gains = [engine, translating].map((rounds) => spread(ratios(interpreter, rounds)));
      return [name, powerOfTwo(size.N), middle(engine), middle(interpreter), ...gains];
    }),
  );
  return table(["time for", "N", "engine (ms)", "interpreter (ms)", "speed-up", "speed-up, not prebuilt"], rows);
}

function queryTable(sizes: Queried[]): string {
  const rows = TIMED.flatMap((op) =>
    sizes.map(({ N, ops: { [op]: times } }) => [
      ...[code(op), powerOfTwo(N), whole(times.count), spread(times.engine), middle(times.repeated)],
      ...[
        middle(times.bigint),
        middle(ratios(times.engine, times.bigint)),
        spread(ratios(times.interpreter, times.engine)),
      ],
    ]),
  );
  const heads = ["operation", "N", "mean count", "engine (ns)", "one query repeated (ns)", "BigInt (ns)"];
  return table([...heads, "engine ÷ BigInt", "interpreter ÷ engine"], rows);
}

function headlineTable(preprocessed: Preprocessed[], queried: Queried[]): string {
  const rows = HEADLINE_SIZES.map((N) => {
    const { engine, interpreter } = preprocessed.find((size) => size.N === N)!;
    const gain = (span: "whole" | "running") => spread(ratios(column(interpreter, span), column(engine, span)));
    return [powerOfTwo(N), ...speedUps(queried.find((size) => size.N === N)!), gain("whole"), gain("running")];
  });
  return table(["N", ...TIMED.map(code), "preprocessing", "the same without page faults"], rows);
}

const costTable = (sizes: Queried[]): string =>
  table(
    ["N", ...sizes.map(({ N }) => powerOfTwo(N))],
    (["instructions", "cells"] as const).map((cost) => [
      `${cost} ÷ N`,
      ...sizes.map((size) => whole(size[cost] / size.N)),
    ]),
  );

function plotQueries(report: Report, sizes: Queried[]): void {
  const lines = (name: string, roundsOf: (times: Times) => Rounds, dashed?: boolean) =>
    TIMED.map((op, colour) => ({ name: op + name, colour, dashed, values: sizes.map(({ ops }) => roundsOf(ops[op])) }));
  const varied = lines(", varied operands", ({ engine }) => engine);
  const repeated = lines(", one query repeated", ({ repeated }) => repeated, true);
  const counts = lines("", ({ count }) => [count]);
  report.plot("query-time.svg", plot("Wall time of a query (ns)", SIZES, [...varied, ...repeated]));
  report.plot("query-count.svg", plot("Instructions of a query (mean)", SIZES, counts));
}

export const engine: Part = async (report, rounds) => {
  const preprocessed = await inTurn(PREPROCESSED_SIZES, (N) => measurePreprocessing(N, fewer(rounds)));
  report.show("Time of the preprocessing", preprocessingTable(preprocessed));
  const image = compileOperations(CATALOGUE, { d: 4 });
  const queried = await inTurn(SIZES, (N) => measureQueries(image, N, rounds));
  report.show("Time of a query", queryTable(queried));
  report.show("The interpreter's time divided by the engine's", headlineTable(preprocessed, queried), "engine");
  report.show("Preprocessing of all operations at d = 4", costTable(queried), "cost");
  plotQueries(report, queried);
};
