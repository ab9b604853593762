/** The thread that compiles the service's operations, while the main one loads Fastify and listens. */
import { parentPort, workerData } from "node:worker_threads";
import { degreePassed } from "../../api/program-size.js";
import { operationsNamed } from "../../api/queries.js";
import type { MachineSettings } from "../../api/settings.js";
import type { Image } from "../../machine/image.js";
import { bytesNeeded } from "../../machine/machine.js";
import { compileOperations } from "../../operations/compile.js";
import { buffersIn } from "../workers/buffers.js";
import { PREBUILT, prebuiltFor } from "./prebuilt.js";

export type CompileMessage = { mostDegree: number } | { leastBytes: number } | { compiling: string } | { image: Image };

const send = (message: CompileMessage, transfer: ArrayBuffer[] = []) => parentPort?.postMessage(message, transfer);

const settings = workerData as MachineSettings;
const operations = operationsNamed(settings.ops);

/** A larger d takes long to compile and needs no less memory, so a hopeless N can be refused without waiting for it. */
async function leastBytes(): Promise<number> {
  const smaller = { ...settings, ...PREBUILT };
  return bytesNeeded((await prebuiltFor(smaller))?.image ?? compileOperations(operations, smaller), settings.N);
}

const mostDegree = degreePassed(operations, settings);
if (mostDegree !== undefined) send({ mostDegree });
else {
  if (settings.d > PREBUILT.d) send({ leastBytes: await leastBytes() });
  const image = compileOperations(operations, settings, (name) => send({ compiling: name }));
  send({ image }, buffersIn(image));
}
