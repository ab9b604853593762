import { SourceError } from "./source-error.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/**
 * A byte-order mark decides. Without one, zero bytes do: a program has no NUL and is mostly ASCII, so they are absent
 * from UTF-8, and in UTF-16 most of them are high bytes.
 */
function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (4 * (zeros[0] + zeros[1]) < bytes.length && !hasWideSeparator(bytes)) return "utf-8";
  return zeros[1] >= zeros[0] ? "utf-16le" : "utf-16be";
}

/** A space or a line feed between two zero bytes, or next to one, as UTF-16 has even under comments in other scripts. */
const hasWideSeparator = (bytes: Uint8Array): boolean =>
  bytes.length % 2 === 0 &&
  bytes.some((byte, at) => (byte === 0x20 || byte === 0x0a) && bytes[at ^ 1] === 0 && bytes[(at ^ 1) + 2] === 0);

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
  const lines = prefix.split(/\r\n|\r|\n/);
  return new SourceError(`${problem} Save it as UTF-8 or UTF-16.`, lines.length, lines[lines.length - 1].length + 1);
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
  if (nul >= 0) throw errorAfter(text.slice(0, nul), "The text has a NUL character, so it may be binary or UTF-32.");
  return text;
}
