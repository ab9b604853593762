/**
 * The paper's lock-step simulation: each instruction of another RAM becomes a stretch of code without a loop.
 * Nothing is carried from one stretch to the next but in memory and in named registers.
 */
import type { Builder } from "../../compiler/index.js";
import { longestStep } from "../../machine/delay.js";
import { type Image, stepAt } from "../../machine/image.js";
import { endOf } from "../../machine/instructions.js";
import type { Cells, Watched } from "../../machine/trail.js";
import type { LockStep } from "../prepared.js";

export interface SourceInstruction {
  /** No two share one. */
  readonly line: number;
  readonly text: string;
}

/** `build` emits one instruction. It may `jump` to an instruction's index, or to their number to end the run. */
export function buildInLockStep<Instruction extends SourceInstruction>(
  code: Builder,
  instructions: readonly Instruction[],
  build: (instruction: Instruction, jump: (target: number) => void) => void,
): void {
  const labels = instructions.map(() => code.label());
  // The Halt for a run that passes the last instruction counts with the instruction that leads to it.
  const jump = (target: number): void => (target < labels.length ? code.goto(labels[target]) : code.halt());
  jump(0);
  instructions.forEach((instruction, at) =>
    code.annotate({ line: instruction.line, path: [instruction.text] }, () =>
      code.atLabel(labels[at], () => {
        build(instruction, jump);
        jump(at + 1);
      }),
    ),
  );
}

const LAST_WATCHED = 63;

/** Shows a stepper the source's first registers. Call the result with each one that the source names. */
export function watchRegisters(code: Builder, show: (cells: Cells, register: number) => string | undefined) {
  const scope: Watched[] = [];
  const named = new Set<number>();
  for (let register = 0; code.takesNotes && register <= LAST_WATCHED; register++) {
    // One that only a pointer reaches appears once it is not 0.
    const shown = (value?: string) => (named.has(register) || value !== "0" ? value : undefined);
    scope.push({ name: `source R[${register}]`, isInPlace: true, show: (cells) => shown(show(cells, register)) });
  }
  code.note({ scope });
  return (register: number): void => void named.add(register);
}

/** For an image that `buildInLockStep` built. An instruction that nothing leads to has no code, and so no start. */
export function lockStepOf(image: Image): LockStep {
  const [procedure] = image.procedures;
  const starts = new Map<number, number>();
  for (let at = procedure.origin; at < endOf(procedure); at++) {
    const { line } = stepAt(procedure, at);
    if (line !== undefined && !starts.has(line)) starts.set(line, at);
  }
  const firsts = [...starts.values()];
  return { starts: firsts, lag: longestStep(procedure, firsts, image.returnBits) };
}
