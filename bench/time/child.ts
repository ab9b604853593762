import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { spawnServer } from "../../test/support/service-process.js";

/** Starts a script of this folder in a new process, sends it `message`, and resolves with its `reply`, `pid` and `stop`. */
export async function askChild<Reply>(script: string, message: object) {
  // This process's own arguments have the loader for TypeScript.
  const command = [process.execPath, ...process.execArgv, fileURLToPath(new URL(script, import.meta.url))];
  const { child, ended, stop } = spawnServer(command, {
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    serialization: "advanced",
  });
  child.send(message);
  const silence = ended.then((status) => Promise.reject(new Error(`${script} ended with ${status}.`)));
  const [reply] = (await Promise.race([once(child, "message"), silence])) as [Reply];
  return { reply, pid: child.pid, stop };
}
