/** Over real connections: what clients and workers can do to the service. */
import t from "tap";
import { fetchJson, rawConnection, readyApp, until } from "../support/app.js";

const ENDLESS = { language: "listing", source: "loop: Jzero 0 loop loop", maxInstructions: 1e10 };
const SHORT = { source: "output(6 + 1);" };

async function listening(t, environment) {
  const opened = await readyApp(t, environment);
  return { ...opened, url: await opened.listen() };
}

/** A run that holds a worker until it is cancelled. */
function startEndless(url) {
  const controller = new AbortController();
  const response = fetchJson(`${url}/run`, ENDLESS, controller.signal).catch((error) => error);
  return { response, cancel: () => controller.abort() };
}

t.test("a full queue refuses, /op and known expressions go on, and clients that leave free their places", async (t) => {
  const { url, service, get, lines } = await listening(t, { RAM_LIMITS: "workers=1,queue=2" });
  const known = { expr: "x * x", operands: { x: 12 } };
  await fetchJson(`${url}/eval`, known);

  const runs = [startEndless(url), startEndless(url), startEndless(url)];
  await until(() => service.pool.waiting === 2);
  t.match((await get("/metrics")).text, /^cstpp_queue_depth 2$/m);
  const refused = await fetchJson(`${url}/run`, SHORT);
  t.has(refused, { status: 503, body: { code: "busy", limit: "queue" } });
  t.equal(refused.headers.get("retry-after"), "1");
  t.has(await fetchJson(`${url}/eval`, { expr: "1 + 1" }), { body: { code: "busy" } });
  t.has(await fetchJson(`${url}/eval`, known), { body: { result: "144" } });
  t.has(await fetchJson(`${url}/op/mult?x=6&y=7`), { body: { result: "42" } });

  const [worker] = service.pool.threads;
  for (const { cancel } of runs) cancel();
  await until(() => service.pool.running === 0 && worker.threadId === -1);
  t.has(await fetchJson(`${url}/run`, SHORT), { body: { output: ["7"] } });
  t.same(lines, [], "a cancelled run is no fault");
});

t.test("clients that wait for one expression do not cancel it for each other", async (t) => {
  const { url, service } = await listening(t, { RAM_LIMITS: "workers=1" });
  const blocker = startEndless(url);
  await until(() => service.pool.running === 1);
  const waits = t.capture(service.cache, "obtain", service.cache.obtain);
  const ask = (expr, signal) => fetchJson(`${url}/eval`, { expr }, signal).catch((error) => error);
  const leaver = new AbortController();
  const answers = [ask("2 + 3", leaver.signal), ask("2 + 3"), ask("4 + 5", leaver.signal)];
  await until(() => waits.calls.length === 3);
  t.equal(service.pool.waiting, 2);
  leaver.abort();
  await until(() => service.pool.waiting === 1);
  blocker.cancel();
  t.has(await answers[1], { body: { result: "5" } });
  t.has(await ask("4 + 5"), { body: { result: "9" } });
});

t.test("a worker that dies fails its own request only, and is replaced", async (t) => {
  const { url, service, lines } = await listening(t, { RAM_LIMITS: "workers=1" });
  await fetchJson(`${url}/run`, SHORT);
  const doomed = startEndless(url);
  await until(() => service.pool.running === 1);
  const queued = fetchJson(`${url}/run`, SHORT);
  await until(() => service.pool.waiting === 1);
  await service.pool.threads[0].terminate();
  const { status, body } = await doomed.response;
  t.has({ status, body }, { status: 503, body: { code: "worker_failed" } });
  t.has(lines, [{ requestId: body.requestId }]);
  t.has(await queued, { body: { output: ["7"] } });

  await service.pool.threads[0].terminate();
  t.has(await fetchJson(`${url}/run`, SHORT), { body: { output: ["7"] } }, "after one died while idle");
});

t.test("a full batch of a slow operation lets other requests through, and stops when its client leaves", async (t) => {
  const { url, get } = await listening(t, { RAM_OPS: "add,rule30", RAM_D: "8" });
  const answered = async () => Number(/queries_total\{op="rule30"\} (\d+)/.exec((await get("/metrics")).text)[1]);
  const queries = Array.from({ length: 10_000 }, (_, k) => ({ op: "rule30", x: `${10n ** 23n + BigInt(k)}` }));
  const client = new AbortController();
  const batch = fetchJson(`${url}/batch`, { queries }, client.signal).catch((error) => error);
  await until(answered);
  for (let k = 0; k < 5; k++) t.has(await fetchJson(`${url}/op/add?x=${k}&y=1`), { body: { result: `${k + 1}` } });
  client.abort();
  await batch;
  let last;
  await until(async () => last === (last = await answered()));
  t.ok(last < 10_000, `the batch stopped after ${last} queries`);
});

t.test("slow and idle connections time out, but not one that waits for its run", async (t) => {
  const { url, service } = await listening(t, { RAM_LIMITS: "requestSeconds=1,idleSeconds=2,streams=2" });
  const heardAfter = async (text) => {
    const { socket, listen } = await rawConnection(url);
    socket.write(text);
    return listen();
  };
  const waiting = startEndless(url);
  const post = "POST /batch HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n";
  const [silent, slowHead, slowBody, idle, garbage, huge] = await Promise.all([
    heardAfter(""),
    heardAfter("GET /healthz HTTP/1.1\r\n"),
    heardAfter(`${post}Content-Length: 100\r\n\r\n{`),
    heardAfter("GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n"),
    heardAfter("hello\r\n\r\n"),
    heardAfter(`GET /op/pred?x=${"1".repeat(100_000)} HTTP/1.1\r\n\r\n`),
  ]);
  t.match(silent, /^$|^HTTP\/1.1 408/);
  for (const heard of [slowHead, slowBody]) t.match(heard, /^HTTP\/1.1 408 .*"limit":"requestSeconds"/s);
  t.match(idle, /^HTTP\/1.1 200 .*"ok"\}$/s);
  t.match(garbage, /^HTTP\/1.1 400 .*problem\+json/s);
  t.match(huge, /^HTTP\/1.1 413 .*"limit":"operandLength"/s);
  t.equal(service.pool.running, 1);
  waiting.cancel();
  t.match(await waiting.response, { name: "AbortError" });
});

t.test("a client that does not read holds one of a bounded number of places, until it times out", async (t) => {
  const { url, get } = await listening(t, { RAM_LIMITS: "idleSeconds=1,streams=1,batchQueries=1e6" });
  // The answers are far more than the kernel will buffer.
  const body = JSON.stringify({ queries: Array(150_000).fill({ op: "pred", x: 1 }) });
  const { socket } = await rawConnection(url);
  t.teardown(() => socket.destroy());
  socket.write(
    `POST /batch HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  const answered = async () => Number(/queries_total\{op="pred"\} (\d+)/.exec((await get("/metrics")).text)[1]);
  await until(answered);
  t.has(await get("/op/add/program"), { status: 503, body: { code: "busy", limit: "streams" } });
  await until(async () => (await get("/op/add/program")).status === 200);
  t.ok((await answered()) < 150_000, "no more was computed than could be sent");
});
