import { scale } from "cstpp";
import t from "tap";
import { fetchJson, readyApp, until } from "../support/app.js";

const { post, get, listen, service } = await readyApp(t, {
  RAM_OPS: "add",
  RAM_LIMITS: "workers=1,scaleInstructions=1e5",
});
const source = "for (let i = 0; i != N; i++) output(read());";

t.test("/scale answers as the library does", async (t) => {
  const options = { generate: "array(N)", sizes: [16, "64", "2^8", 1024], seed: 3 };
  const { status, body } = await post("/scale", { source, ...options });
  t.strictSame([status, body.growth.own, body], [200, "N", JSON.parse(JSON.stringify(scale(source, options)))]);
  t.match((await get("/metrics")).text, `{op="scale"} ${body.instructions}\n`);
});

t.test("the service's limits hold for the whole request", async (t) => {
  const { body } = await post("/scale", { source, generate: "array(N)" });
  t.ok(body.instructions <= 1e5 && body.instructions > 1e5 / 3, `${body.instructions}`);
  for (const [more, status, facts] of [
    [{ sizes: [16, 4096], maxInstructions: 1e4 }, 422, { code: "budget_exceeded" }],
    [{ maxInstructions: 1e11 }, 413, { limit: "maxInstructions" }],
    [{ sizes: [16], generate: "array(N^9)" }, 413, { limit: "generatedItems" }],
    [{ generate: "arry(N)" }, 400, { parameter: "generate" }],
    [{ N: 16 }, 400, { code: "invalid_request" }],
  ]) {
    t.has(await post("/scale", { source, generate: "array(N)", ...more }), { status, body: facts });
  }
});

t.test("closing the connection cancels it", async (t) => {
  const client = new AbortController();
  const endless = { source: "while (1);", maxInstructions: 1e10 };
  const response = fetchJson(`${await listen()}/scale`, endless, client.signal).catch((error) => error);
  await until(() => service.pool.running === 1);
  const [worker] = service.pool.threads;
  client.abort();
  await until(() => service.pool.running === 0 && worker.threadId === -1);
  t.equal((await response).name, "AbortError");
});
