/** The arguments of a called function, checked to be values that the RAM has. */
import { nameOf, option } from "../language/advice.js";
import type { Json, Language } from "../language/prepared.js";
import { type Limits, tooLarge } from "./limits.js";
import { Problem, quote } from "./problem.js";
import type { RunJob } from "./requests.js";

/** JSON as people type it, with Infinity and the minus sign of typeset text. Throws `SyntaxError`. */
export const parseTyped = (text: string): unknown =>
  JSON.parse(text.replace(/−/g, "-").replace(/\bInfinity\b/g, "1e999"));

const isPlain = (value: object): boolean =>
  Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";

/** `path` is worked out only for a refusal, as there may be millions of values. */
function check(value: unknown, path: () => string, depth: number, limits: Limits): void {
  if (value === null || typeof value === "boolean") return;
  if (typeof value === "number") {
    if (Math.abs(value) === Infinity || (Number.isInteger(value) && Math.abs(value) <= 2 ** 53)) return;
    const cause = Number.isInteger(value) ? "is past 2^53" : "is not an integer";
    throw new Problem("not_an_integer", `${path()} = ${value} ${cause}, and the RAM has integers up to 2^53 only.`, {
      parameter: path(),
    });
  }
  if (typeof value !== "object" || !isPlain(value)) {
    const what = typeof value === "string" ? `the string ${quote(value)}` : `of type ${typeof value}`;
    const detail = `${path()} is ${what}. Give integers, booleans, null, and arrays and objects of those.`;
    throw new Problem("invalid_operand", detail, { parameter: path() });
  }
  if (depth > limits.nesting) throw tooLarge("The arguments are nested too deeply.", "nesting", limits.nesting);
  for (const [key, part] of Array.isArray(value) ? (value as unknown[]).entries() : Object.entries(value)) {
    check(part, () => `${path()}[${typeof key === "number" ? key : quote(key)}]`, depth + 1, limits);
  }
}

export function readArguments(
  { call, arguments: given }: Pick<RunJob, "call" | "arguments">,
  language: Language,
  limits: Limits,
): Json[] | undefined {
  const refuse = (parameter: string, detail: string) => new Problem("invalid_request", detail, { parameter });
  if (call !== undefined && language !== "javascript") {
    throw refuse("call", `${nameOf("call")} is for the language javascript, not ${language}.`);
  }
  if (given === undefined) return undefined;
  if (call === undefined) throw refuse("arguments", `Arguments need a function: name it with ${option("call")}.`);
  if (!Array.isArray(given)) throw refuse("arguments", `${nameOf("arguments")} must be an array, one item for each.`);
  check(given, () => "arguments", 0, limits);
  return given as Json[];
}
