/** The settings of a process, from its flags and its environment. */
import { availableParallelism } from "node:os";
import { DEFAULT_LIMITS, type Limits } from "../api/limits.js";
import { readSetting, SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../api/settings.js";
import { hostMemory } from "./memory.js";

const MOST_DEFAULT_WORKERS = 4;

/** One core is left to the serving thread. */
export const HOST_LIMITS: Limits = {
  ...DEFAULT_LIMITS,
  workers: Math.min(MOST_DEFAULT_WORKERS, Math.max(DEFAULT_LIMITS.workers, availableParallelism() - 1)),
};

/** With 5 bytes each, and the longest tapes beside them, this many fit in the 4 GiB of WebAssembly. */
const MOST_CELLS = 7e8;

/** For a program that someone runs on their own machine, where they can watch it and stop it. */
export const OWN_LIMITS: Limits = {
  ...HOST_LIMITS,
  defaultInstructions: 5e10,
  maxInstructions: 2 ** 50,
  memoryCells: Math.max(HOST_LIMITS.memoryCells, Math.min(MOST_CELLS, Math.floor(hostMemory().bytes / 5))),
  outputWords: 2e6,
  scaleInstructions: 4e9,
  generatedItems: 2 ** 24,
};

type Texts = Readonly<Record<string, unknown>>;

/** Docker's env files keep the quotes that a shell would remove. */
const unquoted = (text: string) => text.replace(/^\s*(?:"([^"]*)"|'([^']*)')\s*$/, "$1$2");

/** The flag's text, else the variable's. An empty variable counts as unset. */
function textOf(name: SettingName, environment: Texts, flags: Texts): string | undefined {
  const [flag, variable] = [flags[SETTINGS[name].flag], environment[SETTINGS[name].variable]];
  if (typeof flag === "string") return flag;
  const text = typeof variable === "string" ? unquoted(variable) : "";
  return text.trim() === "" ? undefined : text;
}

/** Settings outside `names` keep their defaults, so a command is not stopped by a variable that it does not use. */
export function readSettings(
  environment: Texts,
  flags: Texts = {},
  names = SETTING_NAMES,
  limits = HOST_LIMITS,
): Settings {
  const read = (name: SettingName) =>
    readSetting(name, names.includes(name) ? textOf(name, environment, flags) : undefined, limits);
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, read(name)])) as unknown as Settings;
}
