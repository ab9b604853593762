/** The page's end of a Web Worker. All that compiles or runs a program happens there, so it can always be stopped. */
import type { Input, JobName, Output, Reply, Request } from "./worker/jobs.js";
import type { Progress } from "./worker/progress.js";

/** A request's worker was ended before it answered. */
export class Stopped extends Error {}

interface Pending {
  readonly resolve: (output: unknown) => void;
  readonly reject: (error: Error) => void;
}

let script: string;

/** Keeps the worker's code in the page, so that new workers start even when the service has gone. */
export async function loadWorkerScript(url: URL): Promise<void> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The service answered ${response.status} for ${url.pathname}.`);
  script = URL.createObjectURL(await response.blob());
}

export class Background {
  private worker?: Worker;
  private pending: Pending[] = [];

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  get busy(): boolean {
    return this.pending.length > 0;
  }

  /** Rejects with an error that is also a `Fault`, or with `Stopped`. */
  call<Name extends JobName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    (this.worker ??= this.start()).postMessage({ name, input } satisfies Request);
    return new Promise((resolve, reject) => this.pending.push({ resolve: resolve as Pending["resolve"], reject }));
  }

  /** Ends the worker, which frees its memory at once. The next call starts another. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.splice(0)) reject(reason);
  }

  private start(): Worker {
    const worker = new Worker(script, { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if ("progress" in data) this.onProgress?.(data.progress);
      else if ("output" in data) this.pending.shift()!.resolve(data.output);
      else this.pending.shift()!.reject(Object.assign(new Error(), data.fault));
    };
    worker.onerror = ({ message }) => this.stop(new Error(`The worker failed: ${message ?? "it did not start"}.`));
    return worker;
  }
}
