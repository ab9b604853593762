/** From a file's bytes to its text, and from a listing's lines to their code. */
import { SourceError } from "./source-error.js";

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

/**
 * Stands for bytes that are not valid in the file's encoding, as it does in a browser. In a comment they are most likely
 * prose in a legacy code page, and do no harm. So decoding lets them through, and each reader refuses them elsewhere.
 */
export const UNREADABLE = "\uFFFD";

function errorAt(text: string, at: number, problem: string, firstLine = 1): SourceError {
  const lines = splitLines(text.slice(0, at));
  const column = lines[lines.length - 1].length + 1;
  return new SourceError(`${problem} Save it as UTF-8.`, firstLine + lines.length - 1, column);
}

/** Throws at the first `UNREADABLE` in `text[start .. end)`. `firstLine` is the number of the text's first line. */
export function refuseUnreadable(text: string, { start = 0, end = text.length, firstLine = 1 } = {}): void {
  const at = text.slice(start, end).indexOf(UNREADABLE);
  if (at >= 0) throw errorAt(text, start + at, "The text has a byte that is not valid UTF-8 or UTF-16.", firstLine);
}

/** A byte-order mark decides. Without one the first character does: a program starts in ASCII, and has no NUL. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** The text of a UTF-8 or UTF-16 file, without its byte-order mark. The caller must see to any `UNREADABLE` in it. */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const nul = text.indexOf("\0");
  if (nul >= 0) throw errorAt(text, nul, "The text has a NUL character, so its encoding is unclear.");
  return text;
}

/** Line number `line` of an assembly language, without its comment: from `;`, `#` or `//` to the end. */
export function withoutComment(text: string, line: number): string {
  const [code] = text.split(/[;#]|\/\//, 1);
  refuseUnreadable(code, { firstLine: line });
  return code;
}
