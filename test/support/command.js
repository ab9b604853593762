/** The command, as a real process. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Starts `cstpp ...args` with no setting but those in `env`. Without `input`, its standard input stays open. */
export function startCommand(args, { env = {}, input, cwd } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env, cwd });
  const said = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (said[stream] += text));
  if (input !== undefined) child.stdin.on("error", () => {}).end(input);
  return { child, said, ended: once(child, "close").then(([code]) => ({ code, ...said })) };
}

export const cstpp = (args, options) => startCommand(args, options).ended;
