import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import type { FastifyInstance, FastifySchema } from "fastify";
import { jsonSchemaTransform, jsonSchemaTransformObject } from "fastify-type-provider-zod";
import { VERSION } from "../../host/version.js";
import { PlainText, success } from "./schemas.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Parts of the request that are documented but not validated, since the handler reads them better and faster. */
    readByHandler?: FastifySchema;
  }
}

const describeRoute: typeof jsonSchemaTransform = (source) =>
  jsonSchemaTransform({ ...source, schema: { ...source.schema, ...source.route.config?.readByHandler } });

/** Drops what zod adds unasked: the bounds of safe integers, and a ban on the fields that a later release may add. */
function tidy(node: unknown, inRequest = false): unknown {
  if (Array.isArray(node)) return node.map((item) => tidy(item, inRequest));
  if (typeof node !== "object" || node === null) return node;
  const kept = Object.entries(node).filter(([key, value]) => {
    if (key === "additionalProperties") return inRequest || value !== false;
    return Math.abs(value as number) !== Number.MAX_SAFE_INTEGER;
  });
  return Object.fromEntries(kept.map(([key, value]) => [key, tidy(value, inRequest || key === "requestBody")]));
}

const describeAll: typeof jsonSchemaTransformObject = (source) => {
  const document = jsonSchemaTransformObject(source);
  // Only responses have named schemas, so the copies that the library makes for requests would go unused.
  const { schemas } = (document as { components: { schemas: Record<string, unknown> } }).components;
  for (const name of Object.keys(schemas)) if (name.endsWith("Input")) delete schemas[name];
  return tidy(document) as typeof document;
};

/** Must come before the routes that it describes. The document is made when first asked for. */
export async function registerDocs(app: FastifyInstance): Promise<void> {
  const description =
    "Arithmetic in a constant number of instructions on a RAM that can only add, with exact counts. " +
    'After Grandjean and Jachiet, "Constant Time with Minimal Preprocessing" (arXiv 2509.10188).';
  await app.register(swagger, {
    openapi: { openapi: "3.1.0", info: { title: "cstpp", version: VERSION, description } },
    transform: describeRoute,
    transformObject: describeAll,
  });
  await app.register(swaggerUi, { routePrefix: "/docs", theme: { title: "cstpp API" } });

  const response = success("OpenAPI 3.1.", PlainText, "application/yaml");
  app.get("/openapi.yaml", { schema: { operationId: "openapi", summary: "This document", response } }, (_, reply) =>
    reply.type("application/yaml; charset=utf-8").send(app.swagger({ yaml: true })),
  );
}
