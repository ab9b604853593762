/** JSON.parse keeps only the last of two equal keys and rounds long fractions, both silently. Here neither passes. */
import type { FastifyInstance, FastifyRequest } from "fastify";
import { type Limits, tooLarge } from "../../api/limits.js";
import { repeated } from "../../api/operands.js";
import { Problem, quote } from "../../api/problem.js";
import { decodeText, refuseUnreadable, UNREADABLE } from "../../machine/text.js";
import { isGzip, unpack, unsupportedEncoding } from "./compressed-body.js";

const [QUOTE, BACKSLASH, COLON, DOT, LOWER_E, UPPER_E, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = [
  ...'"\\:.eE{}[]',
].map((character) => character.charCodeAt(0));

const NUMBER = /(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?/iy;
const PROGRAM_START = /"(source|expr)"\s*:\s*"/g;
const isDigit = (code: number) => code >= 48 && code <= 57;

/** Refuses a fraction that would be read as a whole number. Returns the position of the number's last character. */
function checkNumber(text: string, start: number): number {
  NUMBER.lastIndex = start;
  const [written, whole, fraction = "", exponent = "0"] = NUMBER.exec(text) as RegExpExecArray;
  const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
  if (/[1-9]/.test(afterPoint) && Number.isInteger(Number(written))) {
    throw new Problem("invalid_operand", `The number ${quote(written)} is a fraction; give a whole number.`);
  }
  return start + written.length - 1;
}

const unescaped = (literal: string) =>
  literal.includes("\\") ? (JSON.parse(literal) as string) : literal.slice(1, -1);

/** The position of the quote that closes the string opened at `start`, or the text's length. */
function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** Runs before the parser, so that deep nesting costs nothing. What it makes of malformed text does not matter. */
function scan(text: string, nesting: number): void {
  const keysOfOpen: (Set<string> | undefined)[] = [];
  let [stringStart, stringEnd] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      stringStart = at;
      at = closingQuote(text, at);
      stringEnd = at + 1;
    } else if (code === COLON) {
      if (stringStart === stringEnd || keysOfOpen.length === 0) return;
      const keys = (keysOfOpen[keysOfOpen.length - 1] ??= new Set());
      const key = unescaped(text.slice(stringStart, stringEnd));
      if (keys.has(key)) throw repeated(key, keysOfOpen.length > 1 ? "invalid_operand" : "invalid_request");
      keys.add(key);
      stringStart = stringEnd;
    } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
      const depth = keysOfOpen.push(undefined);
      if (depth > nesting) throw tooLarge("The body's JSON is nested too deeply.", "nesting", nesting);
    } else if (code === CLOSE_OBJECT || code === CLOSE_LIST) {
      keysOfOpen.pop();
    } else if (isDigit(code)) {
      const start = at;
      while (isDigit(text.charCodeAt(at + 1))) at++;
      const next = text.charCodeAt(at + 1);
      if (next === DOT || next === LOWER_E || next === UPPER_E) at = checkNumber(text, start);
    }
  }
}

/** A program's reader knows its comments, where a legacy code page does no harm. Anywhere else it is refused here. */
function refuseUnreadableOutsidePrograms(text: string): void {
  for (let start = 0; start < text.length;) {
    PROGRAM_START.lastIndex = start;
    const end = PROGRAM_START.test(text) ? PROGRAM_START.lastIndex : text.length;
    refuseUnreadable(text, { start, end });
    start = closingQuote(text, end - 1) + 1;
  }
}

export function parseJsonBody(bytes: Uint8Array, nesting: number): unknown {
  try {
    const text = decodeText(bytes);
    if (text.includes(UNREADABLE)) refuseUnreadableOutsidePrograms(text);
    // A batch is three levels deep, whatever the limit on source text.
    scan(text, Math.max(3, nesting));
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem("invalid_request", `The body is not valid JSON: ${(error as Error).message}`);
  }
}

/** Makes JSON the only type of body that the routes of `scope` take. `readPlain` gets the first try at each. */
export function acceptJson(scope: FastifyInstance, limits: Limits, readPlain?: (body: Uint8Array) => unknown): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    "application/json",
    { parseAs: "buffer" },
    async (request: FastifyRequest, sent: Buffer) => {
      const body = isGzip(sent) ? await unpack(sent, limits) : sent;
      try {
        return readPlain?.(body) ?? parseJsonBody(body, limits.nesting);
      } catch (error) {
        throw unsupportedEncoding(request.headers["content-encoding"]) ?? error;
      }
    },
  );
}
