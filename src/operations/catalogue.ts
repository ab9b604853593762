import { add, div, eq, lt, mod, mult, pred, sub } from "./library/arithmetic.js";
import { and, concat, length, log2, not, or, shl, shr, xor } from "./library/bits.js";
import { rule110, rule30 } from "./library/elementary-automata.js";
import { exp } from "./library/exp.js";
import { gcd } from "./library/gcd.js";
import { log, logceil } from "./library/log.js";
import { pow } from "./library/pow.js";
import { root, sqrt } from "./library/root.js";
import { fact, factinv, fib, fibinv } from "./library/sequences.js";
import { ackermann, logstar, tower } from "./library/towers.js";
import type { Operation } from "./operation.js";

/** Routes, schemas, the explorer's menu and the functions of expressions all follow from this list. */
export const CATALOGUE: readonly Operation[] = [
  ...[pred, add, sub, mult, div, mod, lt, eq],
  ...[pow, log, logceil, log2, sqrt, root],
  ...[and, or, xor, length, not, shl, shr, concat],
  ...[fib, fact, fibinv, factinv, gcd, rule30, rule110],
  ...[tower, logstar, ackermann, exp],
];
