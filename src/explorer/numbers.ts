/** Numbers as people type them and as the page shows them. */
import { DEFAULT_LIMITS } from "../api/limits.js";
import { OperandRange } from "../api/operands.js";
import { grouped } from "../api/problem.js";
import { readOption } from "../api/requests.js";
import { Radix } from "../machine/digits.js";

export { grouped };

export const readSetting = (name: "N" | "d" | "root" | "c", typed: string): number =>
  readOption(name, typed, DEFAULT_LIMITS)!;

export const readOperand = (name: string, typed: string, N: number, d: number): bigint =>
  new OperandRange(N, d, DEFAULT_LIMITS.operandLength).readOne(name, typed);

/** The `length` digits of `value` in base N, most significant first. */
export function digitsOf(value: bigint, N: number, length: number): number[] {
  const digits = new Array<number>(length);
  new Radix(N).write(value, digits, 0, length);
  return digits;
}

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
