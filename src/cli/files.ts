import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { buffer } from "node:stream/consumers";
import { Problem } from "../api/problem.js";
import type { Language } from "../api/requests.js";
import { OPCODE_NAMES } from "../machine/instructions.js";
import { SourceError } from "../machine/source-error.js";
import { decodeText } from "../machine/text.js";

export const STANDARD_INPUT = "-";

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

const nameOf = (file: string) => (file === STANDARD_INPUT ? "standard input" : JSON.stringify(file));

/** The text of a file, or of standard input, in whichever Unicode encoding it was saved. */
export async function readText(file: string): Promise<string> {
  const name = nameOf(file);
  try {
    return decodeText(await (file === STANDARD_INPUT ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    if (error instanceof SourceError) {
      const { line, column, message } = error;
      throw new Problem("syntax_error", `Line ${line}, column ${column} of ${name}: ${message}`, { line, column });
    }
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Problem("invalid_request", `Cannot read ${name}: ${REASONS[code] ?? message}.`);
  }
}

/** An empty program would run, but an empty file is far more likely the remains of a failed save or pipe. */
export async function readProgram(file: string): Promise<string> {
  const source = await readText(file);
  if (source.trim() === "")
    throw new Problem("invalid_request", `There is no program in ${nameOf(file)}: it is empty.`);
  return source;
}

const BY_EXTENSION: Partial<Record<string, Language>> = { ".js": "script", ".mjs": "script", ".ram": "listing" };

/** A comment of a listing, a label, or an instruction's name that is not called or assigned to. */
const LISTING_START = new RegExp(`^\\s*([;#](?!!)|\\w+:|(${OPCODE_NAMES.join("|")})\\b(?!\\s*[(=[]))`, "i");

/** The extension decides, and without a known one the first line. */
export const languageOf = (file: string, source: string): Language =>
  BY_EXTENSION[extname(file).toLowerCase()] ?? (LISTING_START.test(source) ? "listing" : "script");
