/** Every setting, once: its variable, its flag, its default and how its text is read. */
import { LARGEST_ROOT } from "../language/options.js";
import { isSpeakingAs } from "../language/advice.js";
import type { Form, Method } from "../machine/image.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { DEFAULT_LIMITS, type Limits, isLimitName } from "./limits.js";
import { nearest } from "./names.js";
import { MOST_DIGITS } from "./operands.js";
import { quote } from "./problem.js";
import { Misspelling, readNatural } from "./spelling.js";

export const LARGEST_N = 2 ** 40;
export const FORMS = ["procedure", "expression"] as const;
export const METHODS = ["shortest", "paper"] as const;
const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

export interface MachineSettings {
  readonly N: number;
  readonly d: number;
  readonly ops: readonly string[];
  readonly form: Form;
  readonly method: Method;
  readonly root: number;
}

export interface Settings extends MachineSettings {
  readonly port: number;
  readonly host: string;
  readonly logLevel: (typeof LOG_LEVELS)[number];
  readonly corsOrigins: readonly string[];
  readonly limits: Limits;
}

export type SettingName = keyof Settings;

interface Setting<Value> {
  readonly variable: string;
  readonly flag: string;
  readonly fallback: string;
  readonly accepts: string;
  /** Throws a Misspelling. */
  readonly read: (text: string, defaults: Limits) => Value;
}

/** One line that names the setting and what it accepts. */
export class SettingError extends Error {
  override readonly name = "SettingError";

  constructor(
    readonly setting: SettingName,
    complaint: string,
  ) {
    const { variable, flag } = SETTINGS[setting];
    super(`${isSpeakingAs("library") ? `The option ${setting}` : `${variable} (--${flag})`} ${complaint}`);
  }
}

const wrong = (text: string, cause: string) => new Misspelling(`= ${quote(text)} ${cause}`);

const between = (least: number, most: number) => (text: string) => {
  const value = readNatural(text);
  if (value < least || value > most) throw wrong(text, "is out of range");
  return Number(value);
};

const oneOf =
  <Choice extends string>(choices: readonly Choice[]) =>
  (text: string) => {
    const choice = choices.find((candidate) => candidate === text.trim().toLowerCase());
    if (choice === undefined) throw wrong(text, "is unknown");
    return choice;
  };

const listed = (text: string) => text.split(/[,\s]+/).filter((item) => item !== "");

function readOps(text: string): string[] {
  const known = CATALOGUE.map(({ name }) => name);
  const names = listed(text.toLowerCase());
  if (names.length === 0) throw wrong(text, "names no operation");
  const unknown = names.find((name) => name !== "all" && !known.includes(name));
  if (unknown) throw new Misspelling(`names ${quote(unknown)}; the nearest operation is ${nearest(unknown, known)}`);
  // In the catalogue's order, so that replicas get the same program however the list is written.
  return known.filter((name) => names.includes("all") || names.includes(name));
}

function readHost(text: string): string {
  const host = text.trim().replace(/^\[(.*)\]$/, "$1");
  if (!/^[\w.:%-]+$/.test(host)) throw wrong(text, "is not an address");
  return host;
}

function readOrigin(text: string): string {
  if (text === "*") return text;
  const url = /^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || url.href !== `${url.origin}/`) throw wrong(text, "is not an origin");
  return url.origin;
}

/** Timers hold 31 bits of milliseconds, and each thread costs tens of megabytes. */
const ceilingOf = (limit: string) => (limit.endsWith("Seconds") ? 86_400 : limit === "workers" ? 256 : 2 ** 50);

function readLimits(text: string, defaults: Limits): Limits {
  const limits = { ...defaults };
  for (const pair of listed(text.replace(/\s*=\s*/g, "="))) {
    const [, name = pair, value = ""] = /^(.*?)=(.*)$/.exec(pair) ?? [];
    if (!isLimitName(name)) {
      throw new Misspelling(`names ${quote(name)}; the nearest limit is ${nearest(name, Object.keys(limits))}`);
    }
    try {
      limits[name] = between(name === "queue" ? 0 : 1, ceilingOf(name))(value);
    } catch (error) {
      throw error instanceof Misspelling ? new Misspelling(`has a wrong value: ${name} ${error.message}`) : error;
    }
  }
  return { ...limits, defaultInstructions: Math.min(limits.defaultInstructions, limits.maxInstructions) };
}

export const SETTINGS: { readonly [Name in SettingName]: Setting<Settings[Name]> } = {
  N: {
    variable: "RAM_N",
    flag: "n",
    fallback: "65536",
    accepts: "a whole number from 2 to what memory holds, at most 2^40",
    read: between(2, LARGEST_N),
  },
  d: {
    variable: "RAM_D",
    flag: "d",
    fallback: "4",
    accepts: `a whole number from 1 to ${MOST_DIGITS}`,
    read: between(1, MOST_DIGITS),
  },
  ops: {
    variable: "RAM_OPS",
    flag: "ops",
    fallback: "all",
    accepts: "all, or names of operations separated by commas",
    read: readOps,
  },
  form: { variable: "RAM_FORM", flag: "form", fallback: "procedure", accepts: FORMS.join(" or "), read: oneOf(FORMS) },
  method: {
    variable: "RAM_METHOD",
    flag: "method",
    fallback: "shortest",
    accepts: METHODS.join(" or "),
    read: oneOf(METHODS),
  },
  root: {
    variable: "RAM_ROOT",
    flag: "root",
    fallback: "1",
    accepts: `a whole number from 1 to ${LARGEST_ROOT}`,
    read: between(1, LARGEST_ROOT),
  },
  port: {
    variable: "PORT",
    flag: "port",
    fallback: "3000",
    accepts: "a port from 1 to 65535, or 0 for any free one",
    read: between(0, 65535),
  },
  host: {
    variable: "HOST",
    flag: "host",
    fallback: "127.0.0.1",
    accepts: "an address or name of this machine, or 0.0.0.0 for all",
    read: readHost,
  },
  logLevel: {
    variable: "LOG_LEVEL",
    flag: "log-level",
    fallback: "info",
    accepts: LOG_LEVELS.join(", "),
    read: oneOf(LOG_LEVELS),
  },
  corsOrigins: {
    variable: "CORS_ORIGINS",
    flag: "cors-origins",
    fallback: "",
    accepts: "origins such as https://example.org separated by commas, or *",
    read: (text) => listed(text).map(readOrigin),
  },
  limits: {
    variable: "RAM_LIMITS",
    flag: "limits",
    fallback: "",
    accepts: "pairs such as workers=2,maxInstructions=1e9",
    read: readLimits,
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** `defaults` are the limits that a text does not name. */
export function readSetting<Name extends SettingName>(
  name: Name,
  text?: string,
  defaults: Limits = DEFAULT_LIMITS,
): Settings[Name] {
  const { fallback, accepts, read } = SETTINGS[name];
  try {
    return read(text ?? fallback, defaults);
  } catch (error) {
    throw error instanceof Misspelling ? new SettingError(name, `${error.message}. It accepts ${accepts}.`) : error;
  }
}
