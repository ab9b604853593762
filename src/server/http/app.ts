/** Builds the Fastify app. serve.ts makes it listen. */
import { randomBytes } from "node:crypto";
import Fastify, { type FastifyInstance } from "fastify";
import type { Logger } from "pino";
import type { z } from "zod";
import type { Limits } from "../../api/limits.js";
import { speakAs } from "../../language/advice.js";
import type { Service } from "../service.js";
import { batchRoute } from "./batch-route.js";
import { registerCode } from "./code-routes.js";
import { registerDocs } from "./docs.js";
import { clientErrorHandler, errorHandler, headerBytes, misdirection, requestIdOf, validate } from "./errors.js";
import { registerExplorer } from "./explorer.js";
import { acceptJson } from "./json-body.js";
import { countResponses, Metrics, registerMetrics } from "./metrics.js";
import { registerOperations } from "./operation-routes.js";
import { Streams } from "./replies.js";
import { registerStatus } from "./status-routes.js";

function createServer(limits: Limits, log: Logger, metrics: Metrics): FastifyInstance {
  const replica = randomBytes(4).toString("hex");
  let requests = 0;
  const genReqId = () => `${replica}-${++requests}`;
  const requestTimeout = limits.requestSeconds * 1000;
  const maxHeaderSize = headerBytes(limits);
  const onError = errorHandler(limits, log);
  // Fastify's own logger stays off, because it makes a child logger for every request.
  const app = Fastify({
    genReqId,
    bodyLimit: limits.bodyBytes,
    requestTimeout,
    connectionTimeout: limits.idleSeconds * 1000,
    keepAliveTimeout: limits.idleSeconds * 1000,
    // Node would refuse a request without Host by itself, with no problem in the body and no count.
    http: {
      requireHostHeader: false,
      maxHeaderSize,
      requestTimeout,
      headersTimeout: requestTimeout,
      connectionsCheckingInterval: 500,
    },
    routerOptions: { maxParamLength: maxHeaderSize, ignoreTrailingSlash: true },
    return503OnClosing: false,
    frameworkErrors(error, request, reply) {
      onError(error, request, reply);
      metrics.countRefusal(reply.statusCode);
    },
    clientErrorHandler: clientErrorHandler(limits, genReqId, metrics),
  });
  // A server may ignore an unknown Expect. Node would refuse it in the same way.
  app.server.on("checkExpectation", (request, response) => app.server.emit("request", request, response));
  app.setErrorHandler(onError);
  countResponses(app, metrics);
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) => validate(schema, httpPart ?? "request"));
  // The tests hold responses to their schemas, so no request pays for that.
  app.setSerializerCompiler(() => JSON.stringify);
  acceptJson(app, limits);
  return app;
}

export async function buildApp(service: Service, log: Logger): Promise<FastifyInstance> {
  speakAs("http");
  const { limits, corsOrigins } = service.settings;
  const metrics = new Metrics(service);
  const app = createServer(limits, log, metrics);
  app.addHook("onClose", () => service.pool.close());

  if (log.isLevelEnabled("debug")) {
    app.addHook("onResponse", (request, { statusCode: status, elapsedTime: milliseconds }, done) => {
      const { method, url } = request;
      log.debug({ requestId: requestIdOf(request), method, url, status, milliseconds }, "request");
      done();
    });
  }
  if (corsOrigins.length > 0) {
    await app.register(import("@fastify/cors"), {
      origin: corsOrigins.includes("*") ? "*" : [...corsOrigins],
      exposedHeaders: ["retry-after", "x-request-id"],
      strictPreflight: false,
    });
  }
  // After CORS, so that a page may read these refusals too.
  app.addHook("onRequest", (request, reply, done) => {
    const problem = misdirection(request, reply);
    if (problem) metrics.countRefusal(problem.status, request);
    done(problem);
  });

  const context = { app, service, metrics, streams: new Streams(limits) };
  await registerDocs(app);
  registerMetrics(app, metrics);
  registerOperations(context);
  await app.register(batchRoute, context);
  registerCode(context);
  registerStatus(context);
  await registerExplorer(app, service.settings);
  return app;
}
