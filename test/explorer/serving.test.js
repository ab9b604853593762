import { gunzipSync } from "node:zlib";
import t from "tap";
import { openApp } from "../support/app.js";

const { app, get } = await openApp(t);

t.test("the page comes under a strict policy, with a fresh nonce", async (t) => {
  const pages = [await get("/"), await get("/")];
  const nonces = pages.map(({ status, headers, text }) => {
    const policy = headers["content-security-policy"];
    const [, nonce] = /style-src 'self' 'nonce-([^']{22,})'/.exec(policy);
    t.equal(status, 200);
    t.match(policy, /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
    t.notMatch(policy, /'unsafe-|\*|https?:/);
    t.match(text, `nonce="${nonce}"`);
    t.notMatch(text, /<script(?![^>]* src=)|<style|\son\w+=|="(https?:)?\/\//);
    return nonce;
  });
  t.not(nonces[0], nonces[1]);
});

t.test("its assets are served, compressed on request, and nothing beside them", async (t) => {
  const types = {
    "page.js": "javascript",
    "worker.js": "javascript",
    "style.css": "css",
    "licences.txt": "plain",
  };
  for (const [file, type] of Object.entries(types)) {
    t.match(await get(`/explorer/${file}`), {
      status: 200,
      headers: { "content-type": type, "x-content-type-options": "nosniff" },
    });
  }
  const { rawPayload } = await app.inject({ url: "/explorer/page.js", headers: { "accept-encoding": "gzip" } });
  t.ok(gunzipSync(rawPayload).toString() === (await get("/explorer/page.js")).text);
  for (const url of ["/explorer/", "/explorer/missing.js", "/explorer/..%2findex.html"]) {
    t.match(await get(url), { status: 404, body: { code: "not_found" } }, url);
  }
});

t.test("no package of the server is in the bundles", async (t) => {
  const { text } = await get("/explorer/licences.txt");
  t.match(text, /^uplot$/m);
  t.notMatch(text, /^(zod|pino|piscina|@?fastify.*)$/m);
});
