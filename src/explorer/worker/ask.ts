/** One query, with its count split by the steps of the algorithm. */
import { METHODS } from "../../api/settings.js";
import { preprocessingBound } from "../../compiler/register-bound.js";
import type { Line, Method, Procedure } from "../../machine/image.js";
import type { QueryResult, Machine } from "../../machine/machine.js";
import { latest } from "./latest.js";
import {
  compile,
  compileAfresh,
  preprocess,
  procedureIn,
  type ProgramSource,
  type Question,
  type Target,
} from "./machines.js";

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
  /** Of the tables that this query uses. */
  readonly preprocessing: {
    readonly instructions: number;
    readonly tables: number;
    readonly cells: number;
    readonly bound: Line | null;
  };
}

export interface MethodBounds {
  readonly method: Method;
  readonly bound: number;
  readonly preprocessing: Line | null;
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
  const isUsed = ({ usedBy }: { usedBy: readonly string[] }): boolean => usedBy.includes(procedure.name);
  const tables = machine.report().tables.filter(isUsed);
  const total = (field: "instructions" | "cells"): number => tables.reduce((sum, table) => sum + table[field], 0);
  return {
    ...answer,
    bound: procedure.bound!,
    digits: answer.status === "ok" ? machine.ram.outputs().slice(1) : [],
    byStep,
    preprocessing: {
      instructions: total("instructions"),
      tables: tables.filter(({ cells }) => cells > 0).length,
      cells: total("cells"),
      bound: preprocessingBound(machine.image, machine.image.preprocessing.filter(isUsed)),
    },
  };
}

/** For a program of one operation or expression. */
export const compareMethods = latest((program: Omit<ProgramSource, "method">): MethodBounds[] =>
  METHODS.map((method) => {
    const { procedures, preprocessingBound } = compileAfresh({ ...program, method });
    return { method, bound: procedures[0].bound!, preprocessing: preprocessingBound };
  }),
);
