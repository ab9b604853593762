import { readFile } from "node:fs/promises";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import t from "tap";
import { parse } from "yaml";
import { openApp } from "../support/app.js";

const committed = await readFile(new URL("../../openapi.yaml", import.meta.url), "utf8");
const { get, post, service } = await openApp(t, { RAM_OPS: "mult,div,pow" });
const early = await get("/readyz");
await service.startup.ready;

const validator = new Validator();
const verdict = await validator.validate(committed);

t.test("openapi.yaml is current and valid", async (t) => {
  t.ok((await get("/openapi.yaml")).text === committed, "it is stale unless this holds: run npm run openapi");
  t.same(verdict, { valid: true });
  t.equal(validator.version, "3.1");
});

t.test(
  "/docs and each copy of the document lead to the root by relative URLs, so a proxy's prefix stays",
  async (t) => {
    const root = "http://proxy/prefix/";
    for (const path of ["docs", "docs/", "docs?a=/", "docs/static/index.html"]) {
      const links = [...(await get(`/${path}`)).text.matchAll(/(?:src=|href=|URL\()"([^"]+)"/g)];
      t.equal(links.length, 4);
      for (const [, link] of links) {
        const { href } = new URL(link, root + path);
        t.ok(href.startsWith(root) && (await get(href.slice(root.length - 1))).status === 200, `${path}: ${link}`);
      }
    }
    for (const path of ["openapi.yaml", "docs/json", "docs/yaml", "docs/json/"]) {
      const { openapi, servers } = parse((await get(`/${path}`)).text);
      t.same([openapi, new URL(servers[0].url, root + path).href], ["3.1.0", root], path);
    }
  },
);

/** A copy that forbids unlisted fields, so that an undocumented one fails too. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_, node) =>
    node?.type === "object" && node.properties ? { additionalProperties: false, ...node } : node,
  );

t.test("real responses match it", async (t) => {
  const { paths } = validator.resolveRefs();
  const ajv = new Ajv({ strict: false });
  const example = (path) => paths[path].post.requestBody.content["application/json"].example;
  const exchanges = [
    ["/op", 200, get("/op")],
    ["/op/{op}", 200, get("/op/mult?x=2&y=3")],
    ["/op/{op}", 200, get("/op/pow?x=999&y=999")],
    ["/op/{op}", 400, get("/op/mult?x=2")],
    ["/op/{op}", 404, get("/op/mul")],
    ["/op/{op}", 413, get(`/op/mult?y=1&x=${"1".repeat(5000)}`)],
    ["/op/{op}", 422, get("/op/mult?x=1e30&y=1")],
    ["/op/{op}/trace", 200, get("/op/mult/trace?x=2&y=3")],
    ["/op/{op}/program", 200, get("/op/div/program")],
    ["/op/{op}/program", 200, get("/op/div/program?format=text")],
    ["/machine", 200, get("/machine")],
    ["/batch", 200, post("/batch", { queries: [...example("/batch").queries, { op: "div", x: 1, y: 0 }] })],
    ["/eval", 200, post("/eval", example("/eval"))],
    ["/eval", 200, post("/eval", { expr: "x + 1", operands: { x: 1 }, form: "expression", program: true })],
    ["/eval", 400, post("/eval", { expr: "x ^ 2" })],
    ["/run", 200, post("/run", { ...example("/run"), program: true })],
    ["/run", 200, post("/run", { language: "listing", source: "Output 0\nHalt", program: true })],
    ["/run", 422, post("/run", { source: "output(read() + 16 * N);", input: [1] })],
    ["/scale", 200, post("/scale", example("/scale"))],
    ["/scale", 200, post("/scale", { source: "output(N - 1);", maxInstructions: 1e6 })],
    ["/scale", 422, post("/scale", { ...example("/scale"), maxInstructions: 1e6 })],
    ["/healthz", 200, get("/healthz")],
    ["/readyz", 200, get("/readyz")],
    ["/readyz", 503, early],
    ["/metrics", 200, get("/metrics")],
    ["/openapi.yaml", 200, get("/openapi.yaml")],
  ];
  for (const [path, expected, response] of exchanges) {
    const { status, headers, body } = await response;
    t.equal(status, expected, path);
    const { responses } = paths[path].get ?? paths[path].post;
    const { schema } = responses[status].content[headers["content-type"].split(";")[0]];
    t.ok(ajv.validate(closed(schema), body), `${path} ${status}`, { errors: ajv.errors });
  }
  t.same(new Set(exchanges.map(([path]) => path)), new Set(Object.keys(paths)), "every route was tried");
});
