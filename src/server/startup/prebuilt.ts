/**
 * The programs of the commonest settings, compiled when the package is built. A program does not depend on N, nor does
 * the WebAssembly of its preprocessing, and making them would be most of a start. The tables are still filled on the
 * RAM at every start.
 */
import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { deserialize, serialize } from "node:v8";
import { constants, gunzip, gzipSync } from "node:zlib";
import type { MachineSettings } from "../../api/settings.js";
import { type Translated, translateAhead } from "../../machine/engine/ahead.js";
import type { Image } from "../../machine/image.js";
import { ramOptionsFor } from "../../machine/machine.js";
import { MOST_INTEGER_LIMIT, Ram } from "../../machine/ram.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { compileOperations } from "../../operations/compile.js";

export interface Prebuilt {
  readonly image: Image;
  readonly translations: readonly Translated[];
}

type Variant = Pick<MachineSettings, "method" | "root">;

/** They have all operations, the default d and form, and these methods and roots. */
const VARIANTS: readonly Variant[] = [
  ...[1, 2, 3].map((root) => ({ method: "shortest", root }) as const),
  { method: "paper", root: 1 },
];
export const PREBUILT = { d: 4, form: "procedure" } as const;

const fileFor = ({ method, root }: Variant): URL => new URL(`./image-${method}-root-${root}.bin.gz`, import.meta.url);

/** Each is made for the least N that has its type of cell. Without a root, no N that needs doubles fits in memory. */
function translationsOf(image: Image): Translated[] {
  const leastNs =
    image.root === 1 ? [2] : [2, Math.ceil((MOST_INTEGER_LIMIT + 1 - image.registers.fixed) / image.registers.perN)];
  return leastNs.map((N) => translateAhead(new Ram(ramOptionsFor(image, N)), image.preprocessing));
}

export async function writePrebuilt(): Promise<void> {
  for (const variant of VARIANTS) {
    const image = compileOperations(CATALOGUE, { ...PREBUILT, ...variant });
    const bytes = serialize({ image, translations: translationsOf(image) } satisfies Prebuilt);
    await writeFile(fileFor(variant), gzipSync(bytes, { level: constants.Z_BEST_SPEED }));
  }
}

/** Undefined for other settings, and if the file is missing or was written by a later Node than this. */
export async function prebuiltFor({ d, form, method, ops, root }: MachineSettings): Promise<Prebuilt | undefined> {
  const hasAll = CATALOGUE.every(({ name }) => ops.includes(name));
  const variant = VARIANTS.find((each) => each.method === method && each.root === root);
  if (d !== PREBUILT.d || form !== PREBUILT.form || !variant || !hasAll) return undefined;
  try {
    return deserialize(await promisify(gunzip)(await readFile(fileFor(variant)), { chunkSize: 2 ** 22 })) as Prebuilt;
  } catch {
    return undefined;
  }
}
