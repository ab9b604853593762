import { SourceError } from "./source-error.js";

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** A byte-order mark decides. Without one the first character does: a program starts in ASCII, and has no NUL. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** The text before the first invalid byte, found by bisection, since a decoder does not say where it failed. */
function validPrefix(bytes: Uint8Array, encoding: Encoding): string {
  let text = "";
  for (let valid = 0, invalid = bytes.length + 1; invalid - valid > 1;) {
    const middle = Math.floor((valid + invalid) / 2);
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      valid = middle;
    } catch {
      invalid = middle;
    }
  }
  return text;
}

function errorAfter(prefix: string, problem: string): SourceError {
  const lines = splitLines(prefix);
  return new SourceError(`${problem} Save it as UTF-8.`, lines.length, lines[lines.length - 1].length + 1);
}

/** The text of a UTF-8 or UTF-16 file, without its byte-order mark. Any other file is a `SourceError`. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw errorAfter(validPrefix(bytes, encoding), `The text is not valid ${encoding.toUpperCase()}.`);
  }
  const nul = text.indexOf("\0");
  if (nul >= 0) throw errorAfter(text.slice(0, nul), "The text has a NUL character, so its encoding is unclear.");
  return text;
}
