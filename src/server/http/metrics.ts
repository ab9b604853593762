/** Prometheus metrics. Every label comes from a fixed set: the routes, the status codes and the operations. */
import type { FastifyInstance, FastifyRequest, onResponseHookHandler } from "fastify";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { describeMachine } from "../../api/queries.js";
import type { Service } from "../service.js";
import { PlainText, success } from "./schemas.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The route calls its `responseCounter` itself, which costs far less than a hook. */
    timesItself?: boolean;
  }
}

/** Latencies go to the histogram this many at a time, which keeps its code out of each request's way. */
const PENDING_LATENCIES = 1024;
const BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60];

let ofProcess: Registry | undefined;

/** These start monitors that cannot be stopped, so all apps of a process share them. */
function processMetrics(): Registry {
  if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
  return ofProcess;
}

interface RouteTally {
  readonly byStatus: Map<number, number>;
  readonly seconds: number[];
}

type Series = [labels: Record<string, string | number>, count: number];

/** Counters are plain numbers until a scrape, because prom-client hashes the labels at every increment. */
export class Metrics {
  readonly registry = Registry.merge([processMetrics()]);
  private readonly work = new Map<string, { queries: number; instructions: number }>();
  private readonly routes = new Map<string, RouteTally>();
  private readonly latency = new Histogram({
    name: "cstpp_http_request_duration_seconds",
    help: "Time from a request's arrival to the end of its response.",
    labelNames: ["route"],
    buckets: BUCKETS,
    registers: [this.registry],
    collect: () => this.routes.forEach((tally, route) => this.flush(route, tally)),
  });

  constructor(service: Service) {
    const { startup, pool, settings } = service;
    for (const op of [...settings.ops, "eval", "run", "scale"]) this.work.set(op, { queries: 0, instructions: 0 });

    this.counter("http_requests_total", "Responses sent.", ["route", "status"], () =>
      [...this.routes].flatMap(([route, { byStatus }]) =>
        [...byStatus].map(([status, count]): Series => [{ route, status }, count]),
      ),
    );
    const byOperation = (field: "queries" | "instructions") => (): Series[] =>
      [...this.work].map(([op, work]) => [{ op }, work[field]]);
    this.counter("queries_total", "Queries answered, by operation, eval or run.", ["op"], byOperation("queries"));
    this.counter("ram_instructions_total", "RAM instructions of those queries.", ["op"], byOperation("instructions"));

    const preprocessing = () => startup.machine && describeMachine(startup.machine).preprocessing;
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
    const work = this.work.get(op)!;
    work.queries++;
    work.instructions += instructions;
  }

  /** Returns what counts one response of `route`. */
  responseCounter(route: string): (status: number, milliseconds: number) => void {
    const tally: RouteTally = this.routes.get(route) ?? { byStatus: new Map(), seconds: [] };
    this.routes.set(route, tally);
    return (status, milliseconds) => {
      tally.byStatus.set(status, (tally.byStatus.get(status) ?? 0) + 1);
      if (tally.seconds.push(milliseconds / 1000) === PENDING_LATENCIES) this.flush(route, tally);
    };
  }

  /** Counts a response that was given at once, before any route's handler. A route's hook may count it instead. */
  countRefusal(status: number, request?: FastifyRequest): void {
    const { url, config } = request?.routeOptions ?? {};
    if (url === undefined || config?.timesItself) this.responseCounter(url ?? "unknown")(status, 0);
  }

  private flush(route: string, { seconds }: RouteTally): void {
    const series = this.latency.labels(route);
    for (const latency of seconds.splice(0)) series.observe(latency);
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

/** Must come before the routes that it counts. */
export function countResponses(app: FastifyInstance, metrics: Metrics): void {
  app.addHook("onRoute", (route) => {
    if (route.config?.timesItself) return;
    const count = metrics.responseCounter(route.url);
    const hook: onResponseHookHandler = (_, reply, done) => {
      count(reply.statusCode, reply.elapsedTime);
      done();
    };
    route.onResponse = [route.onResponse ?? [], hook].flat();
  });
}

export function registerMetrics(app: FastifyInstance, metrics: Metrics): void {
  const response = success("Prometheus text.", PlainText, "text/plain");
  app.get("/metrics", { schema: { operationId: "metrics", summary: "Metrics", response } }, async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}
