/** Whether a machine's tables fit. */
import { setting } from "../language/advice.js";
import type { Translated } from "../machine/engine/ahead.js";
import type { Image } from "../machine/image.js";
import { bytesNeeded, Machine } from "../machine/machine.js";
import { MAX_MEMORY_BYTES, MemoryTooLarge } from "../machine/ram.js";
import { type MachineSettings, SettingError } from "./settings.js";

export const MIB = 2 ** 20;
/** What the process takes before any table. */
export const PROCESS_BYTES = 128 * MIB;

export interface HostMemory {
  readonly bytes: number;
  readonly holder: "this host" | "this container";
}

const mebibytes = (bytes: number) => `${Math.ceil(bytes / MIB)} MiB`;

/** Throws unless `bytes` of tables fit. */
export function checkFit({ N, d, ops }: MachineSettings, bytes: number, host: HostMemory): void {
  let obstacle: string;
  if (bytes > MAX_MEMORY_BYTES) obstacle = `WebAssembly can address ${mebibytes(MAX_MEMORY_BYTES)}`;
  else if (bytes + PROCESS_BYTES <= host.bytes) return;
  else obstacle = `${host.holder} has ${mebibytes(host.bytes)}, of which the process takes ${mebibytes(PROCESS_BYTES)}`;
  const need = `= ${N} needs at least ${mebibytes(bytes)} of memory at d = ${d}, but ${obstacle}.`;
  const fewer = ops.length > 1 ? `, name fewer operations in ${setting("ops")}` : "";
  throw new SettingError("N", `${need} It accepts what memory holds: lower it${fewer}, or raise ${setting("root")}.`);
}

/** An empty machine, or a SettingError if memory would not hold its tables. */
export function allocate(
  settings: MachineSettings,
  image: Image,
  host: HostMemory,
  translations?: readonly Translated[],
): Machine {
  checkFit(settings, bytesNeeded(image, settings.N), host);
  try {
    return new Machine(image, settings.N, translations);
  } catch (error) {
    if (!(error instanceof MemoryTooLarge)) throw error;
    throw new SettingError("N", `= ${settings.N} does not fit. ${error.message} It accepts what memory holds.`);
  }
}
