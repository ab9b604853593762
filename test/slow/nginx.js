/** nginx with deploy/nginx.conf, changed in nothing but its addresses, and a site that stands in front of it. */
import { once } from "node:events";
import { chmod, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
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

async function shippedConfiguration(port, replicas) {
  const text = await readFile(new URL("../../deploy/nginx.conf", import.meta.url), "utf8");
  const [listen, server] = [/listen 8080;/, /server replica:3000(.*;)/];
  if (!listen.test(text) || !server.test(text)) throw new Error("The addresses in nginx.conf have changed.");
  const servers = replicas.map(({ url }) => `server ${new URL(url).host}$1`).join("\n");
  return text.replace(listen, `listen 127.0.0.1:${port};`).replace(server, servers);
}

/** `configure` gives the file's text for a port. */
async function start(t, nginx, configure, attempt = 1) {
  const prefix = await mkdtemp(join(tmpdir(), "cstpp-nginx-"));
  // Under root, the workers run as another user.
  await chmod(prefix, 0o755);
  const port = await freePort();
  await writeFile(join(prefix, "nginx.conf"), await configure(port));

  // Node's pipes are sockets, as systemd's are.
  const command = [nginx, "-p", prefix, "-e", "stderr", "-c", "nginx.conf"];
  const { child, ended, stop } = spawnServer(command, { stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  child.stdout.resume();
  child.stderr.setEncoding("utf8").on("data", (text) => (log += text));
  t.teardown(() => stop().then(() => rm(prefix, { recursive: true })));

  // The pid is written once the port is bound.
  await until(() => child.exitCode !== null || readFile(join(prefix, "nginx.pid"), "utf8").catch(() => false));
  if (child.exitCode !== null) {
    await ended;
    // Another process may take the port between its choice and its use.
    if (/already in use/.test(log) && attempt < ATTEMPTS) return start(t, nginx, configure, attempt + 1);
    throw new Error(`nginx did not start: ${log}`);
  }
  const finish = async () => {
    await stop("SIGQUIT");
    return log.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));
  };
  return { url: `http://127.0.0.1:${port}`, finish };
}

/** Stops when test `t` ends. `finish` stops it sooner, and gives the records of its access log. */
export const startNginx = (t, nginx, replicas) => start(t, nginx, (port) => shippedConfiguration(port, replicas));

/** A site's own nginx, which serves `inner` under /cstpp/ by the lines that docs/deployment.md gives. */
export async function startSite(t, nginx, inner) {
  const manual = await readFile(new URL("../../docs/deployment.md", import.meta.url), "utf8");
  const location = /```nginx\n(.*?)```/s.exec(manual)[1].replace("http://127.0.0.1:8080", inner.url);
  const paths = ["client_body", "proxy", "fastcgi", "scgi", "uwsgi"].map((name) => `${name}_temp_path ${name};`);
  const configure = (port) => `daemon off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${paths.join(" ")} server { listen 127.0.0.1:${port}; ${location} } }`;
  return start(t, nginx, configure);
}
