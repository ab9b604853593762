/**
 * The default settings' program, compiled when the package is built. A program does not depend on N, and compiling
 * this one would be most of a default start. Its tables are still filled on the RAM at every start.
 */
import { readFile, writeFile } from "node:fs/promises";
import { deserialize, serialize } from "node:v8";
import type { Image } from "../machine/image.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { compileOperations } from "../operations/compile.js";
import type { MachineSettings } from "./settings.js";

const FILE = new URL("./default-image.bin", import.meta.url);
const D = 4;

export const writePrebuilt = (): Promise<void> => writeFile(FILE, serialize(compileOperations(CATALOGUE, { d: D })));

/**
 * The prebuilt image, if the settings' own is that one or needs at least as much memory.
 * Undefined too if the file is missing, or was written by a later Node than this.
 */
export async function prebuiltFor({ d, ops, root }: MachineSettings): Promise<Image | undefined> {
  if (d < D || root > 1 || !CATALOGUE.every(({ name }) => ops.includes(name))) return undefined;
  try {
    return deserialize(await readFile(FILE)) as Image;
  } catch {
    return undefined;
  }
}
