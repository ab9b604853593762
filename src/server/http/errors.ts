/** Every failure leaves as application/problem+json, whether it arose in a route, in Fastify or in Node's parser. */
import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import type { Logger } from "pino";
import type { z } from "zod";
import { type Limits, overLimit, tooLarge } from "../../api/limits.js";
import { Problem, quote } from "../../api/problem.js";
import type { Metrics } from "./metrics.js";

const PROBLEM_TYPE = "application/problem+json; charset=utf-8";

/** Room for two operands of the greatest length with every character percent-encoded, and for ordinary headers. */
export const headerBytes = ({ operandLength }: Limits): number => Math.min(18 * operandLength + 2 ** 14, 2 ** 24);

/** The id that a proxy or client gave, when it is harmless; else the service's own. */
export function requestIdOf(request: FastifyRequest): string {
  const given = request.headers["x-request-id"];
  return typeof given === "string" && /^[\w.:=+/-]{1,128}$/.test(given) ? given : request.id;
}

/** Fastify's validator for a zod schema. */
export const validate = (schema: z.ZodType, part: string) => (data: unknown) => {
  const parsed = schema.safeParse(data, { reportInput: true });
  if (parsed.success) return { value: parsed.data };
  const [issue] = parsed.error.issues;
  const parameter = issue.path.length > 0 ? issue.path.join(".") : undefined;
  const subject = parameter ?? `The ${part}`;
  let detail = `${subject}: ${issue.message.replace(/^Invalid \w+: /, "")}.`;
  if (issue.code === "unrecognized_keys") detail = `${subject} has the unknown field ${quote(issue.keys[0])}.`;
  else if (issue.input === undefined) detail = `${subject} is missing.`;
  return { error: new Problem("invalid_request", detail, { parameter }) };
};

function recognize(error: FastifyError, limits: Limits): Problem | undefined {
  if (error instanceof Problem) return error;
  switch (error.code) {
    case "FST_ERR_CTP_BODY_TOO_LARGE":
      return tooLarge("The body is too long.", "bodyBytes", limits.bodyBytes);
    case "FST_ERR_CTP_INVALID_MEDIA_TYPE":
      return new Problem("invalid_request", "Send the body as JSON, with the header Content-Type: application/json.");
    case "FST_ERR_BAD_URL":
      return new Problem("invalid_request", "The path has a malformed percent-escape.");
    default:
      return (error.statusCode ?? 500) < 500 ? new Problem("invalid_request", `${error.message}.`) : undefined;
  }
}

export const errorHandler =
  (limits: Limits, log: Logger) => (error: FastifyError, request: FastifyRequest, reply: FastifyReply) => {
    const requestId = requestIdOf(request);
    const problem =
      recognize(error, limits) ?? new Problem("internal_error", "The service failed. Its log has this request's id.");
    // A client that has left is no fault of the service.
    if (problem.code === "worker_failed" || (problem.code === "internal_error" && !request.socket.destroyed)) {
      log.error({ requestId, err: error }, "request failed");
    }
    if (problem.status === 503) reply.header("retry-after", "1");
    if (problem.code === "unsupported_encoding") reply.header("accept-encoding", "gzip");
    reply.code(problem.status).type(PROBLEM_TYPE).header("x-request-id", requestId);
    reply.send(JSON.stringify({ ...problem.toJSON(), requestId }));
  };

const METHODS = ["GET", "HEAD", "POST"] as const;

/** Why no route can take the request, if none can. It is asked before any body is read. */
export function misdirection(request: FastifyRequest, reply: FastifyReply): Problem | undefined {
  if (request.headers.host === undefined && request.raw.httpVersion === "1.1") {
    reply.header("connection", "close");
    return new Problem("invalid_request", "The request has no Host header, which HTTP/1.1 asks for.");
  }
  if (!request.is404) return undefined;
  const { method, url, server } = request;
  const path = quote(url.split("?")[0]);
  const allowed = METHODS.filter((method) => server.findRoute({ method, url }));
  if (allowed.length === 0) {
    return new Problem("not_found", `There is no route ${method} ${path}. GET /docs lists the routes.`);
  }
  reply.header("allow", allowed.join(", "));
  return new Problem("method_not_allowed", `${path} takes ${allowed[0]}, not ${method}.`);
}

function connectionProblem(code: string, limits: Limits): Problem {
  if (code === "HPE_HEADER_OVERFLOW") {
    const finding = `The URL and headers are longer than the ${headerBytes(limits)} bytes that operands can need.`;
    return tooLarge(finding, "operandLength", limits.operandLength);
  }
  if (code !== "ERR_HTTP_REQUEST_TIMEOUT") return new Problem("invalid_request", "The request is not valid HTTP.");
  return overLimit("timeout", "The request came too slowly.", "requestSeconds", limits.requestSeconds);
}

/** For what never became a request. */
export const clientErrorHandler =
  (limits: Limits, newId: () => string, metrics: Metrics) => (error: { code: string }, socket: Socket) => {
    if (socket.writable && error.code !== "ECONNRESET") {
      const problem = connectionProblem(error.code, limits);
      const body = JSON.stringify({ ...problem.toJSON(), requestId: newId() });
      const headers = `content-type: ${PROBLEM_TYPE}\r\ncontent-length: ${Buffer.byteLength(body)}\r\nconnection: close`;
      socket.write(`HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}\r\n${headers}\r\n\r\n${body}`);
      metrics.countRefusal(problem.status);
    }
    socket.destroy();
  };
