/** Users' code is compiled and run on worker threads, behind a bounded queue. */
import { Piscina } from "piscina";
import { type Limits, overLimit } from "../../api/limits.js";
import { Problem } from "../../api/problem.js";
import type { Job, Outcome, Tasks } from "./worker.js";

/** A worker's JavaScript heap. The RAM's own cells lie outside it. */
const HEAP_MEGABYTES = 1024;
/** Idle workers leave, and their memory with them. */
const IDLE_MILLISECONDS = 60_000;
/**
 * When cores are short, the serving thread goes first. Only Linux and Windows lower one thread: on macOS and the BSDs
 * each new worker would lower the whole process again.
 */
const NICENESS = ["linux", "win32"].includes(process.platform) ? 5 : 0;

export class Pool {
  private readonly piscina: Piscina<Job, Outcome>;
  private readonly pending = new Set<Promise<unknown>>();
  /**
   * What starts each waiting job, oldest first. Piscina has a queue too, but it starts no thread for the jobs in it
   * when the last one has died or been cancelled.
   */
  private readonly queue = new Set<() => void>();
  private busy = 0;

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
    return this.busy;
  }

  get waiting(): number {
    return this.queue.size;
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
    if (this.busy + this.queue.size >= workers + queue) {
      throw overLimit("busy", "Every worker is busy and the queue is full; try again shortly.", "queue", queue);
    }
    const job = this.perform({ task, input } as Job, signal);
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

  private async perform(job: Job, signal: AbortSignal): Promise<Outcome> {
    signal.throwIfAborted();
    if (this.busy < this.limits.workers) this.busy++;
    else await this.wait(signal);
    try {
      return await this.piscina.run(job, { signal });
    } finally {
      const [next] = this.queue;
      if (this.queue.delete(next)) next();
      else this.busy--;
    }
  }

  /** Resolves when a job that ends hands over its worker. */
  private wait(signal: AbortSignal): Promise<void> {
    return new Promise((start, leave) => {
      this.queue.add(start);
      signal.addEventListener("abort", () => this.queue.delete(start) && leave(signal.reason as Error));
    });
  }

  /** Waits for the jobs accepted so far. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.pending);
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
