import type { FastifyPluginCallback } from "fastify";
import type { z } from "zod";
import { tooLarge } from "../../api/limits.js";
import { grouped } from "../../api/problem.js";
import { batchResults } from "../fast-path/batch-results.js";
import { PlainBatch } from "../fast-path/plain-batch.js";
import type { Context } from "./context.js";
import { validate } from "./errors.js";
import { acceptJson } from "./json-body.js";
import { BatchRequest, BatchResults, problems, success } from "./schemas.js";

/** A plugin, because it reads bodies in its own way. */
export const batchRoute: FastifyPluginCallback<Context> = (app, { service, metrics, streams }, done) => {
  acceptJson(app, service.limits, (body) => PlainBatch.read(body));
  const check = validate(BatchRequest, "body");
  app.post<{ Body: z.output<typeof BatchRequest> | PlainBatch }>(
    "/batch",
    {
      validatorCompiler: () => (body) => (body instanceof PlainBatch ? { value: body } : check(body)),
      schema: {
        operationId: "batch",
        summary: "Run many queries",
        body: BatchRequest,
        response: {
          ...success("An answer or a problem for each query, in order.", BatchResults),
          ...problems("invalid_request", "invalid_operand", "too_large", "unsupported_encoding", "not_ready", "busy"),
        },
      },
    },
    ({ body }, reply) => {
      const queries = body instanceof PlainBatch ? body : body.queries;
      const { batchQueries } = service.limits;
      if (queries.length > batchQueries) {
        throw tooLarge(`The batch has ${grouped(queries.length)} queries; split it.`, "batchQueries", batchQueries);
      }
      streams.send(reply, batchResults(queries, service.answerWriter(), metrics));
    },
  );
  done();
};
