import type { Limits } from "../api/limits.js";
import { Problem, type StartupProgress } from "../api/problem.js";
import { unknownOperation } from "../api/queries.js";
import type { Settings } from "../api/settings.js";
import type { Machine } from "../machine/machine.js";
import { Cache } from "./cache.js";
import { AnswerWriter } from "./fast-path/answer-writer.js";
import type { Startup } from "./startup/startup.js";
import { Pool } from "./workers/pool.js";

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
  private lazyWriter?: AnswerWriter;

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

  /** Throws as `machine` does. */
  answerWriter(op?: string): AnswerWriter {
    return (this.lazyWriter ??= new AnswerWriter(this.machine(op), this.limits));
  }

  checkReady(): void {
    if (this.stopping) throw notReady({ ...this.startup.progress, phase: "stopping", current: undefined });
    this.machine();
  }
}
