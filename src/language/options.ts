/** The options that size a user's program. */
import { CATALOGUE } from "../operations/catalogue.js";
import type { Operation } from "../operations/operation.js";
import type { SourceRequest } from "./prepared.js";

export const DEFAULT_C = 16;
export const LARGEST_C = 2 ** 16;
export const LARGEST_D = 32;
export const LARGEST_ROOT = 40;
export const LARGEST_POWER = 32;

export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new RangeError(`${name} must be an integer from ${least} to ${most}, not ${value}.`);
}

/** How large a program's numbers and tables are. With a power, N^power stands for N in all of these. */
export interface Sizes {
  /** Indexes, inputs and outputs are below c * N. So are stored values, unless `d` is given. */
  readonly c: number;
  /** Raises that bound to c * N + slack. */
  readonly slack?: number;
  /** Stored values may also be anything below N^d. */
  readonly d?: number;
  /** The set-up takes O(N^(1/root)). */
  readonly root: number;
  readonly power: number;
}

export function readSizes({ c = DEFAULT_C, d, root = 1, power = 1 }: Omit<SourceRequest, "source">): Sizes {
  requireInteger("c", c, 1, LARGEST_C);
  if (d !== undefined) requireInteger("d", d, 1, LARGEST_D);
  requireInteger("root", root, 1, LARGEST_ROOT);
  requireInteger("power", power, 1, LARGEST_POWER);
  if (root > 1 && power > 1) {
    throw new RangeError("root is for time below N, and a power for time above it. Give only one of them.");
  }
  return { c, d, root, power };
}

/** The operations that a source may name. */
export function operationsOf({ ops = [] }: Pick<SourceRequest, "ops">): Operation[] {
  const operations = [...new Set([...CATALOGUE, ...ops])];
  const repeated = operations.find(({ name }, at) => operations.findIndex((other) => other.name === name) < at);
  if (repeated)
    throw new RangeError(`ops must be named unlike each other and the built-in ones, not ${repeated.name}.`);
  return operations;
}
