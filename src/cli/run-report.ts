/** What the command says about a run, on standard error. */
import { grouped, printable } from "../api/problem.js";
import { describeDelayBound, maxDelayOf } from "../api/scale/answer.js";
import type { RunAnswer } from "../language/execute.js";
import type { Run } from "../language/prepared.js";
import { remark } from "./print.js";

const cells = (count: number): string => `${grouped(count)} ${count === 1 ? "cell" : "cells"}`;

export function describeCounts({ instructions: { own, setup }, space }: RunAnswer, N: number): string {
  const afterSetup = setup > 0 ? `, after ${grouped(setup)} of set-up` : "";
  return `${grouped(own)} instructions${afterSetup}; ${cells(space)} (N = ${N})`;
}

/** A source's lines as acorn and the assembler number them. */
export const linesOf = (source: string): string[] =>
  source
    .trimEnd()
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => printable(line.replaceAll("\t", "  ")));

/** What the run was on the source's own RAM, where that is another, and how much of an input array it looked at. */
export function printModel(
  { instructions: { source }, lag, cellsRead }: RunAnswer,
  { prepared, result, tape }: Run,
): void {
  if (source !== undefined && prepared.image) {
    const each = lag ? `, each in at most ${grouped(lag)} for every N` : "";
    remark(`They simulate ${grouped(source)} source instructions${each}.`);
  }
  if (result.input.isIndexed)
    remark(`It read ${grouped(cellsRead)} of the input's ${grouped((tape.starts ?? tape.words).length)} cells.`);
}

export function printRemarks({ warnings, notes = [] }: Pick<RunAnswer, "warnings" | "notes">): void {
  for (const { line, detail, about } of warnings) if (!about) remark(`Warning, line ${line}: ${detail}`);
  for (const note of notes) remark(`Note: ${note}`);
}

/** Delays are worth a word only where there are two outputs to have one between. */
export function printDelays(answer: RunAnswer): void {
  if (answer.delays.length < 2) return;
  const [longest, newCells] = [maxDelayOf(answer), answer.spaceAfterFirstOutput];
  remark(`After the first output: delays of up to ${grouped(longest)}, and ${cells(newCells)} first written`);
  remark(describeDelayBound(answer));
}

export function printProfile(source: string, { own, byLine }: RunAnswer["instructions"]): void {
  const lines = linesOf(source);
  const rows = lines.map((text, at) => {
    const count = byLine[at + 1];
    const cost = count ? `${grouped(count)} ${((100 * count) / own).toFixed(1).padStart(5)}%` : "";
    return `${cost.padStart(grouped(own).length + 7)}  ${String(at + 1).padStart(String(lines.length).length)} | ${text}`;
  });
  remark(rows.map((row) => row.trimEnd()).join("\n"));
}
