/** The entry of the Web Worker. */
import { speakAs } from "../../language/advice.js";
import { faultOf } from "./fault.js";
import { JOBS, type Reply, type Request } from "./jobs.js";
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
    reply({ fault: faultOf(error as Error) });
  }
});
