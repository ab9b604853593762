import t from "tap";
import { ProgressBar } from "#src/host/progress-bar.js";
import { openApp, readyApp } from "../support/app.js";

const MIB = 2 ** 20;

t.test("metrics count what happened, under labels from a fixed set", async (t) => {
  const { get, post } = await readyApp(t);
  const total = ({ body }) => body.instructions.total;
  const mult = total(await get("/op/mult?x=3&y=4"));
  await post("/batch", { queries: Array(2000).fill({ op: "mult", x: 3, y: 4 }) });
  const evaluated = total(await post("/eval", { expr: "x + 1", operands: { x: 1 } }));
  const ran = total(await post("/run", { source: "output(1);" }));
  for (let round = 0; round < 1100; round++) await get(`/op/stranger${round}`);
  for (const url of ["/stranger", "/op/stranger/trace", "/docs/static/stranger"]) await get(url);
  const { preprocessing } = (await get("/machine")).body;

  const { text } = await get("/metrics");
  const lines = text.split("\n");
  const expected = [
    'cstpp_http_requests_total{route="/op/:op",status="200"} 1',
    'cstpp_http_requests_total{route="/op/:op",status="404"} 1100',
    'cstpp_http_requests_total{route="/batch",status="200"} 1',
    'cstpp_http_request_duration_seconds_count{route="/op/:op"} 1101',
    'cstpp_queries_total{op="mult"} 2001',
    `cstpp_ram_instructions_total{op="mult"} ${2001 * mult}`,
    `cstpp_ram_instructions_total{op="eval"} ${evaluated}`,
    `cstpp_ram_instructions_total{op="run"} ${ran}`,
    `cstpp_preprocessing_instructions ${preprocessing.instructions}`,
    "cstpp_queue_depth 0",
    "cstpp_ready 1",
  ];
  for (const line of expected) t.ok(lines.includes(line), line);
  t.match(text, /route="unknown",status="404"/);
  t.notMatch(text, /stranger/);
  t.match((await get("/metrics")).text, expected[1], "a scrape changes no count");
});

t.test("a request's id is in its problem and, at debug, in its line", async (t) => {
  const { get, lines } = await readyApp(t, { LOG_LEVEL: "debug" });
  const { body, headers } = await get("/op/add?x=1");
  t.equal(headers["x-request-id"], body.requestId);
  t.has(await get("/nowhere", { "x-request-id": "proxy-7" }), { body: { requestId: "proxy-7" } });
  const markup = await get("/nowhere", { "x-request-id": "<b>" });
  t.match(markup.body.requestId, /^[\da-f]{8}-3$/);
  await get("/op/add?x=1&y=2");
  const logged = [
    { requestId: body.requestId, status: 400 },
    { requestId: "proxy-7" },
    {},
    { url: "/op/add?x=1&y=2", status: 200 },
  ];
  t.has(lines, logged);

  const quiet = await readyApp(t);
  for (const url of ["/op/add?x=1&y=2", "/op/add"]) await quiet.get(url);
  t.same(quiet.lines, [], "at info there is no line for a request");
});

t.test("a fault is logged, and the client learns only the id", async (t) => {
  const { app, get, lines } = await openApp(t);
  app.get("/broken", () => Promise.reject(new Error("the details")));
  const { status, body, text } = await get("/broken");
  t.equal(status, 500);
  t.notMatch(text, /details/);
  t.has(lines, [{ requestId: body.requestId, err: { message: "the details" } }]);
});

t.test("CORS is off unless origins are listed", async (t) => {
  const allowed = ({ headers }) => headers["access-control-allow-origin"];
  const origin = "https://a.example";
  const url = "/op/add?x=1&y=2";
  t.equal(allowed(await (await readyApp(t)).get(url, { origin })), undefined);

  const { get, send } = await readyApp(t, { CORS_ORIGINS: origin });
  t.has(await get(url, { origin }), { headers: { "access-control-allow-origin": origin }, body: { result: "3" } });
  t.equal(allowed(await get("/op/add", { origin })), origin, "on a problem too");
  t.equal(allowed(await get(url, { origin: "https://b.example" })), undefined);
  const preflight = { method: "OPTIONS", url: "/run", headers: { origin, "access-control-request-method": "POST" } };
  t.equal(allowed(await send(preflight)), origin);
});

t.test("a container's limit refuses tables that would not fit, and lowers what runs may take", async (t) => {
  const container = { bytes: 256 * MIB, holder: "this container" };
  const large = await openApp(t, { RAM_N: "2^23", RAM_D: "8" }, container);
  await t.rejects(large.service.startup.ready, { message: /^RAM_N .* this container has 256 MiB/ });
  t.has(large.service.startup.progress, { phase: "compiling", done: 0 }, "before the real compilation");

  const { post } = await readyApp(t, {}, container);
  const { body } = await post("/eval", { expr: "x * x", operands: { x: 2 }, N: "2^21" });
  t.has(body, { code: "too_large", limit: "memoryCells" });
  t.ok(body.maximum < 2 ** 23);
});

t.test("the progress bar is for terminals only, and fits their width", async (t) => {
  const drawn = (terminal) => {
    const writes = [];
    const bar = new ProgressBar({ ...terminal, write: (text) => writes.push(text) });
    bar.show("preprocessing", 1 / 4, "1/4 A_VERY_LONG_NAME");
    bar.clear();
    return writes;
  };
  t.same(drawn({}), []);
  t.same(drawn({ isTTY: true, columns: 50 }), [
    "\r\x1b[2Kpreprocessing [######..................] 1/4 A_VE",
    "\r\x1b[2K",
  ]);
});
