/** The routes that take users' code. */
import type { z } from "zod";
import { answerJson } from "../../api/answer.js";
import { readValues } from "../../api/expressions.js";
import type { Given } from "../../api/operands.js";
import { readExpressionRequest, readRunRequest } from "../../api/requests.js";
import { readScaleRequest } from "../../api/scale/request.js";
import { CompiledExpression } from "../compiled-expression.js";
import type { Context } from "./context.js";
import { JSON_TYPE, whileClientWaits } from "./replies.js";
import { ScaleRequest, ScaleResult } from "./scale-schemas.js";
import { EvalRequest, Evaluation, problems, RunRequest, RunResult, success } from "./schemas.js";

const CODE_PROBLEMS = [
  "invalid_request",
  "invalid_operand",
  "syntax_error",
  "too_large",
  "undefined",
  "budget_exceeded",
  "unsupported_encoding",
  "rate_limited",
  "busy",
  "worker_failed",
] as const;

const RUN_PROBLEMS = [...CODE_PROBLEMS, "register_bound", "input_exhausted", "not_an_integer", "thrown"] as const;

export function registerCode({ app, service, metrics, streams }: Context): void {
  const { pool, settings } = service;

  app.post<{ Body: z.output<typeof EvalRequest> }>(
    "/eval",
    {
      schema: {
        operationId: "evaluate",
        summary: "Compose an expression into one procedure and run it",
        body: EvalRequest,
        response: {
          ...success("The result, or overflow.", Evaluation),
          ...problems(...CODE_PROBLEMS, "operand_out_of_range"),
        },
      },
    },
    async ({ body }, reply) => {
      const { limits, cache } = service;
      const job = readExpressionRequest(body, settings, limits);
      const operands = readValues((body.operands ?? {}) as Given, job, limits);
      if (body.program) {
        streams.admit(reply);
        const input = { job, operands, limits };
        const { json, total } = await whileClientWaits(reply, (signal) => pool.run("explain", input, signal));
        metrics.countQuery("eval", total);
        return reply.type(JSON_TYPE).send(json);
      }
      const key = `${job.N} ${job.d} ${job.form} ${job.method} ${job.root} ${job.maxInstructions} ${job.expr}`;
      const compile = async (signal: AbortSignal) =>
        CompiledExpression.load(job, await pool.run("prepare", { job, limits }, signal));
      const compiled =
        cache.get<CompiledExpression>(key) ??
        (await whileClientWaits(reply, (signal) => cache.obtain(key, signal, compile)));
      const answer = await compiled.query(operands);
      metrics.countQuery("eval", answer.instructions.total);
      reply.type(JSON_TYPE);
      return answerJson({ expr: job.expr }, answer);
    },
  );

  app.post<{ Body: z.output<typeof RunRequest> }>(
    "/run",
    {
      schema: {
        operationId: "run",
        summary: "Run a program, and count what it costs",
        body: RunRequest,
        response: {
          ...success("The outputs and the counts.", RunResult),
          ...problems(...RUN_PROBLEMS),
        },
      },
    },
    async ({ body }, reply) => {
      const { limits } = service;
      const job = readRunRequest(body, settings, limits);
      streams.admit(reply);
      const { json, total } = await whileClientWaits(reply, (signal) => pool.run("run", { job, limits }, signal));
      metrics.countQuery("run", total);
      return reply.type(JSON_TYPE).send(json);
    },
  );

  app.post<{ Body: z.output<typeof ScaleRequest> }>(
    "/scale",
    {
      schema: {
        operationId: "scale",
        summary: "Run a program over a range of N, and fit the growth of its counts",
        body: ScaleRequest,
        response: { ...success("The points and their growth.", ScaleResult), ...problems(...RUN_PROBLEMS) },
      },
    },
    async ({ body }, reply) => {
      const { limits } = service;
      const job = readScaleRequest(body, limits);
      const { json, total } = await whileClientWaits(reply, (signal) => pool.run("scale", { job, limits }, signal));
      metrics.countQuery("scale", total);
      return reply.type(JSON_TYPE).send(json);
    },
  );
}
