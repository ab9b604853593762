/** Varied queries, and the check of their answers. */
import { ORACLES } from "../../test/support/oracles.js";
import { Seeded } from "../../test/support/seeded.js";

/** So many that the cells they read are far more than a processor's cache holds. */
const POOL = 2 ** 15;

const uniform = (random, limit) => random.below(limit);
const ofAnyLength = (random, limit) =>
  1n + (random.below(limit - 1n) >> BigInt(random.index(limit.toString(2).length)));

/** A uniform divisor would make nearly every quotient 0 or 1. Other operations are defined on part of the range only. */
const DRAWS = { mult: [uniform, uniform], div: [uniform, ofAnyLength], sqrt: [uniform] };
const mixed = (random, limit) => random.operand(limit);

/** Lists of operands. `machine` is `{ N, limit }`, as the oracles take it. None has an undefined result. */
export function operandsFor({ name, operands }, machine) {
  const random = new Seeded(name);
  const draws = DRAWS[name] ?? operands.map(() => mixed);
  const pool = [];
  while (pool.length < POOL) {
    const values = draws.map((draw) => draw(random, machine.limit));
    if (name in DRAWS || ORACLES[name](...values, machine) !== "undefined") pool.push(values);
  }
  return pool;
}

/** `found` is the result, or "overflow". */
export function checkResult(op, values, machine, found) {
  const wanted = ORACLES[op](...values, machine);
  if (String(found) !== String(wanted)) throw new Error(`${op}(${values.join(", ")}) gave ${found}, not ${wanted}.`);
}
