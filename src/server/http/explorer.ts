/** The explorer at `/`, from the files that scripts/bundle-explorer.ts writes. */
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { FastifyInstance } from "fastify";
import type { MachineSettings } from "../../api/settings.js";
import { registerAssets, WEB } from "./assets.js";

/**
 * The nonce is for the style sheet that CodeMirror writes. Workers start from a blob of the page's own worker.js, so
 * that they start without the service too. They inherit this policy, and compile WebAssembly.
 */
const policy = (nonce: string): string =>
  [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    `style-src 'self' 'nonce-${nonce}'`,
    "worker-src blob:",
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");

export async function registerExplorer(
  app: FastifyInstance,
  { N, d, form, method, root, ops }: MachineSettings,
): Promise<void> {
  // The page learns the machine from itself, so it works while the service is still preprocessing.
  const machine = JSON.stringify({ N, d, form, method, root, ops }).replaceAll('"', "&quot;");
  app.get("/", { schema: { hide: true } }, async (_, reply) => {
    // Read on demand, so that the API also starts after a bare `tsc`.
    const page = await readFile(new URL("index.html", WEB), "utf8");
    const nonce = randomBytes(16).toString("base64");
    reply.headers({
      "content-security-policy": policy(nonce),
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
    });
    return reply
      .type("text/html; charset=utf-8")
      .send(page.replace("{{machine}}", machine).replace("{{nonce}}", nonce));
  });
  await registerAssets(app, "/explorer", "assets");
}
