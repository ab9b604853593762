/** The app that production builds, in this process. */
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { buildApp } from "#src/server/http/app.js";
import { Service } from "#src/server/service.js";
import { readSettings } from "#src/host/environment.js";
import { Startup } from "#src/server/startup/startup.js";

/** Small enough to be ready in a moment. */
const SMALL = { RAM_N: "1000", RAM_D: "4", RAM_OPS: "pred,add,sub,mult,div,mod" };

const compiled = new Map();

/** Compiles as production does, but once a process for each program, since a thread costs more than most tests. */
class SharingStartup extends Startup {
  compile() {
    const { d, ops, form, method, root } = this.settings;
    const key = JSON.stringify([d, ops, form, method, root]);
    if (!compiled.has(key)) compiled.set(key, super.compile());
    return compiled.get(key);
  }
}

/** Does not wait for the tables. The app closes when test `t` ends. */
export async function openApp(t, environment = {}, hostMemory = undefined) {
  const settings = readSettings({ ...SMALL, ...environment });
  const lines = [];
  const log = pino({ level: settings.logLevel }, { write: (line) => lines.push(JSON.parse(line)) });
  const service = new Service(hostMemory ? new Startup(settings, hostMemory) : new SharingStartup(settings));
  const app = await buildApp(service, log);
  t.teardown(() => {
    app.server.closeAllConnections();
    return app.close();
  });
  const send = async (request) => {
    const { statusCode: status, headers, body: text } = await app.inject(request);
    return { status, headers, text, body: /json/.test(headers["content-type"]) ? JSON.parse(text) : text };
  };
  return {
    app,
    service,
    lines,
    send,
    get: (url, headers) => send({ url, headers }),
    /** A string or a Buffer is sent as it is. */
    post: (url, payload) => send({ method: "POST", url, payload, headers: { "content-type": "application/json" } }),
    listen: () => app.listen({ port: 0, host: "127.0.0.1" }),
  };
}

export async function readyApp(t, environment, hostMemory) {
  const opened = await openApp(t, environment, hostMemory);
  await opened.service.startup.ready;
  return opened;
}

export async function fetchJson(url, body, signal) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(url, { ...(body && post), signal });
  return { status: response.status, headers: response.headers, body: await response.json() };
}

/** A bare connection. It reads nothing until `listen`, which gives all that the server said before it closed. */
export async function rawConnection(url) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await once(socket, "connect");
  let heard = "";
  socket.on("error", () => {});
  const listen = () => {
    socket.on("data", (chunk) => (heard += chunk));
    return new Promise((resolve) => socket.once("close", () => resolve(heard)));
  };
  return { socket, listen };
}

/** Resolves with the first truthy value of `probe`. */
export async function until(probe, seconds = 60) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(10)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Still waiting for ${probe}`);
}
