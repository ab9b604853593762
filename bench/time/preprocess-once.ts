/** Times one preprocessing in a new process, as a service meets it: V8 would reuse the code compiled for an earlier one. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { Machine } from "#src/machine/machine.js";
import { bulkOfCells } from "#src/machine/image.js";
import { prebuiltFor } from "#src/server/startup/prebuilt.js";
import { readSettings } from "#src/host/environment.js";
import type { Preprocessing, Preprocessor } from "./engine.js";
import { countedBy, tightInterpreter } from "./interpreter.js";

function interpret({ image, ram }: Machine): number {
  for (const section of image.preprocessing) tightInterpreter(ram, section)();
  return countedBy(ram);
}

const [{ N, runner }] = (await once(process, "message")) as [{ N: number; runner: Preprocessor }];
const { image, translations } = (await prebuiltFor(readSettings({})))!;
const machine = new Machine(image, N, runner === "engine" ? translations : []);
const started = performance.now();
// The engine gains by asking for the pages first, so its rival does too.
machine.ram.claim(0, bulkOfCells(image, N));
const claimed = performance.now();
const instructions = runner === "interpreter" ? interpret(machine) : machine.preprocessAll().ram.total;
const ended = performance.now();
const memory = createHash("sha1").update(machine.ram.cells).digest("hex");
process.send!({ whole: ended - started, running: ended - claimed, instructions, memory } satisfies Preprocessing);
