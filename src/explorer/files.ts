/** Files on the user's own computer. Nothing is sent anywhere. */
import { printable } from "../api/problem.js";
import { SourceError } from "../machine/source-error.js";
import { decodeText } from "../machine/text.js";
import { h } from "./dom.js";

/** Far more than a source may have, and little enough for the editor and a link. */
const MOST_BYTES = 2 ** 20;

export function saveFile(name: string, text: string, type = "text/plain"): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  h("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export async function readFile(file: File): Promise<string> {
  const refusal = (cause: string) => new Error(`Cannot open "${printable(file.name)}": ${cause}`);
  if (file.size > MOST_BYTES) throw refusal(`it is larger than ${MOST_BYTES / 2 ** 20} MiB.`);
  try {
    return decodeText(new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    const place = error instanceof SourceError ? `line ${error.line}, column ${error.column}. ` : "";
    throw refusal(place + (error as Error).message);
  }
}
