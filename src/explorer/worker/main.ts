/** The entry of the Web Worker. */
import { speakAs } from "../../language/advice.js";
import { type Fault, JOBS, type Reply, type Request } from "./jobs.js";
import { onProgress } from "./progress.js";

const PROGRESS_MILLISECONDS = 50;

speakAs("explorer");

const reply = (message: Reply): void => postMessage(message);

let lastProgress = -Infinity;
onProgress((progress) => {
  if (performance.now() - lastProgress < PROGRESS_MILLISECONDS) return;
  lastProgress = performance.now();
  reply({ progress });
});

addEventListener("message", ({ data: { name, input } }: MessageEvent<Request>) => {
  try {
    reply({ output: JOBS[name](input as never) });
  } catch (error) {
    const { message, line, column } = error as Fault;
    reply({ fault: { message, line, column } });
  }
});
