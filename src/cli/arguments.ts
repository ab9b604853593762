/** The arguments of `--call`, as they are typed, piped or kept in files. */
import { parseTyped } from "../api/arguments.js";
import { refusing } from "../api/jobs.js";
import { Problem, quote } from "../api/problem.js";
import { takesArguments } from "../language/javascript/index.js";
import type { SourceRequest } from "../language/prepared.js";
import { readData, STANDARD_INPUT } from "./files.js";

function parse(text: string, name: string, parameter: string): unknown {
  try {
    return parseTyped(text);
  } catch (error) {
    const hint = /^[^{]*\.[a-z]+$/i.test(text)
      ? "To read it from a file, put @ before the file's name."
      : "Write it like '[5, -2, 9]', in quotes so that the shell keeps it whole.";
    const cause = (error as Error).message.replace(/[\s\p{C}]+/gu, " ").slice(0, 120);
    throw new Problem("invalid_operand", `${name} is not valid JSON: ${cause}. ${hint}`, { parameter });
  }
}

/** JSON, or `@file` for the JSON in a file, or `-` for that on standard input. */
async function readValue(word: string, parameter: string): Promise<unknown> {
  const file = word === STANDARD_INPUT ? word : /^@(.+)/s.exec(word)?.[1];
  if (file === undefined) return parse(word, `${parameter} = ${quote(word)}`, parameter);
  return parse(await readData(file), file === STANDARD_INPUT ? "Standard input" : quote(file), parameter);
}

/** `list` is the flag that gives them all at once. Without any, one may be piped in if standard input `isFree`. */
export async function readCallArguments(
  request: SourceRequest,
  words: readonly string[],
  list: string | undefined,
  isFree: boolean,
): Promise<unknown[]> {
  if (list !== undefined) {
    if (words.length > 0)
      throw new Problem("invalid_request", "Give the arguments either with --arguments or one by one.");
    return (await readValue(list, "arguments")) as unknown[];
  }
  if (words.length === 0 && isFree && refusing(() => takesArguments(request))) {
    const text = await readData(STANDARD_INPUT);
    return text.trim() === "" ? [] : [parse(text, "Standard input", "arguments[0]")];
  }
  const values = [];
  for (const [at, word] of words.entries()) values.push(await readValue(word, `arguments[${at}]`));
  return values;
}
