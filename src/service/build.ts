import type { Limits } from "./limits.js";
import { Machine, operationsNamed } from "./machine.js";
import { allocate } from "./memory.js";
import { compileWithinReach } from "./program-size.js";
import type { MachineSettings } from "./settings.js";

/** What `Startup` does, for a caller that has nothing to do meanwhile. */
export function buildMachine(
  settings: MachineSettings,
  { operandLength }: Limits,
  operations = operationsNamed(settings.ops),
): Machine {
  const computer = allocate(settings, compileWithinReach(operations, settings));
  const started = performance.now();
  computer.preprocessAll();
  return new Machine(computer, performance.now() - started, operandLength);
}
