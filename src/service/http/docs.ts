import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import type { FastifyInstance } from "fastify";
import { jsonSchemaTransform, jsonSchemaTransformObject } from "fastify-type-provider-zod";
import { VERSION } from "../version.js";
import { PlainText, success } from "./schemas.js";

/** Only responses have named schemas, so the copies that the library makes for requests would go unused. */
const withComponents: typeof jsonSchemaTransformObject = (source) => {
  const document = jsonSchemaTransformObject(source);
  const { schemas } = (document as { components: { schemas: Record<string, unknown> } }).components;
  for (const name of Object.keys(schemas)) if (name.endsWith("Input")) delete schemas[name];
  return document;
};

/** Must come before the routes that it describes. The document is made when first asked for. */
export async function registerDocs(app: FastifyInstance): Promise<void> {
  const description =
    "Arithmetic in a constant number of instructions on a RAM that can only add, with exact counts. " +
    'After Grandjean and Jachiet, "Constant Time with Minimal Preprocessing" (arXiv 2509.10188).';
  await app.register(swagger, {
    openapi: { openapi: "3.1.0", info: { title: "cstpp", version: VERSION, description } },
    transform: jsonSchemaTransform,
    transformObject: withComponents,
  });
  await app.register(swaggerUi, { routePrefix: "/docs", theme: { title: "cstpp API" } });

  const response = success("OpenAPI 3.1.", PlainText, "application/yaml");
  app.get("/openapi.yaml", { schema: { operationId: "openapi", summary: "This document", response } }, (_, reply) =>
    reply.type("application/yaml; charset=utf-8").send(app.swagger({ yaml: true })),
  );
}
