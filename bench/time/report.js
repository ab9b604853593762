/** From measurements to tables and plots. The targets are here. */
import { cpus, totalmem, type } from "node:os";
import { PREPROCESSORS } from "./engine.js";
import { CLIENTS } from "./http.js";
import { BATCH_QUERIES } from "./load.js";
import { atLeast, atMost, figure, middle, powerOfTwo, spread, table } from "./markdown.js";
import { TIMED } from "./native.js";
import { plot } from "./plot.js";
import { column, median, ratios } from "./rounds.js";

const TARGETS = {
  ofBare: { mult: 0.9, div: 0.8, sqrt: 0.8 },
  batch: 8,
  engine: { preprocessing: 5, queries: 10 },
  tables: { N: 2 ** 20, instructions: 1500, cells: 96 },
  start: { seconds: 2, rootRatio: 1.5 },
};

const code = (text) => `\`${text}\``;
const rates = (rounds) => column(rounds, "rate");
const percent = (rounds, field) => middle(rounds.map((round) => Math.round(100 * round[field])));
const microseconds = (rounds) => rounds.map(({ serverBusy, rate }) => (1e6 * serverBusy) / rate);

export function conditions(rounds, stolenShare) {
  const hardware = `${cpus().length} cores (${cpus()[0].model}) and ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const stolen = `\nThe hypervisor gave ${Math.round(100 * stolenShare)}% of the cores' time to other guests meanwhile.`;
  return `Node ${process.versions.node} on ${type()}, with ${hardware}; ${rounds} rounds.${stolenShare >= 0.01 ? stolen : ""}`;
}

function clientsName(clients) {
  const { connections, pipelining } = CLIENTS[clients];
  const manner = clients === "batches" ? `, batches of ${figure(BATCH_QUERIES)}` : pipelining && `, ${pipelining} deep`;
  return connections + (manner ?? "");
}

export function loadTable({ cases }) {
  const heads = ["operation", "connections", "server", "queries/s", "p50 (ms)", "p99 (ms)"];
  const rows = cases.flatMap(({ op, clients, service, bare }) =>
    Object.entries(bare ? { service, bare } : { service }).map(([server, rounds]) => [
      ...[code(op), clientsName(clients), server, spread(rates(rounds))],
      ...[column(rounds, "p50"), column(rounds, "p99"), microseconds(rounds)].map(middle),
      ...["serverBusy", "generatorBusy"].map((field) => percent(rounds, field)),
    ]),
  );
  return table([...heads, "server CPU (µs/query)", "server busy (%)", "generator busy (%)"], rows);
}

/** A generator that holds both servers back flatters the ratio of their rates, so that of their CPU time must pass too. */
function againstBare(target, service, bare) {
  const [byRate, byCpu] = [ratios(rates(service), rates(bare)), ratios(microseconds(bare), microseconds(service))];
  const [, verdict] = atLeast(target, median(byCpu) < median(byRate) ? byCpu : byRate);
  return [spread(byRate), spread(byCpu), verdict];
}

export function bareTable({ cases }) {
  const rows = cases
    .filter(({ clients, bare }) => bare && clients !== "one")
    .map(({ op, clients, service, bare, grouped }) => [
      ...[code(`/op/${op}`), clientsName(clients)],
      ...againstBare(TARGETS.ofBare[op], service, bare),
      spread(ratios(rates(service), rates(grouped))),
    ]);
  const heads = ["route", "connections", "rate ÷ bare's", "the same by server CPU", "target", "rate ÷ grouped bare's"];
  return table(heads, rows);
}

export function batchTable({ cases }) {
  const ratesOf = (op, clients) => rates(cases.find((one) => one.op === op && one.clients === clients).service);
  const singles = ["many", "pipelined"];
  const rows = [...new Set(column(cases, "op"))].map((op) => [
    code(op),
    ...singles.flatMap((clients) => atLeast(TARGETS.batch, ratios(ratesOf(op, "batches"), ratesOf(op, clients)))),
  ]);
  return table(["operation", "batch ÷ single", "target", "batch ÷ pipelined single", "target"], rows);
}

const speedUp = ({ engine, interpreter }) => ratios(interpreter, engine);

export function preprocessingTable(sizes) {
  const spans = { whole: "pages and instructions", running: "instructions alone" };
  const rows = Object.entries(spans).flatMap(([span, name]) =>
    sizes.map((size) => {
      const [engine, translating, interpreter] = PREPROCESSORS.map((runner) => column(size[runner], span));
      return [
        ...[name, powerOfTwo(size.N), middle(engine), middle(interpreter)],
        ...atLeast(TARGETS.engine.preprocessing, speedUp({ engine, interpreter })),
        spread(speedUp({ engine: translating, interpreter })),
      ];
    }),
  );
  return table(
    ["time for", "N", "engine (ms)", "interpreter (ms)", "speed-up", "target", "speed-up, not prebuilt"],
    rows,
  );
}

export function speedUpTable(sizes) {
  const rows = sizes.map(({ N, ops }) => [
    powerOfTwo(N),
    ...TIMED.flatMap((op) => atLeast(TARGETS.engine.queries, speedUp(ops[op]))),
  ]);
  return table(["N", ...TIMED.flatMap((op) => [code(op), "target"])], rows);
}

export function queryTable(sizes) {
  const rows = TIMED.flatMap((op) =>
    sizes.map(({ N, ops: { [op]: times } }) => [
      ...[code(op), powerOfTwo(N), Math.round(times.count).toLocaleString("en-US"), spread(times.engine)],
      ...[times.repeated, times.bigint, ratios(times.engine, times.bigint)].map(middle),
    ]),
  );
  return table(
    ["operation", "N", "mean count", "engine (ns)", "one query repeated (ns)", "BigInt (ns)", "engine ÷ BigInt"],
    rows,
  );
}

export function costTable(sizes) {
  const rows = sizes.map((size) => [
    powerOfTwo(size.N),
    ...["instructions", "cells"].flatMap((field) => [
      size[field].toLocaleString("en-US"),
      (size[field] / size.N).toFixed(1),
      size.N === TARGETS.tables.N ? atMost(TARGETS.tables[field], size[field] / size.N) : "",
    ]),
  ]);
  return table(["N", "instructions", "÷ N", "target", "cells", "÷ N", "target"], rows);
}

export function startTable({ usual, small, rooted }) {
  const seconds = column(usual, "seconds");
  const slowdown = ratios(column(rooted, "seconds"), column(small, "seconds"));
  const row = (name, rounds, target) => [name, spread(rounds), target ? atMost(target, median(rounds)) : ""];
  return table(
    ["until ready", "figure", "target"],
    [
      row("default settings (s)", seconds, TARGETS.start.seconds),
      row("`RAM_N=1e4` (s)", column(small, "seconds")),
      row("`RAM_N=1e12 RAM_ROOT=3` (s)", column(rooted, "seconds")),
      row("the last ÷ the one before", slowdown, TARGETS.start.rootRatio),
    ],
  );
}

export function growthTable(Ns, starts) {
  const rows = Ns.map((N) => [
    powerOfTwo(N),
    ...["seconds", "mebibytes"].map((field) => spread(column(starts[N], field))),
  ]);
  return table(["N", "ready after (s)", "resident (MiB)"], rows);
}

/** SVG texts by file name. */
export function plots(sizes, starts) {
  const Ns = column(sizes, "N");
  const byOperation = (name, valuesOf, dashed) =>
    TIMED.map((op, colour) => ({ name: op + name, colour, dashed, values: sizes.map(({ ops }) => valuesOf(ops[op])) }));
  const ofStarts = (name, field) => [{ name, colour: 0, values: Ns.map((N) => column(starts[N], field)) }];
  return {
    "query-time.svg": plot("Wall time of a query (ns)", Ns, [
      ...byOperation(", varied operands", ({ engine }) => engine),
      ...byOperation(", one query repeated", ({ repeated }) => repeated, true),
    ]),
    "query-count.svg": plot(
      "Instructions of a query (mean)",
      Ns,
      byOperation("", ({ count }) => [count]),
    ),
    "start-up.svg": plot("Time until ready (s)", Ns, ofStarts("all operations, d = 4", "seconds")),
    "memory.svg": plot("Resident memory when ready (MiB)", Ns, ofStarts("all operations, d = 4", "mebibytes")),
  };
}
