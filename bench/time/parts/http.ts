/** The service under load: against bare Fastify, and batches against single requests. */
import { type Case, CLIENTS, type Clients, type Loaded, measureDeployment, measureHttp } from "../http.js";
import { BATCH_QUERIES, type Round } from "../load.js";
import { code, figure, middle, spread, table } from "../markdown.js";
import type { Part, Report } from "../report.js";
import { column, ratios } from "../rounds.js";

const rates = (rounds: Round[]) => column(rounds, "rate");
const rateRatio = (above: Round[], below: Round[]) => spread(ratios(rates(above), rates(below)));
const microseconds = (rounds: Round[]) => rounds.map(({ serverBusy, rate }) => (1e6 * serverBusy) / rate);

/** A generator that holds both servers back flatters the ratio of their rates, but not that of their CPU time. */
const cpuRatio = ({ service, bare }: Case["servers"]) => spread(ratios(microseconds(bare), microseconds(service)));

function clientsName(clients: Clients): string {
  const { connections, pipelining } = CLIENTS[clients];
  if (clients === "batches") return `${connections}, batches of ${figure(BATCH_QUERIES)}`;
  return pipelining > 1 ? `${connections}, ${pipelining} deep` : String(connections);
}

function loadTable(cases: Case[]): string {
  const rows = cases.flatMap(({ op, clients, servers }) =>
    Object.entries(servers).map(([server, rounds]) => [
      ...[code(op), clientsName(clients), server, spread(rates(rounds))],
      ...[column(rounds, "p50"), column(rounds, "p99"), microseconds(rounds)].map(middle),
      ...[column(rounds, "serverBusy"), column(rounds, "generatorBusy")].map((shares) =>
        middle(shares.map((share) => Math.round(100 * share))),
      ),
    ]),
  );
  const heads = ["operation", "connections", "server", "queries/s", "p50 (ms)", "p99 (ms)"];
  return table([...heads, "server CPU (µs/query)", "server busy (%)", "generator busy (%)"], rows);
}

function bareTable(cases: Case[]): string {
  const rows = cases
    .filter(({ clients }) => clients !== "batches")
    .map(({ op, clients, servers }) => [
      ...[code(op), clientsName(clients), rateRatio(servers.service, servers.bare), cpuRatio(servers)],
      rateRatio(servers.service, servers.grouped),
    ]);
  return table(["operation", "connections", "rate ÷ bare's", "the same by server CPU", "rate ÷ grouped bare's"], rows);
}

/** A row for each operation. `serversOf` gives its rounds under one kind of client. */
const byOperation = (cases: Case[], cells: (serversOf: (clients: Clients) => Case["servers"]) => string[]) =>
  [...new Set(column(cases, "op"))].map((op) => [
    code(op),
    ...cells((clients) => cases.find((one) => one.op === op && one.clients === clients)!.servers),
  ]);

function showLoad(report: Report, { N, d, cases }: Loaded): void {
  report.show(`Under load, at N = ${N} and d = ${d}`, loadTable(cases));
  const rows = byOperation(cases, (under) =>
    [under("many"), under("pipelined")].map(({ service }) => rateRatio(under("batches").service, service)),
  );
  report.show("/batch against single requests", table(["operation", "÷ single", "÷ pipelined single"], rows));
}

export const deployment =
  (url: string): Part =>
  async (report, rounds) =>
    showLoad(report, await measureDeployment(url, rounds));

export const http: Part = async (report, rounds) => {
  const loaded = await measureHttp(rounds);
  showLoad(report, loaded);
  report.show("Against bare Fastify", bareTable(loaded.cases));
  const rows = byOperation(loaded.cases, (under) => [
    middle(rates(under("many").service)),
    middle(column(under("one").service, "p50")),
    cpuRatio(under("many")),
    rateRatio(under("batches").service, under("many").service),
  ]);
  const heads = ["operation", "requests/s", "latency (ms)", "speed ÷ bare Fastify's", "batch ÷ single"];
  report.show("In short", table(heads, rows), "http");
};
