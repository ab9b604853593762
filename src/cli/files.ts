import { access, constants, readFile, stat, writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { buffer } from "node:stream/consumers";
import { Problem } from "../api/problem.js";
import { languageOf } from "../language/prepare.js";
import type { Language, SourceRequest } from "../language/prepared.js";
import { SourceError } from "../machine/source-error.js";
import { decodeText, refuseUnreadable } from "../machine/text.js";

export const STANDARD_INPUT = "-";
export const STANDARD_OUTPUT = "-";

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

/** Gives a function that writes the file. What can be seen to fail is refused at once, before there is work to lose. */
export async function outputFile(file: string, program: string): Promise<(text: string) => Promise<void>> {
  if (file === STANDARD_OUTPUT) return (text) => Promise.resolve(void process.stdout.write(text));
  const refuse = ({ code = "", message }: Pick<NodeJS.ErrnoException, "code" | "message">): never => {
    const reason = code === "ENOENT" ? "there is no such folder" : (REASONS[code] ?? message);
    throw new Problem("invalid_request", `Cannot write ${nameOf(file)}: ${reason}.`);
  };
  const [target, source] = await Promise.all([file, program].map((path) => stat(path).catch(() => undefined)));
  if (target?.isDirectory()) refuse({ message: "it is a folder" });
  if (target?.isFile() && target.ino === source?.ino && target.dev === source.dev)
    refuse({ message: "it is the program" });
  await access(target ? file : dirname(file), constants.W_OK).catch(refuse);
  return (text) => writeFile(file, text).catch(refuse);
}

const JAVASCRIPT_SYNTAX: Language[] = ["textbook", "javascript", "script"];
const BY_EXTENSION: Partial<Record<string, Language[]>> = {
  ".js": JAVASCRIPT_SYNTAX,
  ".mjs": JAVASCRIPT_SYNTAX,
  ".cjs": JAVASCRIPT_SYNTAX,
  ".ram": ["textbook", "listing"],
};

/** A known extension narrows down the languages that the text may be recognised as. A textbook program may have any. */
export const languageOfFile = (file: string, request: SourceRequest): Language =>
  languageOf(request, BY_EXTENSION[extname(file).toLowerCase()]);
