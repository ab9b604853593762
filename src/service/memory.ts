/** Whether a machine's tables fit, and how much is left for workers and caches. */
import { totalmem } from "node:os";
import { bytesNeeded, Computer } from "../machine/computer.js";
import type { Translated } from "../machine/engine/ahead.js";
import type { Image } from "../machine/image.js";
import { MAX_MEMORY_BYTES, MemoryTooLarge } from "../machine/ram.js";
import type { Limits } from "./limits.js";
import { type MachineSettings, SettingError } from "./settings.js";

const MIB = 2 ** 20;
/** What the process takes before any table, and what each worker takes before any cell. */
const PROCESS_BYTES = 128 * MIB;
const WORKER_BYTES = 128 * MIB;
/** A cell takes up to 8 bytes, and a run keeps one more to measure its space. */
const BYTES_PER_CELL = 9;

export interface HostMemory {
  readonly bytes: number;
  readonly holder: "this host" | "this container";
}

/** Without a cgroup limit, Node reports nothing, zero or a huge number, depending on its version. */
export function hostMemory(total = totalmem(), constrained = process.constrainedMemory()): HostMemory {
  return constrained > 0 && constrained < total
    ? { bytes: constrained, holder: "this container" }
    : { bytes: total, holder: "this host" };
}

const mebibytes = (bytes: number) => `${Math.ceil(bytes / MIB)} MiB`;

/** Throws unless `bytes` of tables fit. */
export function checkFit({ N, d }: MachineSettings, bytes: number, host: HostMemory): void {
  let obstacle: string;
  if (bytes > MAX_MEMORY_BYTES) obstacle = `WebAssembly can address ${mebibytes(MAX_MEMORY_BYTES)}`;
  else if (bytes + PROCESS_BYTES <= host.bytes) return;
  else obstacle = `${host.holder} has ${mebibytes(host.bytes)}, of which the process takes ${mebibytes(PROCESS_BYTES)}`;
  const need = `= ${N} needs at least ${mebibytes(bytes)} of memory at d = ${d}, but ${obstacle}.`;
  throw new SettingError("N", `${need} It accepts what memory holds: lower it, or see RAM_OPS and RAM_ROOT.`);
}

/** An empty machine, or a SettingError if memory would not hold its tables. */
export function allocate(
  settings: MachineSettings,
  image: Image,
  host = hostMemory(),
  translations?: readonly Translated[],
): Computer {
  checkFit(settings, bytesNeeded(image, settings.N), host);
  try {
    return new Computer(image, settings.N, translations);
  } catch (error) {
    if (!(error instanceof MemoryTooLarge)) throw error;
    throw new SettingError("N", `= ${settings.N} does not fit. ${error.message} It accepts what memory holds.`);
  }
}

/** Lowers the limits that cost memory, in proportion, until they fit beside `tableBytes`. */
export function fitLimits(limits: Limits, tableBytes: number, host: HostMemory): Limits {
  const spare = host.bytes - PROCESS_BYTES - tableBytes - limits.workers * WORKER_BYTES;
  const share = spare / (limits.workers * limits.memoryCells * BYTES_PER_CELL + limits.cacheBytes);
  if (share >= 1) return limits;
  const lowered = (maximum: number, least: number) => Math.min(maximum, Math.max(least, Math.floor(maximum * share)));
  return { ...limits, memoryCells: lowered(limits.memoryCells, MIB), cacheBytes: lowered(limits.cacheBytes, 8 * MIB) };
}
