/** The life of the process: listen at once, report progress, and stop with care. */
import { ProgressBar } from "../host/progress-bar.js";
import { once } from "node:events";
import closeWithGrace from "close-with-grace";
import type { Logger } from "pino";
import { describeMachine } from "../api/queries.js";
import type { Settings } from "../api/settings.js";
import { keepTicksFast } from "./fast-path/ticks.js";
import { Listener } from "./listener.js";
import { Startup } from "./startup/startup.js";

const PROGRESS_LOG_MILLISECONDS = 1000;

/**
 * After one of these the process cannot go on, so it must not try to stop with care. V8 also turns SIGSEGV and SIGBUS
 * into WebAssembly's traps: with another handler in its place, the faulting instruction would be retried for ever.
 */
const FAULT_SIGNALS = ["SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGTRAP", "SIGABRT"] as const;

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
    const { current = "", done, total } = progress;
    bar.show(phase, done / total, `${done}/${total} ${current}`);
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
  const listener = new Listener(app);
  const stop = async () => {
    service.stopping = true;
    // The port stays open for as long as the runs take, so that probes see why the replica is not ready.
    await service.pool.settled();
    await listener.drain();
    await app.close();
  };
  return { log, stop, url: await listener.listen(startup.settings) };
}

/** Resolves when the service is ready. After a rejection the caller must end the process. */
export async function serve(settings: Settings): Promise<void> {
  keepTicksFast();
  const startup = new Startup(settings);
  const opening = (startup.goAhead = open(startup));
  const logger = { error: (message: unknown) => process.stderr.write(`cstpp: ${String(message)}\n`) };
  const delay = settings.limits.shutdownSeconds * 1000;
  closeWithGrace({ delay, logger, skip: [...FAULT_SIGNALS] }, async ({ signal, err }) => {
    const { log, stop } = await opening;
    startup.removeAllListeners("progress");
    if (err) log.fatal({ err }, "stopping");
    else log.info({ signal }, "stopping");
    await stop();
  });

  // Nothing is logged until memory has been checked, so that a refusal is the only line.
  const [{ log, url }] = await Promise.all([opening, Promise.race([once(startup, "fits"), startup.ready])]);
  log.info({ url }, `listening on ${url}`);
  await reportProgress(startup, log);
}
