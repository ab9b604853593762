/** The thread that compiles the service's operations, while the main one loads Fastify and listens. */
import { parentPort, workerData } from "node:worker_threads";
import { degreePassed } from "../../api/program-size.js";
import { operationsNamed } from "../../api/queries.js";
import type { MachineSettings } from "../../api/settings.js";
import type { Image } from "../../machine/image.js";
import { bytesNeeded } from "../../machine/machine.js";
import { compileOperations } from "../../operations/compile.js";
import { buffersIn } from "../workers/buffers.js";

export type CompileJob = MachineSettings & { readonly isMemoryChecked: boolean };
export type CompileMessage = { mostDegree: number } | { leastBytes: number } | { compiling: string } | { image: Image };

/** Compiles in a moment, and needs no more memory than any larger d. */
const PROBE_D = 4;

const send = (message: CompileMessage, transfer: ArrayBuffer[] = []) => parentPort?.postMessage(message, transfer);

const { N, d, ops, form, root, isMemoryChecked } = workerData as CompileJob;
const operations = operationsNamed(ops);
const mostDegree = degreePassed(operations, { d, root });
if (mostDegree !== undefined) send({ mostDegree });
else {
  if (d > PROBE_D && !isMemoryChecked)
    send({ leastBytes: bytesNeeded(compileOperations(operations, { d: PROBE_D, root }), N) });
  const image = compileOperations(operations, { d, form, root }, (name) => send({ compiling: name }));
  send({ image }, buffersIn(image));
}
