/** Prometheus metrics. Every label comes from a fixed set: the routes, the status codes and the operations. */
import type { FastifyInstance } from "fastify";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Service } from "../service.js";
import { PlainText, success } from "./schemas.js";

const BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60];

let ofProcess: Registry | undefined;

/** These start monitors that cannot be stopped, so all apps of a process share them. */
function processMetrics(): Registry {
  if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
  return ofProcess;
}

/** `map`'s value for `key`, made at its first use. */
function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

const noQueries = () => ({ queries: 0, instructions: 0 });
const noRequests = () => new Map<number, number>();

/** Counters are plain numbers until a scrape, because prom-client hashes the labels at every increment. */
export class Metrics {
  readonly registry = Registry.merge([processMetrics()]);
  private readonly work = new Map<string, { queries: number; instructions: number }>();
  private readonly requests = new Map<string, Map<number, number>>();
  private readonly latency = new Histogram({
    name: "cstpp_http_request_duration_seconds",
    help: "Time from a request's arrival to the end of its response.",
    labelNames: ["route"],
    buckets: BUCKETS,
    registers: [this.registry],
  });

  constructor(service: Service) {
    const { startup, pool, settings } = service;
    for (const op of [...settings.ops, "eval", "run"]) this.work.set(op, noQueries());

    this.counter("http_requests_total", "Responses sent.", ["route", "status"], () =>
      [...this.requests].flatMap(([route, counts]) =>
        [...counts].map(([status, count]): Series => [{ route, status }, count]),
      ),
    );
    const byOperation = (field: "queries" | "instructions") => (): Series[] =>
      [...this.work].map(([op, work]) => [{ op }, work[field]]);
    this.counter("queries_total", "Queries answered, by operation, eval or run.", ["op"], byOperation("queries"));
    this.counter("ram_instructions_total", "RAM instructions of those queries.", ["op"], byOperation("instructions"));

    const preprocessing = () => startup.machine?.describe().preprocessing;
    this.gauge("ready", "1 when /readyz says so.", () => Number(startup.machine !== undefined && !service.stopping));
    this.gauge("preprocessing_instructions", "RAM instructions spent on tables.", () => startup.progress.instructions);
    this.gauge("preprocessing_seconds", "How long the tables took.", () => (preprocessing()?.milliseconds ?? 0) / 1000);
    this.gauge("preprocessing_cells", "Cells in the tables.", () =>
      (preprocessing()?.tables ?? []).reduce((sum, { cells }) => sum + cells, 0),
    );
    this.gauge("queue_depth", "Requests waiting for a worker.", () => pool.waiting);
    this.gauge("workers_busy", "Workers that have a request.", () => pool.running);
    this.gauge("cache_bytes", "Estimated size of the cached expressions and listings.", () => service.cache.bytes);
  }

  countQuery(op: string, instructions: number): void {
    const work = entryOf(this.work, op, noQueries);
    work.queries++;
    work.instructions += instructions;
  }

  countRequest(route: string, status: number, milliseconds: number): void {
    const counts = entryOf(this.requests, route, noRequests);
    counts.set(status, (counts.get(status) ?? 0) + 1);
    this.latency.observe({ route }, milliseconds / 1000);
  }

  private counter(name: string, help: string, labelNames: string[], read: () => Series[]): void {
    new Counter({
      name: `cstpp_${name}`,
      help,
      labelNames,
      registers: [this.registry],
      collect() {
        this.reset();
        for (const [labels, count] of read()) this.inc(labels, count);
      },
    });
  }

  private gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name: `cstpp_${name}`,
      help,
      registers: [this.registry],
      collect() {
        this.set(read());
      },
    });
  }
}

type Series = [labels: Record<string, string | number>, count: number];

export function registerMetrics(app: FastifyInstance, metrics: Metrics): void {
  app.addHook("onResponse", (request, reply, done) => {
    metrics.countRequest(request.routeOptions.url ?? "unknown", reply.statusCode, reply.elapsedTime);
    done();
  });
  const response = success("Prometheus text.", PlainText, "text/plain");
  app.get("/metrics", { schema: { operationId: "metrics", summary: "Metrics", response } }, async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}
