/** Quotients and remainders of a word by a constant, each by one look-up, or by Div or Mod where the RAM has them. */
import { type Builder, constantSize, type Table } from "../../compiler/index.js";
import { quotientTable } from "../../operations/tables/patterns.js";
import { constant, Reach, total } from "./bounds.js";
import type { BoundedWord } from "./word-tables.js";

export type Part = "quotient" | "remainder";

/** Each table takes O(N) cells and set-up, so only so many divisors get one. The first in the source do. */
const MOST_LONG_TABLES = 4;
/** A table of up to this many rows is not counted among those. */
const SHORT_TABLE = 1024;

export class ConstantDivisors {
  private readonly tables = new Map<number, { readonly reach: Reach; readonly table: Table }>();
  private readonly long = new Set<number>();

  constructor(private readonly code: Builder) {}

  /** For a divisor from 1. Undefined if there is no table for it. */
  divide(x: BoundedWord, divisor: number, part: Part): BoundedWord | undefined {
    const { word, most } = x;
    if (divisor === 1) return part === "quotient" ? x : { word: 0, most: constant(0) };
    const quotient = { perN: Math.ceil(most.perN / divisor), fixed: Math.floor(most.fixed / divisor) };
    const bound = part === "quotient" ? quotient : constant(divisor - 1);
    if (typeof word === "number") {
      return { word: part === "quotient" ? Math.floor(word / divisor) : word % divisor, most: bound };
    }
    if (this.code.program.settings.root > 1) {
      return { word: this.code[part === "quotient" ? "div" : "mod"](word, divisor), most: bound };
    }
    const table = this.tableFor(x, divisor);
    return table && { word: table.get(this.code, word, part === "quotient" ? 1 : 0), most: bound };
  }

  private tableFor({ most }: BoundedWord, divisor: number): Table | undefined {
    const { tables, long } = this;
    if ((most.perN > 0 || most.fixed + divisor > SHORT_TABLE) && !long.has(divisor)) {
      if (long.size === MOST_LONG_TABLES || this.code.program.settings.savesMemory) return undefined;
      long.add(divisor);
    }
    if (!tables.has(divisor)) {
      const reach = new Reach();
      const table = quotientTable(`BY_${divisor}`, constantSize(divisor), total([reach], divisor), `${divisor}`);
      tables.set(divisor, { reach, table });
    }
    const { reach, table } = tables.get(divisor)!;
    reach.cover(most);
    return table;
  }
}
