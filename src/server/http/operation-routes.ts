/** /op and all below it. */
import type { z } from "zod";
import { answerJson } from "../../api/answer.js";
import { type Limits, tooLarge } from "../../api/limits.js";
import { type Given, readNumber } from "../../api/operands.js";
import { describeOperations, procedureNamed, trace } from "../../api/queries.js";
import { QueryGroups } from "../fast-path/query-groups.js";
import { inTurns, Turn } from "../turns.js";
import type { Context } from "./context.js";
import { programJson } from "./program-json.js";
import { JSON_TYPE, whileClientWaits } from "./replies.js";
import * as schemas from "./schemas.js";

type OperationRequest<Query = Given> = { Params: { op: string }; Querystring: Query };

const { problems, success } = schemas;
const params = schemas.OperationPath;
const QUERY_PROBLEMS = [
  "invalid_operand",
  "unknown_operation",
  "too_large",
  "operand_out_of_range",
  "undefined",
  "not_ready",
] as const;

function readPage(offset: unknown, limit: unknown, { operandLength, traceSteps }: Limits) {
  const read = (name: string, value: unknown) => {
    return Math.min(Number(readNumber(name, value, operandLength, "invalid_request")), Number.MAX_SAFE_INTEGER);
  };
  const page = {
    offset: read("offset", offset ?? 0),
    limit: read("limit", limit ?? Math.min(schemas.DEFAULT_TRACE_STEPS, traceSteps)),
  };
  if (page.limit > traceSteps) throw tooLarge("limit asks for too many steps; use offset.", "traceSteps", traceSteps);
  return page;
}

export function registerOperations({ app, service, metrics, streams }: Context): void {
  const groups = new QueryGroups(service, metrics, "/op/:op");
  // Bytes that are not HTTP end their connection, so a good request before them must have its answer first.
  app.server.prependListener("clientError", groups.answerWaiting);

  app.get(
    "/op",
    {
      schema: {
        operationId: "listOperations",
        summary: "The operations, each with its bound",
        response: { ...success("The operations that are loaded.", schemas.OperationList), ...problems("not_ready") },
      },
    },
    () => ({ ops: describeOperations(service.machine()) }),
  );

  app.get<OperationRequest>(
    "/op/:op",
    {
      config: { readByHandler: { params, querystring: schemas.Operands }, timesItself: true },
      schema: {
        operationId: "query",
        summary: "Run one operation on the RAM",
        response: { ...success("The result, or overflow.", schemas.Answer), ...problems(...QUERY_PROBLEMS) },
      },
    },
    ({ params: { op }, query }, reply) => groups.add(op, query, reply),
  );

  app.get<OperationRequest>(
    "/op/:op/trace",
    {
      config: { readByHandler: { params, querystring: schemas.TraceQuery } },
      schema: {
        operationId: "trace",
        summary: "Run one operation and list the executed instructions",
        response: {
          ...success("The answer and one page of steps.", schemas.Trace),
          ...problems(...QUERY_PROBLEMS, "invalid_request", "busy"),
        },
      },
    },
    async (request, reply) => {
      const { op } = request.params;
      const machine = service.machine(op);
      const { offset, limit, ...operands } = request.query;
      const page = readPage(offset, limit, service.limits);
      streams.admit(reply);
      await new Turn().next();
      const traced = trace(machine, op, operands, page, service.limits);
      metrics.countQuery(op, traced.instructions.total);
      return reply.type(JSON_TYPE).send(answerJson({ op }, traced, { ...page, steps: traced.steps }));
    },
  );

  const programs = { "application/json": { schema: schemas.Program }, "text/plain": { schema: schemas.PlainText } };
  app.get<OperationRequest<z.output<typeof schemas.ProgramQuery>>>(
    "/op/:op/program",
    {
      config: { readByHandler: { params } },
      schema: {
        operationId: "program",
        summary: "The whole program of one operation, exactly as it is run",
        querystring: schemas.ProgramQuery,
        response: {
          200: { description: "The program, or with format=text its listing.", content: programs },
          ...problems("invalid_request", "unknown_operation", "not_ready", "busy", "worker_failed"),
        },
      },
    },
    async (request, reply) => {
      const { op } = request.params;
      const machine = service.machine(op);
      const procedure = procedureNamed(machine, op);
      if (request.query.format === "json") return streams.send(reply, inTurns(programJson(machine.image, procedure)));
      streams.admit(reply);
      const image = { ...machine.image, procedures: [procedure] };
      const listing = await whileClientWaits(reply, (signal) =>
        service.cache.obtain(`listing ${op}`, signal, (shared) => service.pool.run("listing", image, shared)),
      );
      return reply.type("text/plain; charset=utf-8").send(listing);
    },
  );
}
