/** The service under load. */
import { fetchJson } from "../../test/support/app.js";
import { startService } from "../../test/support/service-process.js";
import { askChild } from "./child.js";
import { onSeparateCores } from "./cores.js";
import { Load, pathOf } from "./load.js";
import { TIMED } from "./native.js";
import { operandsFor } from "./queries.js";
import { alternate, column } from "./rounds.js";

/** The ways in which clients send. The first measures latency without a queue; the others aim to saturate the server. */
export const CLIENTS = {
  one: { connections: 1 },
  few: { connections: 10 },
  many: { connections: 32 },
  pipelined: { connections: 32, pipelining: 8 },
  batches: { connections: 4 },
};

const ROUND_SECONDS = 0.2;
const WARM_UP_ROUNDS = 1;

async function ask(url, path) {
  const { status, body } = await fetchJson(url + path, undefined, AbortSignal.timeout(10_000)).catch((error) => {
    throw new Error(`${url}${path} gave no JSON: ${error.cause?.message ?? error.message}`);
  });
  if (status !== 200) throw new Error(`${url}${path} answered ${status}: ${body.detail}`);
  return body;
}

/** What the service says of itself, with operands for those of the timed operations that it has, or else for others. */
async function survey(url) {
  const [{ N, d, operandLimit }, { ops }] = await Promise.all([ask(url, "/machine"), ask(url, "/op")]);
  const machine = { N: BigInt(N), limit: BigInt(operandLimit) };
  const timed = ops.filter(({ name }) => TIMED.includes(name));
  const operations = timed.length > 0 ? timed : ops.slice(0, TIMED.length);
  return { N, d, machine, work: operations.map((operation) => ({ operation, pool: operandsFor(operation, machine) })) };
}

/** Gives a list of `{ op, clients }`, with the rounds of each server under its name. */
async function loadAll(servers, { machine, work }, rounds) {
  const cases = work.flatMap(({ operation, pool }) => {
    const singles = Object.entries(servers).map(([name, server]) => [
      name,
      Load.single(server, machine, operation, pool),
    ]);
    const batched = [["service", Load.batched(servers.service, machine, operation, pool)]];
    return Object.keys(CLIENTS).map((clients) => {
      return { op: operation.name, clients, loads: clients === "batches" ? batched : singles };
    });
  });
  const contenders = Object.fromEntries(
    cases.flatMap(({ op, clients, loads }) =>
      loads.map(([server, load]) => [`${op} ${clients} ${server}`, () => load.run(ROUND_SECONDS, CLIENTS[clients])]),
    ),
  );
  await alternate(WARM_UP_ROUNDS, contenders);
  const results = await alternate(rounds, contenders);
  return cases.map(({ op, clients, loads }) => {
    return {
      op,
      clients,
      ...Object.fromEntries(loads.map(([server]) => [server, results[`${op} ${clients} ${server}`]])),
    };
  });
}

export async function measureDeployment(url, rounds) {
  const surveyed = await survey(url);
  return { N: surveyed.N, d: surveyed.d, cases: await loadAll({ service: { url } }, surveyed, rounds) };
}

/** A service with the default settings, beside the bare server and its grouped variant. */
export async function measureHttp(rounds) {
  const service = await startService();
  const { url } = service;
  const surveyed = await survey(url);
  const samples = {};
  for (const { operation, pool } of surveyed.work) samples[operation.name] = await ask(url, pathOf(operation, pool[0]));
  const startBare = async (grouped) => {
    const child = await askChild("bare-server.js", { samples, grouped });
    return { ...child, url: child.reply };
  };
  const servers = { grouped: await startBare(true), service, bare: await startBare(false) };
  const cases = await onSeparateCores(column(Object.values(servers), "pid"), () => loadAll(servers, surveyed, rounds));
  await Promise.all(Object.values(servers).map(({ stop }) => stop()));
  return { N: surveyed.N, d: surveyed.d, cases };
}
