/** `cstpp serve` as a real process on a free loopback port, for tests and benchmarks. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const SERVE = [process.execPath, fileURLToPath(new URL("../../dist/cli.js", import.meta.url)), "serve"];

/** Arguments of `env` that keep out tap's loader, which tap adds to every spawn whatever its options say. */
export const WITHOUT_TAP = ["-u", "NODE_OPTIONS"];

/**
 * Spawns a server that does not outlive this process. `stop` resolves with its exit code, or the signal that ended it.
 * @param {import("node:child_process").SpawnOptions} options
 */
export function spawnServer(command, options) {
  const child = spawn("env", [...WITHOUT_TAP, ...command], options);
  /** @type {Promise<number | string>} */
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  const leave = () => child.kill();
  process.once("exit", leave);
  child.once("close", () => process.off("exit", leave));
  return { child, ended, stop };
}

/**
 * Resolves when the service is ready, and rejects with what it printed if it ends first. It has no setting but those in
 * `settings`, such as `{ RAM_N: "1000" }`. `log` collects its log records.
 */
export async function startService(settings = {}, { command = SERVE, cwd } = {}) {
  const started = performance.now();
  const env = { PATH: process.env.PATH, PORT: "0", ...settings };
  const { child, ended, stop } = spawnServer(command, { env, cwd, stdio: ["ignore", "pipe", "pipe"] });
  let complaint = "";
  child.stderr.setEncoding("utf8").on("data", (text) => (complaint += text));

  const log = [];
  await new Promise((resolve, reject) => {
    createInterface(child.stdout).on("line", (line) => {
      log.push(JSON.parse(line));
      if (log.at(-1).msg === "ready") resolve();
    });
    ended.then((status) => reject(new Error(complaint.trim() || `The service ended with ${status}.`)), reject);
  });
  const { port } = new URL(log.find(({ msg }) => msg.startsWith("listening")).url);
  return { url: `http://127.0.0.1:${port}`, pid: child.pid, readyMilliseconds: performance.now() - started, log, stop };
}

/** The value of a series without labels. */
export async function metricOf({ url }, name) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const [, value] = new RegExp(`^${name} (.+)$`, "m").exec(text) ?? [];
  if (value === undefined) throw new Error(`${url}/metrics has no ${name}.`);
  return Number(value);
}

export const residentBytes = (service) => metricOf(service, "process_resident_memory_bytes");

/** The most that has been resident so far. Only Linux tells; elsewhere this is undefined. */
export async function peakResidentBytes({ pid }) {
  if (process.platform !== "linux") return undefined;
  return 1024 * Number(/^VmHWM:\s*(\d+) kB$/m.exec(await readFile(`/proc/${pid}/status`, "utf8"))[1]);
}
