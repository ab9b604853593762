import type { Limits } from "../../api/limits.js";
import { type HostMemory, MIB, PROCESS_BYTES } from "../../api/memory.js";

/** What each worker takes before any cell. */
const WORKER_BYTES = 128 * MIB;
/** A cell takes up to 8 bytes, and a run keeps one more to measure its space. */
const BYTES_PER_CELL = 9;

/** Lowers the limits that cost memory, in proportion, until they fit beside `tableBytes`. */
export function fitLimits(limits: Limits, tableBytes: number, host: HostMemory): Limits {
  const spare = host.bytes - PROCESS_BYTES - tableBytes - limits.workers * WORKER_BYTES;
  const share = spare / (limits.workers * limits.memoryCells * BYTES_PER_CELL + limits.cacheBytes);
  if (share >= 1) return limits;
  const lowered = (maximum: number, least: number) => Math.min(maximum, Math.max(least, Math.floor(maximum * share)));
  return { ...limits, memoryCells: lowered(limits.memoryCells, MIB), cacheBytes: lowered(limits.cacheBytes, 8 * MIB) };
}
