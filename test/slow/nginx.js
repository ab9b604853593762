/** nginx with deploy/nginx.conf, changed in nothing but its addresses. */
import { once } from "node:events";
import { chmod, mkdtemp, open, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { until } from "../support/app.js";
import { spawnServer } from "../support/service-process.js";

const ATTEMPTS = 3;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function configuration(port, replicas) {
  const text = await readFile(new URL("../../deploy/nginx.conf", import.meta.url), "utf8");
  const [listen, server] = [/listen 8080;/, /server replica:3000(.*;)/];
  if (!listen.test(text) || !server.test(text)) throw new Error("The addresses in nginx.conf have changed.");
  const servers = replicas.map(({ url }) => `server ${new URL(url).host}$1`).join("\n");
  return text.replace(listen, `listen 127.0.0.1:${port};`).replace(server, servers);
}

/** Stops when test `t` ends. `finish` stops it sooner, and gives the records of its access log. */
export async function startNginx(t, nginx, replicas, attempt = 1) {
  const prefix = await mkdtemp(join(tmpdir(), "cstpp-nginx-"));
  // Under root, the workers run as another user.
  await chmod(prefix, 0o755);
  const read = (name) => readFile(join(prefix, name), "utf8");
  const port = await freePort();
  await writeFile(join(prefix, "nginx.conf"), await configuration(port, replicas));

  // nginx opens /dev/stdout by name, which cannot be done to the sockets that Node gives as pipes.
  const logs = await Promise.all(["access.log", "error.log"].map((name) => open(join(prefix, name), "a")));
  const command = [nginx, "-p", prefix, "-e", "stderr", "-c", "nginx.conf"];
  const { child, stop } = spawnServer(command, { stdio: ["ignore", ...logs.map(({ fd }) => fd)] });
  await Promise.all(logs.map((log) => log.close()));
  t.teardown(() => stop().then(() => rm(prefix, { recursive: true })));

  // The pid is written once the port is bound.
  await until(() => child.exitCode !== null || read("nginx.pid").catch(() => false));
  if (child.exitCode !== null) {
    const errors = await read("error.log");
    // Another process may take the port between its choice and its use.
    if (/already in use/.test(errors) && attempt < ATTEMPTS) return startNginx(t, nginx, replicas, attempt + 1);
    throw new Error(`nginx did not start: ${errors}`);
  }
  const finish = async () => {
    await stop("SIGQUIT");
    return (await read("access.log")).split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
  };
  return { url: `http://127.0.0.1:${port}`, finish };
}
