/** Reads a signed program's numbers and special values off a RAM that is stepped through. */
import type { Cells } from "../../../machine/trail.js";
import { showDigits } from "../peek.js";
import { BOX } from "./magnitudes.js";
import type { Runtime } from "./runtime.js";
import { FALSE, INFINITY, MINUS_INFINITY, NULL, SMALL, TRUE, UNDEFINED, WIDE, WIDE_NEGATIVE } from "./types.js";

const NAMES = new Map([
  [MINUS_INFINITY, "-Infinity"],
  [INFINITY, "Infinity"],
  [UNDEFINED, "undefined"],
  [NULL, "null"],
  [FALSE, "false"],
  [TRUE, "true"],
]);

/** Undefined for the kinds that a language adds. */
export function showScalar({ code, layout }: Runtime, cells: Cells, word: number): string | undefined {
  const { zero, kindOf } = layout.seenIn(cells);
  const kind = kindOf(word) ?? 0n;
  if (kind === SMALL) return String(word - zero);
  if (!(kind & WIDE)) return NAMES.get(kind);
  return (kind === WIDE_NEGATIVE ? "-" : "") + showDigits(code, cells, [...cells.subarray(word + 1, word + 1 + BOX.b)]);
}
