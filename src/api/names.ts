import { closest } from "fastest-levenshtein";

/** No name is nearly this long, and the distance takes time in proportion to the length. */
const COMPARED_LENGTH = 32;

/** The name that `typed` most likely meant: the longest that begins it, else the closest in spelling. */
export function nearest(typed: string, names: readonly string[]): string {
  const text = typed.slice(0, COMPARED_LENGTH).trim().toLowerCase();
  const [beginning] = names.filter((name) => text.startsWith(name)).sort((a, b) => b.length - a.length);
  return beginning ?? closest(text, names);
}
