/** One point of a plot: a real preprocessing, and the costliest of some real queries after it. */
import type { Image } from "../../machine/image.js";
import type { QueryResult } from "../../machine/machine.js";
import { digitsOf } from "../numbers.js";
import { preprocess } from "./machines.js";
import { report } from "./progress.js";
import { compileTableFree, runTableFree } from "./table-free.js";

export interface Point extends Pick<QueryResult, "status" | "result"> {
  readonly N: number;
  readonly d: number;
  readonly operands: readonly bigint[];
  readonly instructions: number;
  readonly bound: number;
  readonly preprocessing: number;
  /** The count of the table-free program on the same operands, if it was asked for and the operation has one. */
  readonly tableFree?: number;
}

/** Long operands with no pattern in their digits come first. The small ones keep powers and factorials in range. */
function sampleOperands(N: number, d: number, arity: number): bigint[][] {
  const limit = BigInt(N) ** BigInt(d);
  const halfLimit = BigInt(N) ** BigInt(Math.ceil(d / 2));
  const long = [(limit * 9_316_625n) / 10_000_019n, (limit * 6_180_339n) / 10_000_019n, limit - 1n];
  const values = [...long, (halfLimit * 7_071_067n) / 10_000_019n, 11n, 5n, 3n, 2n, 1n].filter((x) => x < limit);
  if (arity === 1) return values.map((x) => [x]);
  return values.flatMap((x, at) => values.map((_, by) => [x, values[(at + by + 1) % values.length]]));
}

/** `image` holds one operation. */
export function measure({ image, N, compare }: { image: Image; N: number; compare: boolean }): Point {
  const { d, procedures } = image;
  const [procedure] = procedures;
  const machine = preprocess(image, N);
  const { operands, status, result, total } = sampleOperands(N, d, procedure.operands.length)
    .map((operands) => ({ operands, ...machine.query(procedure, operands) }))
    .reduce((costliest, run) => (run.total > costliest.total ? run : costliest));
  const preprocessing = machine.report().instructions;
  const point = { N, d, operands, status, result, instructions: total, bound: procedure.bound!, preprocessing };

  const rival = compare && status === "ok" && compileTableFree(procedure.name, d);
  if (!rival) return point;
  report("Running the table-free program");
  const input = operands.flatMap((operand) => digitsOf(operand, N, d));
  return { ...point, tableFree: runTableFree(rival, N, input).total };
}
