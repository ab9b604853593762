/** Loads the service, and its rivals, in alternating rounds. */
import { startService } from "../../test/support/service-process.js";
import { type AnswerJson, get, survey } from "../service.js";
import type { BareSettings } from "./bare-server.js";
import { askChild } from "./child.js";
import { onSeparateCores } from "./cores.js";
import { Load, pathOf, type Round, type Server } from "./load.js";
import { TIMED } from "./native.js";
import { operandsFor } from "./queries.js";
import { alternate, column, mapValues } from "./rounds.js";

/** The ways in which clients send. The first measures latency without a queue; the others aim to saturate the server. */
export const CLIENTS = {
  one: { connections: 1, pipelining: 1 },
  few: { connections: 10, pipelining: 1 },
  many: { connections: 32, pipelining: 1 },
  pipelined: { connections: 32, pipelining: 8 },
  batches: { connections: 4, pipelining: 1 },
};
export type Clients = keyof typeof CLIENTS;

export interface Case {
  readonly op: string;
  readonly clients: Clients;
  /** By the server's name. Only "service" takes batches. */
  readonly servers: Record<string, Round[]>;
}

export interface Loaded {
  readonly N: number;
  readonly d: number;
  readonly cases: Case[];
}

const ROUND_SECONDS = 0.2;
const WARM_UP_ROUNDS = 1;

/** Operands for those of the timed operations that the service has, or else for others. */
async function planFor(url: string) {
  const { N, d, range, ops } = await survey(url);
  const timed = ops.filter(({ name }) => TIMED.includes(name));
  const operations = timed.length > 0 ? timed : ops.slice(0, TIMED.length);
  return { N, d, range, work: operations.map((operation) => ({ operation, pool: operandsFor(operation, range) })) };
}
type Plan = Awaited<ReturnType<typeof planFor>>;

async function loadAll(servers: Record<string, Server>, { N, d, range, work }: Plan, rounds: number): Promise<Loaded> {
  const contenders: Record<string, () => Promise<Round>> = {};
  const planned = work.flatMap(({ operation, pool }) => {
    const singles = mapValues(servers, (server) => Load.single(server, range, operation, pool));
    const batched = { service: Load.batched(servers.service, range, operation, pool) };
    return (Object.keys(CLIENTS) as Clients[]).map((clients) => {
      const keys: Record<string, string> = {};
      for (const [server, load] of Object.entries(clients === "batches" ? batched : singles)) {
        keys[server] = `${operation.name} ${clients} ${server}`;
        contenders[keys[server]] = () => load.run(ROUND_SECONDS, CLIENTS[clients]);
      }
      return { op: operation.name, clients, keys };
    });
  });
  await alternate(WARM_UP_ROUNDS, contenders);
  const results = await alternate(rounds, contenders);
  return {
    N,
    d,
    cases: planned.map(({ keys, ...rest }) => ({ ...rest, servers: mapValues(keys, (key) => results[key]) })),
  };
}

export const measureDeployment = async (url: string, rounds: number): Promise<Loaded> =>
  loadAll({ service: { url } }, await planFor(url), rounds);

/** A service with the default settings, beside the bare server and its grouped variant. */
export async function measureHttp(rounds: number): Promise<Loaded> {
  const service = await startService();
  const plan = await planFor(service.url);
  const samples: Record<string, AnswerJson> = {};
  for (const { operation, pool } of plan.work) {
    samples[operation.name] = await get<AnswerJson>(service.url + pathOf(operation, pool[0]));
  }
  const startBare = async (grouped: boolean) => {
    const child = await askChild<string>("bare-server.ts", { samples, grouped } satisfies BareSettings);
    return { ...child, url: child.reply };
  };
  const servers = { grouped: await startBare(true), service, bare: await startBare(false) };
  const loaded = await onSeparateCores(column(Object.values(servers), "pid"), () => loadAll(servers, plan, rounds));
  await Promise.all(Object.values(servers).map(({ stop }) => stop()));
  return loaded;
}
