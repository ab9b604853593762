import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Daemons such as nginx are installed where only root's PATH looks. */
const DAEMON_DIRECTORIES = ["/usr/local/sbin", "/usr/sbin"];

function locate(command) {
  if (command.includes("/")) return isExecutable(command) ? resolve(command) : undefined;
  const directories = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), ...DAEMON_DIRECTORIES];
  return directories.map((directory) => join(directory, command)).find(isExecutable);
}

/**
 * The path of a program that a test needs: the one that the variable `NAME` gives, or else `name` on PATH.
 * If it is missing, this says how to install it, records a skip on `t` (a failure when REQUIRE_TOOLS=1) and returns
 * undefined.
 *
 *     const nginx = requireTool(t, "nginx", "apt-get install nginx");
 *     if (nginx) t.test(...);
 */
export function requireTool(t, name, install) {
  const variable = name.toUpperCase().replaceAll("-", "_");
  const command = process.env[variable] || name;
  const path = locate(command);
  if (path) return path;
  const advice = `${command} was not found. Install it (${install}), or set ${variable} to its path.`;
  if (process.env.REQUIRE_TOOLS === "1") t.fail(advice);
  else t.pass(`tests that need ${name}`, { skip: advice });
  return undefined;
}
