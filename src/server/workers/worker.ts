/** What the pool's threads run. Large results go back as transferred bytes, which cost the serving thread nothing. */
import { move, transferableSymbol, valueSymbol } from "piscina";
import { answerJson } from "../../api/answer.js";
import type { Operands } from "../../api/expressions.js";
import { compileJob, evaluateOnce, preprocess, runJob } from "../../api/jobs.js";
import type { Limits } from "../../api/limits.js";
import { Problem } from "../../api/problem.js";
import type { ExpressionJob, RunJob } from "../../api/requests.js";
import type { ScaleJob } from "../../api/scale/request.js";
import { sweep } from "../../api/scale/sweep.js";
import { speakAs } from "../../language/advice.js";
import { printFormula } from "../../language/formula.js";
import type { Image } from "../../machine/image.js";
import { printListing } from "../../machine/listing.js";
import { wholeProgram } from "../../machine/program.js";
import { finish } from "../../machine/run.js";
import type { Prepared } from "../compiled-expression.js";
import { buffersIn } from "./buffers.js";

speakAs("http");

const encode = (text: string) => new TextEncoder().encode(text);

const TASKS = {
  /** Of the image's one procedure. */
  listing: (image: Image) => encode(printListing(image, image.procedures[0])),

  prepare({ job, limits }: { job: ExpressionJob; limits: Limits }): Prepared {
    const image = compileJob(job, limits);
    const { machine, setup } = preprocess(image, job, limits);
    // Names of steps are only for traces and listings, and are slow to pass between threads.
    const procedures = image.procedures.map((procedure) => ({ ...procedure, steps: [], stepOf: new Uint32Array() }));
    return { image: { ...image, preprocessing: [], procedures }, cells: machine.ram.cells.slice(), setup };
  },

  /** An expression's answer together with its program. */
  explain({ job, operands, limits }: { job: ExpressionJob; operands: Operands; limits: Limits }) {
    const image = compileJob(job, limits);
    const answer = evaluateOnce(image, job, operands, limits);
    const program = wholeProgram(image, image.procedures[0]);
    const expression = job.form === "expression" ? printFormula(image) : undefined;
    const json = encode(answerJson({ expr: job.expr }, answer, { program, expression }));
    return { json, total: answer.instructions.total };
  },

  run({ job, limits }: { job: RunJob; limits: Limits }) {
    const result = runJob(job, limits);
    return { json: encode(JSON.stringify(result)), total: result.instructions.total };
  },

  scale({ job, limits }: { job: ScaleJob; limits: Limits }) {
    const answer = finish(sweep(job, limits));
    return { json: encode(JSON.stringify(answer)), total: answer.instructions };
  },
};

export type Tasks = typeof TASKS;
export type Job = { [Name in keyof Tasks]: { task: Name; input: Parameters<Tasks[Name]>[0] } }[keyof Tasks];

/** An error loses its class on the way between threads, and must not be taken for the worker's death. */
export type Outcome = { value: unknown } | { refusal: ConstructorParameters<typeof Problem> } | { fault: unknown };

export default function perform({ task, input }: Job): unknown {
  try {
    const value = (TASKS[task] as (input: Job["input"]) => object)(input);
    return move({ [transferableSymbol]: buffersIn(value), [valueSymbol]: { value } satisfies Outcome });
  } catch (fault) {
    const outcome: Outcome =
      fault instanceof Problem ? { refusal: [fault.code, fault.message, fault.facts] } : { fault };
    return outcome;
  }
}
