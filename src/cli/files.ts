import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { buffer } from "node:stream/consumers";
import { Problem } from "../api/problem.js";
import { languageOf } from "../language/prepare.js";
import type { Language, SourceRequest } from "../language/prepared.js";
import { SourceError } from "../machine/source-error.js";
import { decodeText, refuseUnreadable } from "../machine/text.js";

export const STANDARD_INPUT = "-";

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

const nameOf = (file: string) => (file === STANDARD_INPUT ? "standard input" : JSON.stringify(file));

/** The text of a file, or of standard input, in whichever Unicode encoding it was saved. */
async function readText(file: string, check?: (text: string) => void): Promise<string> {
  const name = nameOf(file);
  try {
    const text = decodeText(await (file === STANDARD_INPUT ? buffer(process.stdin) : readFile(file)));
    check?.(text);
    return text;
  } catch (error) {
    if (error instanceof SourceError) {
      const { line, column, message } = error;
      throw new Problem("syntax_error", `Line ${line}, column ${column} of ${name}: ${message}`, { line, column });
    }
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Problem("invalid_request", `Cannot read ${name}: ${REASONS[code] ?? message}.`);
  }
}

/** Data has no comments, so every byte of it must be valid. */
export const readData = (file: string): Promise<string> => readText(file, refuseUnreadable);

/** An empty program would run, but an empty file is far more likely the remains of a failed save or pipe. */
export async function readProgram(file: string): Promise<string> {
  const source = await readText(file);
  if (source.trim() === "")
    throw new Problem("invalid_request", `There is no program in ${nameOf(file)}: it is empty.`);
  return source;
}

const JAVASCRIPT_SYNTAX: Language[] = ["script"];
const BY_EXTENSION: Partial<Record<string, Language[]>> = {
  ".js": JAVASCRIPT_SYNTAX,
  ".mjs": JAVASCRIPT_SYNTAX,
  ".cjs": JAVASCRIPT_SYNTAX,
  ".ram": ["listing"],
};

/** A known extension narrows down the languages that the text may be recognised as. */
export const languageOfFile = (file: string, request: SourceRequest): Language =>
  languageOf(request, BY_EXTENSION[extname(file).toLowerCase()]);
