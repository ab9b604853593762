import type { z } from "zod";
import { tooLarge } from "../limits.js";
import type { Machine } from "../machine.js";
import type { Given } from "../operands.js";
import { grouped, Problem } from "../problem.js";
import type { Context } from "./context.js";
import type { Metrics } from "./metrics.js";
import { BatchRequest, BatchResults, problems, success } from "./schemas.js";

const NOT_OPERANDS = ["op"];

const isQuery = (query: unknown): query is Given & { op: string } => typeof (query as Given | null)?.op === "string";

function resultOf(query: unknown, machine: Machine, metrics: Metrics): string {
  try {
    if (!isQuery(query)) {
      const detail = 'A query is an object that names its operation, such as {"op": "mult", "x": "12", "y": "34"}.';
      throw new Problem("invalid_request", detail, { parameter: "op" });
    }
    const json = machine.queryJson(query.op, query, NOT_OPERANDS);
    metrics.countQuery(query.op, machine.latestTotal);
    return json;
  } catch (error) {
    if (error instanceof Problem) return JSON.stringify({ error });
    throw error;
  }
}

function* results(queries: readonly unknown[], machine: Machine, metrics: Metrics): Generator<string> {
  yield '{"results":[';
  for (let at = 0; at < queries.length; at++) yield (at === 0 ? "" : ",") + resultOf(queries[at], machine, metrics);
  yield "]}";
}

export function registerBatch({ app, service, metrics, streams }: Context): void {
  app.post<{ Body: z.output<typeof BatchRequest> }>(
    "/batch",
    {
      schema: {
        operationId: "batch",
        summary: "Run many queries",
        body: BatchRequest,
        response: {
          ...success("An answer or a problem for each query, in order.", BatchResults),
          ...problems("invalid_request", "invalid_operand", "too_large", "not_ready", "busy"),
        },
      },
    },
    ({ body: { queries } }, reply) => {
      const { batchQueries } = service.limits;
      if (queries.length > batchQueries) {
        throw tooLarge(`The batch has ${grouped(queries.length)} queries; split it.`, "batchQueries", batchQueries);
      }
      streams.send(reply, results(queries, service.machine(), metrics));
    },
  );
}
