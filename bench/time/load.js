/** One round of autocannon, with requests that were built beforehand. */
import autocannon from "autocannon";
import { cpuSeconds } from "./cores.js";
import { checkResult } from "./queries.js";
import { quantile } from "./rounds.js";

export const BATCH_QUERIES = 1000;
/** Answers are checked after the round, and only a sample, so that checking takes no time from the generator. */
const CHECKED_ONE_IN = 100;

const named = ({ operands }, values) => Object.fromEntries(operands.map((name, at) => [name, String(values[at])]));

function requestBytes(url, method, path, body = "") {
  const { host, pathname, search } = new URL(url + path);
  const content = body && `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n`;
  return Buffer.from(`${method} ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\n${content}\r\n${body}`);
}

export const pathOf = (operation, values) => `/op/${operation.name}?${new URLSearchParams(named(operation, values))}`;

/** Requests to a server, `{ url, pid? }`. All connections and rounds draw from one cycle, so none repeats another's. */
export class Load {
  #sent = 0;

  static single(server, machine, operation, pool) {
    const requests = pool.map((values) => requestBytes(server.url, "GET", pathOf(operation, values)));
    return new Load(server, machine, requests, 1);
  }

  static batched(server, machine, operation, pool) {
    const queries = pool.map((values) => ({ op: operation.name, ...named(operation, values) }));
    const requests = Array.from({ length: Math.floor(pool.length / BATCH_QUERIES) }, () =>
      requestBytes(server.url, "POST", "/batch", JSON.stringify({ queries: queries.splice(0, BATCH_QUERIES) })),
    );
    return new Load(server, machine, requests, BATCH_QUERIES);
  }

  constructor(server, machine, requests, queriesEach) {
    Object.assign(this, { server, machine, requests, queriesEach });
  }

  /**
   * Gives queries a second, latencies in milliseconds, and the share of a core that each side used. The server's is NaN
   * without a pid. Throws if a request fails or an answer is wrong.
   */
  async run(seconds, { connections, pipelining = 1 }) {
    const [latencies, sample] = [[], []];
    const running = autocannon({
      url: this.server.url,
      duration: seconds,
      sampleInt: 20,
      connections,
      pipelining,
      skipAggregateResult: true,
      setupClient: (client) => this.#feed(client),
      verifyBody: (body) => latencies.length % CHECKED_ONE_IN !== 1 || sample.push(body),
    });
    running.on("response", (client, status, bytes, milliseconds) => latencies.push(milliseconds));
    const before = await this.#clocks();
    const { errors, non2xx, statusCodeStats } = await running;
    const after = await this.#clocks();
    if (errors + non2xx > 0 || sample.length === 0) {
      throw new Error(
        `${this.server.url} had ${errors} connection errors, and statuses ${JSON.stringify(statusCodeStats)}.`,
      );
    }
    for (const body of sample) this.#check(JSON.parse(body));
    const spent = (clock) => after[clock] - before[clock];
    return {
      rate: (latencies.length * this.queriesEach) / spent("wall"),
      p50: quantile(latencies, 0.5),
      p99: quantile(latencies, 0.99),
      serverBusy: spent("server") / spent("wall"),
      generatorBusy: spent("generator") / spent("wall"),
    };
  }

  /** autocannon's own list of requests is copied for each connection, and all would send the same operands at once. */
  #feed(client) {
    client.getRequestBuffer = () => this.requests[this.#sent++ % this.requests.length];
  }

  async #clocks() {
    const [server, generator] = await Promise.all([this.server.pid, process.pid].map(cpuSeconds));
    return { server, generator, wall: performance.now() / 1000 };
  }

  #check(reply) {
    const answers = reply.results ?? [reply];
    if (answers.length !== this.queriesEach)
      throw new Error(`${this.queriesEach} queries got ${answers.length} answers.`);
    for (const { error, op, operands, status, result } of answers) {
      if (error) throw new Error(error.detail);
      checkResult(op, Object.values(operands).map(BigInt), this.machine, result ?? status);
    }
  }
}
