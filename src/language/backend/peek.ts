/** Reads a program's numbers off a RAM that is stepped through, for the eye only. */
import type { Builder, Node, Word } from "../../compiler/index.js";
import type { Cells } from "../../machine/trail.js";

/** For a word that lives in a named register. */
export const peek = (cells: Cells, word: Word): number => cells[(word as Node).register];

/** The number with these digits in the working base, least significant first. One word is its own value. */
export function showDigits({ program }: Builder, cells: Cells, digits: readonly number[]): string {
  if (digits.length === 1) return String(digits[0]);
  const [register] = [...program.registerNames].find(([, role]) => role === "B") ?? [];
  const base = BigInt(register === undefined ? 0 : cells[register]);
  return String(digits.reduceRight((high, digit) => high * base + BigInt(digit), 0n));
}
