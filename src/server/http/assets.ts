/**
 * The files that the build writes to dist/web. Their validators come from their content, because packing gives every
 * file of every version the same date.
 */
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { extname } from "node:path";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import parseRange from "range-parser";
import { grouped, Problem } from "../../api/problem.js";

export const WEB = new URL("../../web/", import.meta.url);

const TYPES: Partial<Record<string, string>> = {
  ".js": "application/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".png": "image/png",
};
const OTHER_TYPE = "text/plain; charset=utf-8";

interface Content {
  readonly bytes: Buffer;
  readonly etag: string;
}

const loaded = new Map<string, Content>();

async function load(file: URL): Promise<Content> {
  if (!loaded.has(file.href)) {
    const bytes = await readFile(file);
    loaded.set(file.href, { bytes, etag: `"${createHash("sha256").update(bytes).digest("base64url")}"` });
  }
  return loaded.get(file.href)!;
}

const acceptsGzip = (header = "") => /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i.test(header);

const names = (header: string, etag: string) => header.split(",").some((tag) => ["*", etag].includes(tag.trim()));

/** The one range to send, if any. Several ranges, or one that is malformed, get the whole file. */
function rangeOf({ headers }: FastifyRequest, reply: FastifyReply, { bytes, etag }: Content) {
  const { range = "", "if-range": ifRange = etag } = headers;
  if (!/^bytes=[\d\s,-]+$/.test(range) || ifRange !== etag) return undefined;
  const ranges = parseRange(bytes.length, range, { combine: true });
  if (ranges !== -1) return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
  reply.header("content-range", `bytes */${bytes.length}`);
  throw new Problem("range_not_satisfiable", `Range asks for none of the file's ${grouped(bytes.length)} bytes.`);
}

/** The conditions are taken in the order of RFC 9110, section 13.2.2. */
function send(request: FastifyRequest, reply: FastifyReply, content: Content, describe: Record<string, string>) {
  const { bytes, etag } = content;
  const { "if-match": ifMatch = "*", "if-none-match": ifNoneMatch = "" } = request.headers;
  if (!names(ifMatch, etag)) throw new Problem("precondition_failed", `If-Match does not name the ETag ${etag}.`);
  const caching = { etag, "cache-control": "public, max-age=0", "accept-ranges": "bytes" };
  if (names(ifNoneMatch.replaceAll('W/"', '"'), etag)) return reply.code(304).headers(caching).send();
  const range = rangeOf(request, reply, content);
  reply.headers({ ...caching, ...describe });
  if (!range) return reply.send(bytes);
  reply.code(206).header("content-range", `bytes ${range.start}-${range.end}/${bytes.length}`);
  return reply.send(bytes.subarray(range.start, range.end + 1));
}

/** Gives each file of a folder of dist/web a route under `prefix`. A file with a `.gz` beside it is also sent as that. */
export async function registerAssets(app: FastifyInstance, prefix: string, folder: string): Promise<void> {
  // The API also starts after a bare `tsc`, which leaves no such folder.
  const files = await readdir(new URL(folder, WEB)).catch((): string[] => []);
  for (const file of files.filter((file) => !file.endsWith(".gz"))) {
    const type = { "content-type": TYPES[extname(file)] ?? OTHER_TYPE, "x-content-type-options": "nosniff" };
    app.get(`${prefix}/${file}`, { schema: { hide: true } }, async (request, reply) => {
      const isPacked = files.includes(`${file}.gz`) && acceptsGzip(request.headers["accept-encoding"]);
      const content = await load(new URL(`${folder}/${file}${isPacked ? ".gz" : ""}`, WEB));
      // CORS may have named Origin already.
      reply.header("vary", [reply.getHeader("vary") ?? [], "accept-encoding"].flat().join(", "));
      return send(request, reply, content, isPacked ? { ...type, "content-encoding": "gzip" } : type);
    });
  }
}
