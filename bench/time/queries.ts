/** Varied queries, and the check of their answers. */
import { Seeded } from "../../test/support/seeded.js";
import { type Range, type Signature, wantedOf } from "../service.js";

/** So many that the cells they read are far more than a processor's cache holds. */
const POOL = 2 ** 15;

type Draw = (random: Seeded, limit: bigint) => bigint;

const uniform: Draw = (random, limit) => random.below(limit);
const ofAnyLength: Draw = (random, limit) =>
  1n + (random.below(limit - 1n) >> BigInt(random.index(limit.toString(2).length)));

/** A uniform divisor would make nearly every quotient 0 or 1. Other operations are defined on part of the range only. */
const DRAWS: Partial<Record<string, Draw[]>> = {
  mult: [uniform, uniform],
  div: [uniform, ofAnyLength],
  mod: [uniform, ofAnyLength],
  sqrt: [uniform],
};
const mixed: Draw = (random, limit) => random.operand(limit);

/** Lists of operands. None has an undefined result, unless that is allowed, which saves working out every result. */
export function operandsFor({ name, operands }: Signature, range: Range, mayBeUndefined = false): bigint[][] {
  const random = new Seeded(name);
  const draws = DRAWS[name] ?? operands.map(() => mixed);
  const pool: bigint[][] = [];
  while (pool.length < POOL) {
    const values = draws.map((draw) => draw(random, range.limit));
    if (mayBeUndefined || name in DRAWS || wantedOf(name, values, range) !== "undefined") pool.push(values);
  }
  return pool;
}

/** `found` is the result, or "overflow". */
export function checkResult(op: string, values: readonly bigint[], range: Range, found: unknown): void {
  const wanted = wantedOf(op, values, range);
  if (String(found) !== wanted) throw new Error(`${op}(${values.join(", ")}) gave ${String(found)}, not ${wanted}.`);
}
