import swagger from "@fastify/swagger";
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema } from "fastify";
import { jsonSchemaTransform, jsonSchemaTransformObject } from "fastify-type-provider-zod";
import { stringify } from "yaml";
import { VERSION } from "../../host/version.js";
import { registerAssets } from "./assets.js";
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

/** The way from a request's URL to the service's root. It is relative, so it keeps a prefix that a proxy has cut off. */
function rootFrom({ url }: FastifyRequest): string {
  const folders = url.split("?")[0].split("/").slice(2);
  return folders.map(() => "..").join("/") || ".";
}

const browserPage = (root: string) => `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <title>cstpp API</title>
  <link rel="icon" href="${root}/docs/static/favicon-32x32.png" />
  <link rel="stylesheet" href="${root}/docs/static/swagger-ui.css" />
  <div id="browser"></div>
  <script src="${root}/docs/static/swagger-ui-bundle.js"></script>
  <script>
    SwaggerUIBundle({ url: new URL("${root}/openapi.yaml", location).href, dom_id: "#browser", deepLinking: true });
  </script>
</html>
`;

/** Must come before the routes that it describes. The document is made when first asked for. */
export async function registerDocs(app: FastifyInstance): Promise<void> {
  const description =
    "Arithmetic in a constant number of instructions on a RAM that can only add, with exact counts. " +
    'After Grandjean and Jachiet, "Constant Time with Minimal Preprocessing" (arXiv 2509.10188).';
  await app.register(swagger, {
    openapi: { openapi: "3.1.0", info: { title: "cstpp", version: VERSION, description }, security: [] },
    transform: describeRoute,
    transformObject: describeAll,
  });

  const documentFor = (request: FastifyRequest) => ({ ...app.swagger(), servers: [{ url: rootFrom(request) }] });
  const yamlByRoot = new Map<string, string>();
  const sendYaml = (type: string) => (request: FastifyRequest, reply: FastifyReply) => {
    const root = rootFrom(request);
    if (!yamlByRoot.has(root)) yamlByRoot.set(root, stringify(documentFor(request)));
    return reply.type(type).send(yamlByRoot.get(root));
  };
  const response = success("OpenAPI 3.1.", PlainText, "application/yaml");
  const schema = { operationId: "openapi", summary: "This document", response };
  app.get("/openapi.yaml", { schema }, sendYaml("application/yaml; charset=utf-8"));

  const hidden = { schema: { hide: true } };
  app.get("/docs/yaml", hidden, sendYaml("application/x-yaml"));
  app.get("/docs/json", hidden, documentFor);
  for (const path of ["/docs", "/docs/static/index.html"]) {
    app.get(path, hidden, (request, reply) =>
      reply.type("text/html; charset=utf-8").send(browserPage(rootFrom(request))),
    );
  }
  await registerAssets(app, "/docs/static", "docs");
}
