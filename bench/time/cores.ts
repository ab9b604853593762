/** What Linux offers for telling a server's work from its load generator's. Elsewhere the benchmark does without. */
import { spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";

/** The CPU seconds of a process's main thread, or NaN. A scrape of /metrics would itself take part of a short round. */
export const cpuSeconds = (pid?: number): Promise<number> =>
  readFile(`/proc/${pid}/schedstat`, "utf8").then(
    (text) => parseInt(text) / 1e9,
    () => NaN,
  );

const taskset = (...args: unknown[]): string | undefined =>
  spawnSync("taskset", ["-cp", ...args.map(String)], { encoding: "utf8" }).stdout;

/**
 * Runs `work` with this process's main thread on one core and the servers' on another. Left alone, Linux often puts two
 * threads that wake each other on one core, and neither is then ever fully busy.
 */
export async function onSeparateCores<Result>(serverPids: (number | undefined)[], work: () => Promise<Result>) {
  const allowed = taskset(process.pid)?.split(":")[1]?.trim();
  if (!allowed) return work();
  const cores = allowed.split(/[,-]/);
  taskset(cores[0], process.pid);
  for (const pid of serverPids) taskset(cores.at(-1), pid);
  return work().finally(() => taskset(allowed, process.pid));
}

/** Gives a function that tells what share of the cores' time a hypervisor has given to others since this call, or NaN. */
export async function watchStealing() {
  const ticks = async () => (await readFile("/proc/stat", "utf8").catch(() => "")).split(/\s+/, 9).slice(1).map(Number);
  const before = await ticks();
  return async () => {
    const spent = (await ticks()).map((count, at) => count - before[at]);
    return spent.at(-1)! / spent.reduce((sum, count) => sum + count, 0);
  };
}
