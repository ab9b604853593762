/** Times one preprocessing in a new process, as a service meets it: V8 would reuse the code compiled for an earlier one. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { Computer } from "#src/machine/computer.js";
import { countedBy, tightInterpreter } from "./interpreter.js";

const RUNNERS = {
  engine: (computer) => computer.preprocessAll().ram.total,
  interpreter({ image, ram }) {
    for (const section of image.preprocessing) tightInterpreter(ram, section)();
    return countedBy(ram);
  },
};

const [{ image, N, runner }] = await once(process, "message");
const computer = new Computer(image, N);
const started = performance.now();
const instructions = RUNNERS[runner](computer);
const milliseconds = performance.now() - started;
process.send({ milliseconds, instructions, memory: createHash("sha1").update(computer.ram.cells).digest("hex") });
