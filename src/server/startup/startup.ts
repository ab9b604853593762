/** From settings to a ready machine, without ever holding the event loop for long. */
import { EventEmitter, on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Limits } from "../../api/limits.js";
import { allocate, checkFit, type HostMemory } from "../../api/memory.js";
import type { StartupProgress } from "../../api/problem.js";
import { programTooLong } from "../../api/program-size.js";
import type { Settings } from "../../api/settings.js";
import { hostMemory } from "../../host/memory.js";
import { bytesNeeded, type Machine } from "../../machine/machine.js";
import { Turn } from "../turns.js";
import type { CompileMessage } from "./compile-worker.js";
import { fitLimits } from "./fit-limits.js";
import { type Prebuilt, prebuiltFor } from "./prebuilt.js";

/** Instructions between two looks at the clock. */
const SLICE = 2 ** 20;

/** Emits "progress" at each change, and "fits" when a check of memory has passed. */
export class Startup extends EventEmitter<{ progress: [StartupProgress]; fits: [] }> {
  progress: StartupProgress;
  /** Set when `ready` resolves. */
  machine?: Machine;
  /** The settings' limits, lowered once it is known what the tables leave. */
  limits: Limits;
  readonly ready: Promise<Machine>;
  /** The tables wait for this. They would share the thread with whatever it stands for, and delay it. */
  goAhead?: Promise<unknown>;

  constructor(
    readonly settings: Settings,
    private readonly host: HostMemory = hostMemory(),
  ) {
    super();
    this.progress = { phase: "compiling", done: 0, total: settings.ops.length, instructions: 0 };
    this.limits = fitLimits(settings.limits, 0, host);
    this.ready = prebuiltFor(settings).then(async (prebuilt) => this.preprocess(prebuilt ?? (await this.compile())));
  }

  private advance(progress: StartupProgress): void {
    this.emit("progress", (this.progress = progress));
  }

  private async compile(): Promise<Prebuilt> {
    const { settings } = this;
    const worker = new Worker(new URL("./compile-worker.js", import.meta.url), { workerData: settings, execArgv: [] });
    try {
      for await (const [message] of on(worker, "message") as AsyncIterable<[CompileMessage]>) {
        if ("image" in message) return { image: message.image, translations: [] };
        if ("mostDegree" in message) throw programTooLong(settings, message.mostDegree);
        if ("leastBytes" in message) {
          checkFit(settings, message.leastBytes, this.host);
          this.emit("fits");
        } else {
          const done = Math.max(this.progress.done, settings.ops.indexOf(message.compiling));
          this.advance({ ...this.progress, current: message.compiling, done });
        }
      }
      throw new Error("The compiler's thread ended without an image.");
    } finally {
      void worker.terminate();
    }
  }

  private async preprocess({ image, translations }: Prebuilt): Promise<Machine> {
    const { settings, host } = this;
    const machine = allocate(settings, image, host, translations);
    this.limits = fitLimits(settings.limits, bytesNeeded(image, settings.N), host);
    this.emit("fits");
    await this.goAhead;
    const turn = new Turn();
    for (const { table, tablesDone, tables, instructions } of machine.preprocess(SLICE)) {
      this.advance({ phase: "preprocessing", current: table, done: tablesDone, total: tables, instructions });
      if (turn.over) await turn.next();
    }
    return (this.machine = machine);
  }
}
