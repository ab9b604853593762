/** What `cstpp serve` must get right about sockets, signals and threads. */
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { getPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { fetchJson, until } from "../support/app.js";
import { startCommand } from "../support/command.js";

/** Only Linux has all of 127.0.0.0/8, and lists a process's threads. */
const LINUX_ONLY = { skip: process.platform !== "linux" };

/** `preload` is a module that runs in the service before its own code. */
async function start(t, preload, settings) {
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(preload)}`;
  const env = { PORT: "0", RAM_N: "100", RAM_OPS: "add", NODE_OPTIONS, ...settings };
  const started = startCommand(["serve"], { env });
  t.teardown(() => started.child.kill("SIGKILL"));
  await until(() => started.said.stdout.includes('"ready"'));
  const [url, port] = /http:[^"]*:(\d+)/.exec(started.said.stdout);
  return { ...started, url, port: Number(port) };
}

const TWO_ADDRESSES = `
  import dns from "node:dns/promises";
  import { syncBuiltinESMExports } from "node:module";
  dns.lookup = async () => ["127.0.0.1", "127.0.0.2"].map((address) => ({ address, family: 4 }));
  syncBuiltinESMExports();`;

const WORDS = 500_000;

/** Outputs N, WORDS times: R[0] counts up from 4 until it points at the one cell that holds 1. */
const LONG_OUTPUT = `
  GetN 2
  Cst 1 1
  Cst 3 ${WORDS + 4}
  Store 3 1
  Cst 0 4
  again: Output 2
  Add
  Load 3 0
  Jzero 3 again end
  end: Halt`;

t.test("on each address of localhost, SIGTERM lets a slow reader have all of its response", LINUX_ONLY, async (t) => {
  const { port, child, ended } = await start(t, TWO_ADDRESSES, { HOST: "localhost", RAM_LIMITS: "outputWords=1e6" });
  const send = async (host, request) => {
    const socket = connect(port, host);
    socket.write(request);
    await once(socket, "readable");
    return socket;
  };
  const textOf = async (socket) => String(Buffer.concat(await socket.toArray()));
  t.match(await textOf(await send("127.0.0.2", "\0\r\n")), /^HTTP\/1.1 400 .*"code":"invalid_request"/s);

  // The response is written in one piece, and is more than the system's buffers take.
  const body = JSON.stringify({ language: "listing", N: 1e12, source: LONG_OUTPUT });
  const hosts = ["127.0.0.1", "127.0.0.2"];
  const request = `POST /run HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n`;
  const readers = await Promise.all(hosts.map((host) => send(host, request + body)));
  const idle = await Promise.all(hosts.map((host) => send(host, "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n")));

  child.kill("SIGTERM");
  for (const host of hosts) await until(() => fetch(`http://${host}:${port}/healthz`).then(() => false, Boolean));
  await sleep(200);
  t.equal(child.exitCode, null, "it waits for the readers");
  for (const response of await Promise.all(readers.map(textOf))) {
    const [head, json] = response.split("\r\n\r\n");
    t.match(head, `content-length: ${json.length}\r\n`);
    t.equal(JSON.parse(json).output.length, WORDS);
  }
  for (const socket of idle) t.match(await textOf(socket), /^HTTP\/1.1 200/);
  t.has(await ended, { code: 0, stderr: "" });
});

/** On SIGWINCH, runs a module whose start function reads past the end of its memory. */
const TRAP = `
  const bytes = Buffer.from("0061736d010000000104016000000302010005030100000801000a0a01080041002802001a0b", "hex");
  process.on("SIGWINCH", () => {
    try {
      new WebAssembly.Instance(new WebAssembly.Module(bytes));
    } catch (error) {
      console.error(String(error));
    }
  });`;

t.test("a WebAssembly trap is an exception, and a fault's signal ends the process at once", async (t) => {
  const { child, said, url } = await start(t, TRAP);
  child.kill("SIGWINCH");
  t.match(await until(() => said.stderr, 20), /^RuntimeError: .*out of bounds/);
  t.has(await fetchJson(`${url}/op/add?x=1&y=2`), { body: { result: "3" } });
  child.kill("SIGFPE");
  t.same(await once(child, "exit"), [null, "SIGFPE"]);
});

t.test("workers are made nicer only where that spares the serving thread", LINUX_ONLY, async (t) => {
  const nicerThreads = async (preload) => {
    const { child, url } = await start(t, preload);
    await fetchJson(`${url}/run`, { language: "listing", source: "Halt" });
    t.equal(getPriority(child.pid), getPriority());
    return readdirSync(`/proc/${child.pid}/task`).filter((id) => getPriority(Number(id)) > getPriority()).length;
  };
  if (getPriority() < 19) t.equal(await nicerThreads(""), 1);
  // Only the main thread is deceived, so a worker that was told to could still load Linux's native module.
  const asMac = `
    import { isMainThread } from "node:worker_threads";
    if (isMainThread) Object.defineProperty(process, "platform", { value: "darwin" });`;
  t.equal(await nicerThreads(asMac), 0);
});
