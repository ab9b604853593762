/** `cstpp serve` as a process: how it starts, refuses and stops. */
import { once } from "node:events";
import { createServer } from "node:net";
import t from "tap";
import { fetchJson, rawConnection, until } from "../support/app.js";
import { cstpp, startCommand } from "../support/command.js";

async function startService(t, args, env = {}) {
  const started = startCommand(["serve", ...args], { env: { PORT: "0", ...env } });
  t.teardown(() => started.child.kill("SIGKILL"));
  const log = () => started.said.stdout.split("\n").slice(0, -1).map(JSON.parse);
  const logged = (pattern) => until(() => log().find(({ msg }) => pattern.test(msg)));
  return { ...started, log, logged, url: (await logged(/^listening/)).url };
}

t.test("with the default settings it answers, and SIGTERM ends it with 0 whatever connections are open", async (t) => {
  const { url, logged, child, ended } = await startService(t, []);
  await logged(/^preprocessing$/);
  t.has(await logged(/^ready$/), { N: 65536, d: 4 });
  const { body } = await fetchJson(`${url}/op/mult?x=123456789&y=987654321`);
  t.has(body, { result: "121932631112635269", machine: { N: 65536, d: 4 } });
  const unused = (await rawConnection(url)).listen();
  child.kill("SIGTERM");
  t.has(await ended, { code: 0, stderr: "" });
  t.equal(await unused, "");
});

t.test("SIGTERM turns readiness off and finishes the requests in flight", async (t) => {
  const { url, logged, child, ended } = await startService(t, ["--ops", "add", "--n", "100"], { RAM_N: "not read" });
  await logged(/^ready$/);
  const upload = await rawConnection(url);
  const body = '{"queries": [{"op": "add", "x": 1, "y": 2}]}';
  upload.socket.write(
    `POST /batch HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n`,
  );
  const run = fetchJson(`${url}/run`, { language: "listing", source: "a: Jzero 0 a a", maxInstructions: 1e9 });
  await until(async () => /^cstpp_workers_busy 1$/m.test(await (await fetch(`${url}/metrics`)).text()));

  child.kill("SIGTERM");
  await logged(/^stopping$/);
  t.has(await fetchJson(`${url}/readyz`), { status: 503, body: { code: "not_ready" } });
  t.has(await run, { status: 422, body: { code: "budget_exceeded" } });
  await until(() =>
    fetch(`${url}/healthz`).then(
      () => false,
      () => true,
    ),
  );
  upload.socket.write(body);
  t.match(await upload.listen(), /^HTTP\/1.1 200 .*"result":"3"/s);
  t.has(await ended, { code: 0 });
});

t.test("SIGTERM before it is ready exits 0", async (t) => {
  const starts = { compiling: ["--d", "32", "--ops", "root,rule30"], preprocessing: ["--n", "2^23", "--ops", "div"] };
  for (const [phase, args] of Object.entries(starts)) {
    const { logged, log, child, ended } = await startService(t, args);
    await logged(new RegExp(`^${phase}$`));
    child.kill("SIGTERM");
    t.has(await ended, { code: 0, stderr: "" }, phase);
    t.equal(log().at(-1).msg, "stopping");
  }
});

t.test("what prevents a start is said in one line", async (t) => {
  const taken = createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  t.teardown(() => taken.close());
  const refusals = [
    [{ PORT: `${taken.address().port}` }, /^PORT .* already in use/],
    [{ RAM_D: "33" }, /^RAM_D .* 1 to 32/],
    [{ RAM_N: "2^32", RAM_OPS: "mult" }, /^RAM_N .* MiB of memory/],
    [{ RAM_ROOT: "40" }, /^RAM_ROOT .* too long to compile.* up to 70;/],
    [{ RAM_N: "2^40", RAM_D: "32", RAM_OPS: "root" }, /^RAM_N .* MiB of memory/],
    [{ RAM_N: "2^40", RAM_D: "32" }, /^RAM_N .* MiB of memory/],
  ];
  for (const [env, pattern] of refusals) {
    const { code, stdout, stderr } = await cstpp(["serve"], { env: { PORT: "0", ...env } });
    t.same({ code, stdout }, { code: 2, stdout: "" });
    t.match(/^cstpp: (.*)\n$/.exec(stderr)?.[1], pattern);
  }
});

t.test("N = 10^12 starts with RAM_ROOT", async (t) => {
  const { url, logged } = await startService(t, [], { RAM_N: "1e12", RAM_ROOT: "3", RAM_D: "2", RAM_OPS: "mult" });
  await logged(/^ready$/);
  const x = 10n ** 24n - 1n;
  t.has(await fetchJson(`${url}/op/mult?x=${x}&y=${x}`), { body: { result: `${x * x}` } });
});
