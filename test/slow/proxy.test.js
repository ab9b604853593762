import t from "tap";
import { ProblemBody } from "#src/server/http/schemas.js";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { fetchJson, rawConnection, until } from "../support/app.js";
import { startService } from "../support/service-process.js";
import { requireTool } from "../support/tools.js";
import { startNginx } from "./nginx.js";

const SETTINGS = { RAM_N: "1000", LOG_LEVEL: "debug" };
// The same operations, written differently.
const replicas = await Promise.all(
  ["mult,div,sqrt", "sqrt div mult"].map((RAM_OPS) => startService({ ...SETTINGS, RAM_OPS })),
);
t.teardown(() => Promise.all(replicas.map(({ stop }) => stop())));

async function send({ url }, path, body, headers) {
  const post = { method: "POST", body, headers: { "content-type": "application/json" } };
  const response = await fetch(url + path, { headers, ...(body && post) });
  return { status: response.status, headers: response.headers, text: await response.text() };
}

function isProblem(t, { status, headers, text }, wanted) {
  const body = ProblemBody.parse(JSON.parse(text));
  t.match(headers.get("content-type"), "application/problem+json");
  t.has(body, { ...wanted, status, type: `urn:cstpp:problem:${wanted.code}`, requestId: headers.get("x-request-id") });
}

t.test("replicas give the same bytes, counts included, whatever they were asked before", async (t) => {
  const requests = [
    ["/op"],
    ["/op/mult?x=123456789&y=987654321"],
    ["/op/div?x=999999999999&y=1001"],
    ["/op/sqrt/trace?x=999999999999"],
    ["/op/div/program"],
    [
      "/batch",
      JSON.stringify({
        queries: [
          { op: "sqrt", x: "17" },
          { op: "div", x: "1", y: "0" },
        ],
      }),
    ],
    ["/eval", JSON.stringify({ expr: "x * y + 1", operands: { x: "3", y: "4" } })],
    ["/run", JSON.stringify({ source: "output(read() * read());", input: [12, 34] })],
  ];
  const answers = await Promise.all(
    [requests, requests.toReversed()].map(async (order, replica) => {
      const texts = new Map();
      for (const [path, body] of order) texts.set(path, await send(replicas[replica], path, body));
      return texts;
    }),
  );
  for (const [path] of requests) {
    const [first, second] = answers.map((texts) => texts.get(path));
    t.ok(first.status === 200 && first.text === second.text, path);
  }
});

const nginx = requireTool(t, "nginx", "apt-get install nginx");

if (nginx) {
  t.test("one request id reaches the client, nginx's log and the replica's", async (t) => {
    const proxy = await startNginx(t, nginx, replicas);
    const ids = [];
    for (const given of ["order-17", 'not "harmless"', undefined]) {
      const answer = await send(proxy, "/op/div?x=1&y=0", undefined, given && { "x-request-id": given });
      isProblem(t, answer, { status: 422, code: "undefined" });
      ids.push(answer.headers.get("x-request-id"));
    }
    t.match(ids, [/^order-17$/, /^[0-9a-f]{32}$/, /^[0-9a-f]{32}$/]);
    await until(() => ids.every((id) => replicas.some(({ log }) => log.some(({ requestId }) => requestId === id))));
    t.strictSame((await proxy.finish()).map(({ requestId }) => requestId).sort(), ids.sort());
  });

  t.test("nginx lets through all that the service accepts, and refuses the rest in the same shape", async (t) => {
    const proxy = await startNginx(t, nginx, replicas);
    const { bodyBytes, operandLength } = DEFAULT_LIMITS;
    const batch = JSON.stringify({ queries: [{ op: "mult", x: "12", y: "34" }] });
    const fullBody = await send(proxy, "/batch", batch.padEnd(bodyBytes));
    t.equal(JSON.parse(fullBody.text).results[0].result, "408");
    const longBody = await send(proxy, "/batch", batch.padEnd(bodyBytes + 1));
    isProblem(t, longBody, { status: 413, code: "too_large", limit: "bodyBytes", maximum: bodyBytes });

    // A thin space takes nine bytes in a URL.
    const longest = encodeURIComponent("7".padStart(operandLength, "\u2009"));
    t.equal((await fetchJson(`${proxy.url}/op/mult?x=${longest}&y=${longest}`)).body.result, "49");
    const longUrl = await send(proxy, `/op/sqrt?x=${longest.repeat(3)}`);
    isProblem(t, longUrl, { status: 413, code: "too_large", limit: "operandLength", maximum: operandLength });

    for (const path of ["/metrics", "/metrics/", "/problem/rate"])
      isProblem(t, await send(proxy, path), { status: 404, code: "not_found" });

    const { socket, listen } = await rawConnection(proxy.url);
    socket.write("GET /op HTTP/1.1\r\n\r\n");
    t.match(await listen(), /^HTTP\/1.1 400.*application\/problem\+json.*"code":"invalid_request"/s, "no Host header");
  });

  t.test("/run and /eval share a rate limit, and other routes have none", async (t) => {
    const proxy = await startNginx(t, nginx, replicas);
    // Sent at once. The limit would take 26 s to let this many through, and an empty request costs a replica nothing.
    const FLOOD = 150;
    const flood = (path, body) => Promise.all(Array.from({ length: FLOOD }, () => send(proxy, path, body)));
    const count = (answers, wanted) => answers.filter(({ status }) => status === wanted).length;
    const floods = [];
    for (const path of ["/run", "/eval", "/run/", "/%72un?again"]) floods.push(await flood(path, "{}"));

    t.ok(count(floods[0], 400) >= 20, "the burst reaches the replicas");
    for (const answers of floods) t.ok(count(answers, 429) > 0 && count(answers, 429) + count(answers, 400) === FLOOD);
    const refusal = floods.flat().find(({ status }) => status === 429);
    isProblem(t, refusal, { status: 429, code: "rate_limited" });
    t.equal(refusal.headers.get("retry-after"), "1");
    t.equal(count(await flood("/op/mult?x=2&y=3"), 200), FLOOD);
    t.ok(await until(async () => (await send(proxy, "/run", "{}")).status === 400), "the limit lifts");
  });
}
