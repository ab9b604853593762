/** Long work on the command's own thread: it shows how far it has come, and Ctrl-C stops it without losing that. */
import { setImmediate } from "node:timers/promises";
import { ProgressBar } from "../host/progress-bar.js";
import { EXIT } from "./exit.js";

const MILLISECONDS_BETWEEN_LOOKS = 100;

/** Whoever writes to the terminal during the work clears this first. */
export const bar = new ProgressBar(process.stderr);

/**
 * Takes `steps` to its end, or to the step at which Ctrl-C is pressed. `look` is given a step now and then, and never
 * takes more than a fifth of the time.
 */
export async function watch<Step, Result>(
  steps: Generator<Step, Result, void>,
  look: (step: Step) => void,
): Promise<{ result: Result } | { interruptedAt: Step }> {
  let isInterrupted = false;
  const interrupt = () => (isInterrupted = true);
  process.once("SIGINT", interrupt);
  try {
    for (let due = performance.now() + MILLISECONDS_BETWEEN_LOOKS; ;) {
      const { done, value } = steps.next();
      if (done) return { result: value };
      await setImmediate();
      if (isInterrupted) {
        process.exitCode = EXIT.interrupted;
        return { interruptedAt: value };
      }
      const now = performance.now();
      if (now < due) continue;
      look(value);
      due = now + Math.max(MILLISECONDS_BETWEEN_LOOKS, 5 * (performance.now() - now));
    }
  } finally {
    process.off("SIGINT", interrupt);
    bar.clear();
  }
}
