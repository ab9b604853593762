/**
 * The programs of the commonest settings, compiled when the package is built. A program does not depend on N, and
 * compiling it would be most of a start. Its tables are still filled on the RAM at every start.
 */
import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { deserialize, serialize } from "node:v8";
import { constants, gunzip, gzipSync } from "node:zlib";
import type { Image } from "../machine/image.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { compileOperations } from "../operations/compile.js";
import type { MachineSettings } from "./settings.js";

/** They have all operations, the default d and form, and these roots. */
const ROOTS = [1, 2, 3];
const D = 4;

const fileFor = (root: number): URL => new URL(`./image-root-${root}.bin.gz`, import.meta.url);

export async function writePrebuilt(): Promise<void> {
  for (const root of ROOTS) {
    const bytes = serialize(compileOperations(CATALOGUE, { d: D, root }));
    await writeFile(fileFor(root), gzipSync(bytes, { level: constants.Z_BEST_SPEED }));
  }
}

/**
 * A prebuilt image, if the settings' own is that one or needs at least as much memory.
 * Undefined too if the file is missing, or was written by a later Node than this.
 */
export async function prebuiltFor({ d, ops, root }: MachineSettings): Promise<Image | undefined> {
  if (d < D || !ROOTS.includes(root) || !CATALOGUE.every(({ name }) => ops.includes(name))) return undefined;
  try {
    return deserialize(await promisify(gunzip)(await readFile(fileFor(root)), { chunkSize: 2 ** 22 })) as Image;
  } catch {
    return undefined;
  }
}
