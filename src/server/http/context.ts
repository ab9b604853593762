import type { FastifyInstance } from "fastify";
import type { Service } from "../service.js";
import type { Metrics } from "./metrics.js";
import type { Streams } from "./replies.js";

/** What a group of routes is given. */
export interface Context {
  readonly app: FastifyInstance;
  readonly service: Service;
  readonly metrics: Metrics;
  readonly streams: Streams;
}
