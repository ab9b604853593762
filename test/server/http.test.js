/** The parts of HTTP that no one route owns. */
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import t from "tap";
import { rawConnection, readyApp } from "../support/app.js";

const BODY_BYTES = 2000;
const { get, post, send } = await readyApp(t, { RAM_LIMITS: `bodyBytes=${BODY_BYTES}` });
const BATCH = JSON.stringify({ queries: [{ op: "mult", x: "12", y: "34" }] });

t.test("a known route with the wrong method is 405, whatever the body", async (t) => {
  const wrong = [
    ["GET", "/run", "POST"],
    ["PUT", "/batch/", "POST"],
    ["OPTIONS", "/eval", "POST"],
    ["POST", "/op/mult?x=1&y=2", "GET, HEAD"],
    ["DELETE", "/docs", "GET, HEAD"],
    ["PROPFIND", "/", "GET, HEAD"],
  ];
  for (const [method, url, allow] of wrong) {
    const response = await send({ method, url, payload: "{", headers: { "content-type": "application/json" } });
    t.has(response, { status: 405, headers: { allow }, body: { code: "method_not_allowed" } }, `${method} ${url}`);
  }
  t.has(await post("/nowhere", "{"), { status: 404, body: { code: "not_found" } });
});

t.test("a trailing slash changes nothing", async (t) => {
  for (const url of ["/op/", "/op/mult/?x=6&y=7", "/op/mult/trace/?x=6&y=7", "/machine/", "/readyz/"]) {
    t.has(await get(url), { status: 200, text: (await get(url.replace(/\/(\?|$)/, "$1"))).text }, url);
  }
  t.has(await post("/batch/", BATCH), { body: { results: [{ result: "408" }] } });
});

t.test("a gzip body is read within the limit, and another compression is named", async (t) => {
  const encoded = (url, payload, encoding) =>
    send({
      method: "POST",
      url,
      payload,
      headers: { "content-type": "application/json", "content-encoding": encoding },
    });
  const answered = { status: 200, body: { results: [{ result: "408" }] } };
  t.has(await encoded("/batch", gzipSync(BATCH.padEnd(BODY_BYTES)), "gzip"), answered);
  t.has(await post("/batch", gzipSync(BATCH)), answered, "unlabelled");
  for (const label of ["gzip", "br", "utf-8"]) t.has(await encoded("/batch", BATCH, label), answered, `not ${label}`);

  const refusals = [
    [gzipSync(BATCH.padEnd(BODY_BYTES + 1)), "gzip", 413, { limit: "bodyBytes", maximum: BODY_BYTES }],
    [gzipSync(BATCH).subarray(0, 30), "gzip", 400, { detail: /damaged gzip: unexpected end/ }],
    [gzipSync('{"a": 1, "a": 2}'), "gzip", 400, { detail: /"a" is repeated/ }],
    [brotliCompressSync(BATCH), "br", 415, { code: "unsupported_encoding", detail: /compressed with br/ }],
    [deflateSync(BATCH), "deflate", 415, { code: "unsupported_encoding", detail: /compressed with deflate/ }],
  ];
  for (const url of ["/batch", "/eval", "/run"]) {
    for (const [payload, encoding, status, body] of refusals) {
      const headers = status === 415 ? { "accept-encoding": "gzip" } : {};
      t.match(await encoded(url, payload, encoding), { status, headers, body }, `${url} ${status}`);
    }
  }
});

/** The count of responses, by route and status. */
async function counts(get) {
  const series = (await get("/metrics")).text.matchAll(
    /^cstpp_http_requests_total\{route="(.*)",status="(.*)"\} (.*)/gm,
  );
  return Object.fromEntries([...series].map(([, route, status, count]) => [`${route} ${status}`, Number(count)]));
}

t.test("every response is counted once", async (t) => {
  const { get, listen } = await readyApp(t, { CORS_ORIGINS: "*" });
  const url = await listen();
  const exchanges = [
    ["GET /docs", "/docs 200"],
    ["GET /docs/json", "/docs/json 200"],
    ["GET /docs/static/swagger-ui.css", "/docs/static/swagger-ui.css 200"],
    ["GET /explorer/page.js", "/explorer/page.js 412", 'Host: a\r\nIf-Match: "other"'],
    ["HEAD /op/add?x=1&y=2", "/op/:op 200"],
    ["OPTIONS /run", "* 204", "Host: a\r\nOrigin: http://a\r\nAccess-Control-Request-Method: POST"],
    ["GET /nowhere", "unknown 404"],
    ["GET /run", "unknown 405"],
    ["GET /op/%zz", "unknown 400"],
    ["GET no path", "unknown 400"],
    [`GET /op?${"x".repeat(100_000)}`, "unknown 413"],
    ["GET /op/add?x=1&y=2", "/op/:op 400", "Not-Host: a"],
    ["GET /healthz", "/healthz 400", "Not-Host: a"],
    ["GET /healthz", "/healthz 200", "Host: a\r\nExpect: wonders"],
  ];
  const wanted = {};
  for (const [line, series, headers = "Host: a"] of exchanges) {
    const { socket, listen } = await rawConnection(url);
    socket.write(`${line} HTTP/1.1\r\n${headers}\r\nConnection: close\r\n\r\n`);
    t.match(await listen(), `HTTP/1.1 ${series.split(" ")[1]} `, series);
    wanted[series] = (wanted[series] ?? 0) + 1;
  }
  t.strictSame(await counts(get), wanted);
});
