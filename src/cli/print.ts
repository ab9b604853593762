/** Results go to standard output alone, so that a script can take them. Counts go to standard error. */
import type { Answer } from "../api/answer.js";
import { grouped } from "../api/problem.js";
import { EXIT } from "./exit.js";

export interface OutputFlags {
  readonly json?: boolean;
}

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const remark = (text: string): void => void process.stderr.write(`${text}\n`);

/** `json` is the answer as the service sends it, when that was asked for. */
export function printAnswer({ status, result, instructions, machine }: Answer, json?: string): void {
  if (status === "overflow") process.exitCode = EXIT.overflow;
  if (json !== undefined) return print(json);
  print(String(result ?? status));
  const { total, bound } = instructions;
  remark(`${grouped(total)} instructions, of at most ${grouped(bound)} (N = ${machine.N}, d = ${machine.d})`);
}
