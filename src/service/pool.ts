/** Users' code is compiled and run on worker threads, behind a bounded queue. */
import { Piscina } from "piscina";
import { type Limits, describeLimit } from "./limits.js";
import { Problem } from "./problem.js";
import type { Job, Outcome, Tasks } from "./worker.js";

/** A worker's JavaScript heap. The RAM's own cells lie outside it. */
const HEAP_MEGABYTES = 1024;
/** Idle workers leave, and their memory with them. */
const IDLE_MILLISECONDS = 60_000;
/** When cores are short, the serving thread goes first. */
const NICENESS = 5;

export class Pool {
  private readonly piscina: Piscina<Job, Outcome>;
  private readonly pending = new Set<Promise<unknown>>();

  constructor(private readonly limits: Limits) {
    this.piscina = new Piscina({
      filename: new URL("./worker.js", import.meta.url).href,
      minThreads: 0,
      maxThreads: limits.workers,
      idleTimeout: IDLE_MILLISECONDS,
      niceIncrement: NICENESS,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
      recordTiming: false,
    });
    // A worker that dies while idle fails no request, and the next job starts another.
    this.piscina.on("error", () => {});
  }

  get running(): number {
    return Math.min(this.pending.size, this.limits.workers);
  }

  get waiting(): number {
    return this.pending.size - this.running;
  }

  get threads() {
    return this.piscina.threads;
  }

  /** Aborting `signal` takes the job out of the queue, or stops the worker that has it. */
  async run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    signal: AbortSignal,
  ): Promise<ReturnType<Tasks[Name]>> {
    const { workers, queue } = this.limits;
    if (this.pending.size >= workers + queue) {
      const detail = `Every worker is busy; try again shortly. ${describeLimit("queue", queue)}`;
      throw new Problem("busy", detail, { limit: "queue", maximum: queue });
    }
    const job = this.piscina.run({ task, input }, { signal });
    this.pending.add(job);
    let outcome: Outcome;
    try {
      outcome = await job;
    } catch (cause) {
      signal.throwIfAborted();
      const detail = "The worker that had this request stopped and has been replaced; try again.";
      throw Object.assign(new Problem("worker_failed", detail), { cause });
    } finally {
      this.pending.delete(job);
    }
    if ("fault" in outcome) throw outcome.fault;
    if ("refusal" in outcome) throw new Problem(...outcome.refusal);
    return outcome.value as ReturnType<Tasks[Name]>;
  }

  /** Waits for the jobs accepted so far. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.pending);
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
