/** A body's bytes decide whether it is gzip, since no JSON starts as gzip does and clients mislabel both. */
import { constants } from "node:buffer";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { type Limits, tooLarge } from "../../api/limits.js";
import { Problem } from "../../api/problem.js";

export const isGzip = (body: Uint8Array): boolean => body[0] === 0x1f && body[1] === 0x8b;

/** Stops at the limit, however much the body would expand to. */
export async function unpack(body: Uint8Array, { bodyBytes }: Limits): Promise<Uint8Array> {
  try {
    return await promisify(gunzip)(body, { maxOutputLength: Math.min(bodyBytes, constants.MAX_LENGTH) });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooLarge("Unpacked, the body is too long.", "bodyBytes", bodyBytes);
    throw new Problem("invalid_request", `The body is damaged gzip: ${message}.`);
  }
}

/** The real cause of an unreadable body, if its Content-Encoding names another compression. */
export function unsupportedEncoding(header = ""): Problem | undefined {
  const [name] = /\b(br|compress|deflate|zstd)\b/i.exec(header) ?? [];
  if (name === undefined) return undefined;
  return new Problem("unsupported_encoding", `The body is compressed with ${name}. Send it as it is, or as gzip.`);
}
