import { Cache } from "./cache.js";
import type { Limits } from "./limits.js";
import { type Machine, unknownOperation } from "./machine.js";
import { Pool } from "./pool.js";
import { Problem, type StartupProgress } from "./problem.js";
import type { Settings } from "./settings.js";
import type { Startup } from "./startup.js";

function notReady(progress: StartupProgress): Problem {
  const { phase, done, total } = progress;
  const detail =
    phase === "stopping"
      ? "The service is stopping; ask another replica."
      : `The service is still ${phase} (${done} of ${total} done); try again shortly.`;
  return new Problem("not_ready", detail, { progress });
}

/** All that the routes share. */
export class Service {
  readonly settings: Settings;
  readonly pool: Pool;
  stopping = false;
  private lazyCache?: Cache;

  constructor(readonly startup: Startup) {
    this.settings = startup.settings;
    this.pool = new Pool(this.settings.limits);
  }

  get limits(): Limits {
    return this.startup.limits;
  }

  /** Made anew if the tables turn out to leave less room than it has. */
  get cache(): Cache {
    const { cacheBytes } = this.limits;
    if (this.lazyCache?.maxBytes !== cacheBytes) this.lazyCache = new Cache(cacheBytes);
    return this.lazyCache;
  }

  /** Throws `not_ready` until the tables are built, unless `op` could never be answered. */
  machine(op?: string): Machine {
    const { machine, progress, settings } = this.startup;
    if (machine) return machine;
    throw op === undefined || settings.ops.includes(op) ? notReady(progress) : unknownOperation(op, settings.ops);
  }

  checkReady(): void {
    if (this.stopping) throw notReady({ ...this.startup.progress, phase: "stopping", current: undefined });
    this.machine();
  }
}
