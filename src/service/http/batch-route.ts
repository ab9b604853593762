import type { z } from "zod";
import { ByteWriter } from "../byte-writer.js";
import { tooLarge } from "../limits.js";
import type { Machine } from "../machine.js";
import type { Given } from "../operands.js";
import { grouped, Problem } from "../problem.js";
import { Turn } from "../turns.js";
import type { Context } from "./context.js";
import type { Metrics } from "./metrics.js";
import { BatchRequest, BatchResults, problems, success } from "./schemas.js";

const NOT_OPERANDS = ["op"];

const isQuery = (query: unknown): query is Given & { op: string } => typeof (query as Given | null)?.op === "string";

/** Shared by all batches: each clears it when its turn starts, and copies it before the turn ends. */
const out = new ByteWriter();

function writeResult(query: unknown, machine: Machine, metrics: Metrics): void {
  try {
    if (!isQuery(query)) {
      const detail = 'A query is an object that names its operation, such as {"op": "mult", "x": "12", "y": "34"}.';
      throw new Problem("invalid_request", detail, { parameter: "op" });
    }
    machine.writeAnswer(out, query.op, query, NOT_OPERANDS);
    metrics.countQuery(query.op, machine.latestTotal);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    out.text(JSON.stringify({ error }));
  }
}

/** One chunk of the response for each turn. */
async function* results(queries: readonly unknown[], machine: Machine, metrics: Metrics): AsyncGenerator<Buffer> {
  const turn = new Turn();
  let at = 0;
  do {
    await turn.next();
    out.clear();
    if (at === 0) out.ascii('{"results":[');
    while (at < queries.length) {
      if (at > 0) out.ascii(",");
      writeResult(queries[at++], machine, metrics);
      if (turn.over) break;
    }
    if (at === queries.length) out.ascii("]}");
    yield Buffer.from(out.view);
  } while (at < queries.length);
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
