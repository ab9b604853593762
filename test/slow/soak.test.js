import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import t from "tap";
import "tsx";
import { readyApp } from "../support/app.js";

const { Load } = await import("../../bench/soak/load.ts");
const { KINDS } = await import("../../bench/soak/requests.ts");

const SOAK = fileURLToPath(new URL("../../bench/soak.ts", import.meta.url));

t.test("a short soak gets right answers of every kind", async (t) => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--import",
    "tsx",
    SOAK,
    "--seconds",
    "2",
    "--n",
    "1000",
    "--d",
    "2",
  ]);
  for (const { name } of KINDS) t.match(stdout, new RegExp(`[1-9]\\d* ${name}`));
  t.match(stdout, "Wrong or failed: 0.");
});

t.test("every kind of request notices a spoilt answer", async (t) => {
  const { get, post } = await readyApp(t);
  const spoil = (text) => text.replace(/"(result|code)":"/g, "$&1").replace(/"output":\["/, "$&1");
  const liar = createServer(async (request, response) => {
    const { text } = await (request.method === "GET" ? get(request.url) : post(request.url, await json(request)));
    response.end(spoil(text));
  });
  await once(liar.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => liar.close().closeAllConnections());

  const load = new Load(`http://127.0.0.1:${liar.address().port}`, "spoilt");
  let turns = 0;
  await load.run(() => ++turns < 100);
  t.strictSame(new Set(load.failures.map(({ kind }) => kind).sort()), new Set(KINDS.map(({ name }) => name).sort()));
});
