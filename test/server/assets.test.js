import { createHash } from "node:crypto";
import t from "tap";
import { openApp } from "../support/app.js";

const { app, get } = await openApp(t);

for (const url of ["/explorer/page.js", "/docs/static/swagger-ui.css"]) {
  for (const encoding of ["gzip;q=0", "br, gzip"]) {
    t.test(`${url} with Accept-Encoding: ${encoding}`, async (t) => {
      const ask = (headers) => app.inject({ url, headers: { "accept-encoding": encoding, ...headers } });
      const { rawPayload: whole, headers } = await ask();
      const { etag } = headers;
      t.equal(etag, `"${createHash("sha256").update(whole).digest("base64url")}"`, "the ETag is the content's hash");
      t.equal(headers["last-modified"], undefined);
      t.equal(headers["content-encoding"], encoding === "br, gzip" ? "gzip" : undefined);
      t.equal(headers.vary, "accept-encoding");

      const answers = [
        [{ "if-none-match": `"old", W/${etag}` }, 304, Buffer.alloc(0)],
        [{ "if-none-match": '"old"', "if-modified-since": new Date().toUTCString() }, 200, whole],
        [{ "if-match": `"old", ${etag}` }, 200, whole],
        [{ range: "bytes=2-5" }, 206, whole.subarray(2, 6), `bytes 2-5/${whole.length}`],
        [{ range: "bytes=-3", "if-range": etag }, 206, whole.subarray(-3)],
        [{ range: "bytes=2-5", "if-range": '"old"' }, 200, whole],
        [{ range: "bytes=0-1,5-6" }, 200, whole],
        [{ range: "lines=1-2" }, 200, whole],
      ];
      for (const [conditions, status, bytes, range] of answers) {
        const { statusCode, rawPayload, headers } = await ask(conditions);
        t.ok(statusCode === status && rawPayload.equals(bytes), JSON.stringify(conditions));
        if (range) t.equal(headers["content-range"], range);
      }

      const refusals = [
        [{ "if-match": '"old"' }, 412, "precondition_failed"],
        [{ "if-match": `W/${etag}` }, 412, "precondition_failed"],
        [{ range: `bytes=${whole.length}-` }, 416, "range_not_satisfiable", `bytes */${whole.length}`],
      ];
      for (const [conditions, status, code, range] of refusals) {
        const response = await get(url, { "accept-encoding": encoding, ...conditions });
        t.has(response, { status, body: { code } });
        t.same([response.headers["content-range"], response.headers["content-encoding"]], [range, undefined]);
      }
    });
  }
}
