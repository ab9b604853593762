/** One query, with its count split by the steps of the algorithm. */
import type { Procedure } from "../../machine/image.js";
import type { QueryResult, Machine } from "../../machine/machine.js";
import { latest } from "./latest.js";
import { compile, preprocess, procedureIn, type ProgramSource, type Question, type Target } from "./machines.js";

export interface Share {
  readonly name: string;
  count: number;
  /** Its own named steps, in the order they were reached. */
  readonly parts: Share[];
}

export interface Explained extends QueryResult {
  readonly bound: number;
  /** The result in base N, as the procedure output it. */
  readonly digits: number[];
  readonly byStep: Share[];
  readonly preprocessing: { readonly instructions: number; readonly tables: number; readonly cells: number };
}

const machineFor = latest((program: ProgramSource, N: number) => preprocess(compile(program), N));

const UNNAMED = "between the steps";

function countByStep(machine: Machine, procedure: Procedure, operands: readonly bigint[]): Share[] {
  const counts = new Map<number, number>();
  for (const interpreter = machine.interpret(procedure, operands); !interpreter.done; interpreter.advance()) {
    const step = procedure.stepOf[interpreter.at - procedure.origin];
    counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  const outermost: Share[] = [];
  for (const [step, count] of counts) {
    const { path } = procedure.steps[step];
    let shares = outermost;
    for (const name of path.length > 0 ? path : [UNNAMED]) {
      let share = shares.find((known) => known.name === name);
      if (!share) shares.push((share = { name, count: 0, parts: [] }));
      share.count += count;
      shares = share.parts;
    }
  }
  return outermost;
}

export const operandsOf = (target: Target): readonly string[] => procedureIn(compile(target.program), target).operands;

export function ask({ N, operands, ...target }: Question): Explained {
  const machine = machineFor(target.program, N);
  const procedure = procedureIn(machine.image, target);
  const byStep = countByStep(machine, procedure, operands);
  const answer = machine.query(procedure, operands);
  const { instructions, tables } = machine.report();
  const filled = tables.filter(({ cells }) => cells > 0);
  return {
    ...answer,
    bound: procedure.bound!,
    digits: answer.status === "ok" ? machine.ram.outputs().slice(1) : [],
    byStep,
    preprocessing: { instructions, tables: filled.length, cells: filled.reduce((sum, { cells }) => sum + cells, 0) },
  };
}
