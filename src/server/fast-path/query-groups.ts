/**
 * Answers `/op/{op}`. The requests that one turn of the event loop has read are answered together: first every query
 * runs, then every response is sent. Taken one by one, the RAM and the network code would each push the other out of
 * the processor's caches at every request. No request waits for one that has not yet arrived.
 */
import type { FastifyReply } from "fastify";
import type { Given } from "../../api/operands.js";
import type { Metrics } from "../http/metrics.js";
import { JSON_TYPE } from "../http/replies.js";
import type { Service } from "../service.js";
import { ByteWriter } from "./byte-writer.js";

/** A full group is answered at once, so that Node's back-pressure reaches a client that pipelines without reading. */
export const GROUP_SIZE = 64;

interface Waiting {
  readonly op: string;
  readonly operands: Given;
  readonly reply: FastifyReply;
  readonly arrival: number;
}

export class QueryGroups {
  private waiting: Waiting[] = [];
  private readonly out = new ByteWriter();
  private readonly countResponse: (status: number, milliseconds: number) => void;

  constructor(
    private readonly service: Service,
    private readonly metrics: Metrics,
    route: string,
  ) {
    this.countResponse = metrics.responseCounter(route);
  }

  add(op: string, operands: Given, reply: FastifyReply): void {
    const size = this.waiting.push({ op, operands, reply, arrival: performance.now() });
    if (size === 1) setImmediate(this.answerWaiting);
    else if (size === GROUP_SIZE) this.answerWaiting();
  }

  readonly answerWaiting = (): void => {
    const group = this.waiting;
    this.waiting = [];
    const outcomes = group.map((request) => this.run(request));
    group.forEach(({ reply }, at) => this.send(reply, outcomes[at]));
    const now = performance.now();
    for (const { reply, arrival } of group) this.countResponse(reply.statusCode, now - arrival);
  };

  /** The answer as JSON, or why there is none. */
  private run({ op, operands }: Waiting): string | Error {
    try {
      const writer = this.service.answerWriter(op);
      writer.write(this.out.clear(), op, operands);
      this.metrics.countQuery(op, writer.latestTotal);
      return this.out.asciiText;
    } catch (error) {
      return error as Error;
    }
  }

  private send(reply: FastifyReply, outcome: string | Error): void {
    if (typeof outcome !== "string") return void reply.send(outcome);
    // Only CORS puts headers on the reply beforehand. Without it, Fastify's sending has nothing to add but time.
    if (this.service.settings.corsOrigins.length > 0) {
      reply.type(JSON_TYPE).send(outcome);
    } else {
      const headers = ["content-type", JSON_TYPE, "content-length", String(outcome.length)];
      reply.raw.writeHead(200, headers).end(outcome, "latin1");
    }
  }
}
