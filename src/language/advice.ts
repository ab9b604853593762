/**
 * Names for advice. A message that tells its reader what to change takes the name from here, since one thing is a flag
 * on the command line, a field or a setting over HTTP, and an option in the library.
 */

interface Vocabulary {
  readonly name: (option: string) => string;
  readonly noun: string;
  readonly setting?: (name: string) => string;
  readonly limit: (name: string) => string;
}

const flag = (option: string): string => `--${option.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase()}`;
const unchanged = (option: string): string => option;

const VOCABULARIES = {
  library: { name: unchanged, noun: "the option ", limit: (name) => `the option limits.${name}` },
  command: { name: flag, noun: "", limit: (name) => `--limits ${name}=<value>` },
  http: {
    name: unchanged,
    noun: "the field ",
    setting: (name) => `the service's RAM_${name.toUpperCase()}`,
    limit: (name) => `${name} in the service's RAM_LIMITS`,
  },
  explorer: {
    name: (option) => (option === "maxInstructions" ? "the budget" : option),
    noun: "",
    limit: (name) => `--limits ${name}=<value> in the command cstpp`,
  },
} satisfies Record<string, Vocabulary>;

export type Face = keyof typeof VOCABULARIES;

let face: Face = "library";

/** A thread serves one face of the product for all its life, and says which before it does any work. */
export const speakAs = (chosen: Face): void => void (face = chosen);
export const isSpeakingAs = (asked: Face): boolean => face === asked;

const vocabulary = (): Vocabulary => VOCABULARIES[face];

/** An option as the subject of a sentence: "--c" or "c". */
export const nameOf = (name: string): string => vocabulary().name(name);

/** One of the options that the request itself carries: "--n or --c", "the field N or c", "the option N or c". */
export function option(...names: string[]): string {
  const list = names.map(nameOf).join(", ");
  return vocabulary().noun + list.replace(/, (?!.*, )/, " or ");
}

/** What a ready machine was made with. Over HTTP only whoever runs the service can change that. */
export const setting = (name: string): string => vocabulary().setting?.(name) ?? option(name);

/** Where a limit is set. */
export const limitSetting = (name: string): string => vocabulary().limit(name);

/** The start of a sentence for a budget that ran out. One that is the largest allowed cannot be raised alone. */
export function raiseBudget(budget: number, largest: number): string {
  const alsoLimit = budget < largest ? "" : `, and with it ${limitSetting("maxInstructions")}`;
  return `Raise ${option("maxInstructions")}${alsoLimit}`;
}
