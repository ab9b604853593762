/** One round of autocannon, with requests that were built beforehand. */
import autocannon from "autocannon";
import { type AnswerJson, type BatchEntry, named, type Range, type Signature } from "../service.js";
import { cpuSeconds } from "./cores.js";
import { checkResult } from "./queries.js";
import { quantile } from "./rounds.js";

export const BATCH_QUERIES = 1000;
/** Answers are checked after the round, and only a sample, so that checking takes no time from the generator. */
const CHECKED_ONE_IN = 100;

export interface Server {
  readonly url: string;
  readonly pid?: number;
}

export interface Round {
  /** Queries a second. */
  readonly rate: number;
  /** Latencies, in milliseconds. */
  readonly p50: number;
  readonly p99: number;
  /** Shares of a core. The server's is NaN without a pid. */
  readonly serverBusy: number;
  readonly generatorBusy: number;
}

function requestBytes(url: string, method: string, path: string, body = ""): Buffer {
  const { host, pathname, search } = new URL(url + path);
  const content = body && `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n`;
  return Buffer.from(`${method} ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\n${content}\r\n${body}`);
}

export const pathOf = (operation: Signature, values: readonly bigint[]): string =>
  `/op/${operation.name}?${new URLSearchParams(named(operation, values)).toString()}`;

/** Requests to a server. All connections and rounds draw from one cycle, so none repeats another's. */
export class Load {
  private sent = 0;

  static single(server: Server, range: Range, operation: Signature, pool: bigint[][]): Load {
    const requests = pool.map((values) => requestBytes(server.url, "GET", pathOf(operation, values)));
    return new Load(server, range, requests, 1);
  }

  static batched(server: Server, range: Range, operation: Signature, pool: bigint[][]): Load {
    const queries = pool.map((values) => ({ op: operation.name, ...named(operation, values) }));
    const requests = Array.from({ length: Math.floor(pool.length / BATCH_QUERIES) }, () =>
      requestBytes(server.url, "POST", "/batch", JSON.stringify({ queries: queries.splice(0, BATCH_QUERIES) })),
    );
    return new Load(server, range, requests, BATCH_QUERIES);
  }

  private constructor(
    private readonly server: Server,
    private readonly range: Range,
    private readonly requests: readonly Buffer[],
    private readonly queriesEach: number,
  ) {}

  /** Throws if a request fails or an answer is wrong. */
  async run(seconds: number, { connections, pipelining }: { connections: number; pipelining: number }): Promise<Round> {
    const latencies: number[] = [];
    const sample: string[] = [];
    const running = autocannon({
      url: this.server.url,
      duration: seconds,
      sampleInt: 20,
      connections,
      pipelining,
      skipAggregateResult: true,
      setupClient: (client) => {
        this.feed(client);
        client.on("response", (status, bytes, milliseconds) => latencies.push(milliseconds));
      },
      verifyBody: (body) => latencies.length % CHECKED_ONE_IN !== 1 || sample.push(String(body)) > 0,
    });
    const before = await this.clocks();
    const { errors, non2xx, statusCodeStats } = await running;
    const after = await this.clocks();
    if (errors + non2xx > 0 || sample.length === 0) {
      throw new Error(
        `${this.server.url} had ${errors} connection errors, and statuses ${JSON.stringify(statusCodeStats)}.`,
      );
    }
    for (const body of sample) this.check(JSON.parse(body) as AnswerJson | { results: BatchEntry[] });
    const spent = (clock: keyof typeof before) => after[clock] - before[clock];
    return {
      rate: (latencies.length * this.queriesEach) / spent("wall"),
      p50: quantile(latencies, 0.5),
      p99: quantile(latencies, 0.99),
      serverBusy: spent("server") / spent("wall"),
      generatorBusy: spent("generator") / spent("wall"),
    };
  }

  /** autocannon's own list of requests is copied for each connection, and all would send the same operands at once. */
  private feed(client: autocannon.Client): void {
    Object.assign(client, { getRequestBuffer: () => this.requests[this.sent++ % this.requests.length] });
  }

  private async clocks() {
    const [server, generator] = await Promise.all([this.server.pid, process.pid].map(cpuSeconds));
    return { server, generator, wall: performance.now() / 1000 };
  }

  private check(reply: AnswerJson | { results: BatchEntry[] }): void {
    const answers = "results" in reply ? reply.results : [reply];
    if (answers.length !== this.queriesEach)
      throw new Error(`${this.queriesEach} queries got ${answers.length} answers.`);
    for (const answer of answers) {
      if ("error" in answer) throw new Error(answer.error.detail);
      const { op, operands, status, result } = answer;
      checkResult(op, Object.values(operands).map(BigInt), this.range, result ?? status);
    }
  }
}
