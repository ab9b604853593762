/** Numbers as people type them and as the page shows them. */
import { grouped } from "../api/problem.js";
import { Misspelling, readNatural } from "../api/spelling.js";
import { Radix } from "../machine/digits.js";

export { grouped };

function readValue(name: string, typed: string): bigint {
  try {
    return readNatural(typed);
  } catch (error) {
    throw error instanceof Misspelling ? new RangeError(`${name} ${error.message}.`) : error;
  }
}

export function readSetting(name: string, typed: string, least: number, most: number): number {
  const value = readValue(name, typed);
  if (value < least || value > most) throw new RangeError(`${name} must be from ${least} to ${grouped(most)}.`);
  return Number(value);
}

export const readN = (typed: string): number => readSetting("N", typed, 2, 2 ** 40);
export const readD = (typed: string): number => readSetting("d", typed, 1, 32);

export function readOperand(name: string, typed: string, N: number, d: number): bigint {
  const value = readValue(name, typed);
  const limit = BigInt(N) ** BigInt(d);
  if (value < limit) return value;
  throw new RangeError(`${name} must be below N^d = ${N}^${d} = ${grouped(limit)}. Raise N or d, or lower ${name}.`);
}

/** The `length` digits of `value` in base N, most significant first. */
export function digitsOf(value: bigint, N: number, length: number): number[] {
  const digits = new Array<number>(length);
  new Radix(N).write(value, digits, 0, length);
  return digits;
}

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
