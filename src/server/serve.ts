/** The life of the process: listen at once, report progress, and stop with care. */
import { once } from "node:events";
import type { Socket } from "node:net";
import closeWithGrace from "close-with-grace";
import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { describeMachine } from "../api/queries.js";
import { SettingError, type Settings } from "../api/settings.js";
import { keepTicksFast } from "./fast-path/ticks.js";
import type { Service } from "./service.js";
import { ProgressBar } from "./startup/progress-bar.js";
import { Startup } from "./startup/startup.js";

const PROGRESS_LOG_MILLISECONDS = 1000;
const SWEEP_MILLISECONDS = 50;

async function listen(app: FastifyInstance, { port, host }: Settings): Promise<string> {
  try {
    return await app.listen({ port, host });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    const anotherPort = "It accepts a free port, or 0 for any.";
    if (code === "EADDRINUSE") throw new SettingError("port", `= ${port} is already in use on ${host}. ${anotherPort}`);
    if (code === "EACCES") throw new SettingError("port", `= ${port} is not open to this user. ${anotherPort}`);
    const accepted = "It accepts an address or name of this machine, or 0.0.0.0 for all.";
    throw new SettingError("host", `= ${host} cannot be listened on (${code}). ${accepted}`);
  }
}

/** Returns what stops the app: readiness goes off, requests in flight finish, and each connection closes when idle. */
function drainer(app: FastifyInstance, service: Service): () => Promise<void> {
  const sockets = new Set<Socket>();
  app.server.on("connection", (socket: Socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  });
  return async () => {
    service.stopping = true;
    // The port stays open for as long as the runs take, so that probes see why the replica is not ready.
    await service.pool.settled();
    const sweep = setInterval(() => {
      app.server.closeIdleConnections();
      // Node does not count a connection that has never spoken as idle, and browsers open such ones in advance.
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, SWEEP_MILLISECONDS);
    await app.close();
    clearInterval(sweep);
  };
}

async function reportProgress(startup: Startup, log: Logger): Promise<void> {
  const bar = new ProgressBar(process.stderr);
  let logged = { phase: "", at: 0 };
  const report = () => {
    const { phase, ...progress } = startup.progress;
    if (phase !== logged.phase || performance.now() - logged.at >= PROGRESS_LOG_MILLISECONDS) {
      logged = { phase, at: performance.now() };
      bar.clear();
      log.info(progress, phase);
    }
    bar.show(startup.progress);
  };
  report();
  startup.on("progress", report);
  const machine = await startup.ready.finally(() => bar.clear());
  const { N, d, preprocessing } = describeMachine(machine);
  const { memoryCells, cacheBytes } = startup.limits;
  if (startup.limits !== startup.settings.limits) log.warn({ memoryCells, cacheBytes }, "limits lowered to fit memory");
  log.info({ N, d, instructions: preprocessing.instructions, milliseconds: preprocessing.milliseconds }, "ready");
}

/** Loaded while the operations compile on another thread. */
async function open(startup: Startup) {
  const [{ pino }, { Service }, { buildApp }] = await Promise.all([
    import("pino"),
    import("./service.js"),
    import("./http/app.js"),
  ]);
  const log = pino({ level: startup.settings.logLevel });
  const service = new Service(startup);
  const app = await buildApp(service, log);
  const drain = drainer(app, service);
  return { log, drain, url: await listen(app, startup.settings) };
}

/** Resolves when the service is ready. After a rejection the caller must end the process. */
export async function serve(settings: Settings): Promise<void> {
  keepTicksFast();
  const startup = new Startup(settings);
  const opening = (startup.goAhead = open(startup));
  const logger = { error: (message: unknown) => process.stderr.write(`cstpp: ${String(message)}\n`) };
  closeWithGrace({ delay: settings.limits.shutdownSeconds * 1000, logger }, async ({ signal, err }) => {
    const { log, drain } = await opening;
    startup.removeAllListeners("progress");
    if (err) log.fatal({ err }, "stopping");
    else log.info({ signal }, "stopping");
    await drain();
  });

  // Nothing is logged until memory has been checked, so that a refusal is the only line.
  const [{ log, url }] = await Promise.all([opening, Promise.race([once(startup, "fits"), startup.ready])]);
  log.info({ url }, `listening on ${url}`);
  await reportProgress(startup, log);
}
