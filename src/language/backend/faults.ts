/** How a script fails on the RAM. The instructions that do it carry a `fault`, which `causes.ts` reads. */
import type { Builder } from "../../compiler/index.js";
import { type Section, stepAt } from "../../machine/image.js";
import { endOf, instructionAt } from "../../machine/instructions.js";
import { inBaseB, type Natural } from "../../operations/numbers/natural.js";
import { BASE } from "../../operations/tables/base.js";

/** What a value that was too large was meant to be. */
export type Role = "index" | "address" | "position" | "input" | "output" | "stored value";
export type Fault = Role | "overflow" | "undefined";

export function stop(code: Builder, fault: Fault): void {
  code.annotate({ fault }, () => code.halt());
}

/** Outputs the digits of x in base B, highest first, then B, and stops. */
export function report(code: Builder, fault: Role, x: Natural): void {
  const words = [...inBaseB(code, x).toReversed(), BASE.word(code)];
  code.annotate({ fault }, () => words.forEach((word) => code.output(word)));
  stop(code, fault);
}

/** How many words of a report a script has output when it stands at the instruction `at`. A report has no jumps. */
export function wordsReported(script: Section, at: number): number {
  let words = 0;
  for (let index = at - 1; index >= script.origin; index--) {
    const [name] = instructionAt(script, index);
    if (name === "Jzero" || name === "Halt") break;
    if (name === "Output" && stepAt(script, index).fault) words++;
  }
  return words;
}

export function longestReport(script: Section): number {
  let longest = 0;
  for (let at = script.origin; at < endOf(script); at++) {
    if (instructionAt(script, at)[0] === "Halt") longest = Math.max(longest, wordsReported(script, at));
  }
  return longest;
}

/** The number that `report` output. */
export function reportedValue(words: readonly number[]): bigint {
  const base = BigInt(words[words.length - 1]);
  return words.slice(0, -1).reduce((value, digit) => value * base + BigInt(digit), 0n);
}
