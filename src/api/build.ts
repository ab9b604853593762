import type { Machine } from "../machine/machine.js";
import { allocate, type HostMemory } from "./memory.js";
import { compileWithinReach } from "./program-size.js";
import { operationsNamed } from "./queries.js";
import type { MachineSettings } from "./settings.js";

/** Compiles the operations and builds their tables, without a pause. */
export const buildMachine = (
  settings: MachineSettings,
  host: HostMemory,
  operations = operationsNamed(settings.ops),
): Machine => allocate(settings, compileWithinReach(operations, settings), host).preprocessAll();
