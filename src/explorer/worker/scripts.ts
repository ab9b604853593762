/** Users' programs, run as `/run` runs them and swept as `/scale` does. */
import { concludeRun, readJob, refusing, startRun } from "../../api/jobs.js";
import { DEFAULT_LIMITS } from "../../api/limits.js";
import { Problem } from "../../api/problem.js";
import type { RunJob } from "../../api/requests.js";
import type { ScaleAnswer } from "../../api/scale/answer.js";
import { readScaleRequest, type ScaleRequest } from "../../api/scale/request.js";
import { sweep } from "../../api/scale/sweep.js";
import { answerSoFar, type RunAnswer } from "../../language/execute.js";
import { languageOf, prepareFor, runOptionsFor } from "../../language/prepare.js";
import type { Language, SourceRequest } from "../../language/prepared.js";
import { type Section, sectionsOf } from "../../machine/image.js";
import { grouped } from "../numbers.js";
import { type Fault, faultOf } from "./fault.js";
import type { NamedRun } from "./frame.js";
import { latest } from "./latest.js";
import { report } from "./progress.js";

/** A run that fails is not an error here: it has outputs and counts, and it can be stepped through. */
export interface Ran extends RunAnswer {
  readonly fault?: Fault;
  /** True if its instructions are another RAM's, and were compiled. */
  readonly isSimulated: boolean;
  /** Given if it reads its input by position. */
  readonly inputCells?: number;
}

export const recognise = (request: SourceRequest): Language => refusing(() => languageOf(request));

export function check(job: RunJob): void {
  refusing(() => {
    const request = readJob(job, DEFAULT_LIMITS);
    runOptionsFor(prepareFor(request), request);
  });
}

const runOf = latest((job: RunJob) => {
  report("Compiling");
  const request = { ...refusing(() => readJob(job, DEFAULT_LIMITS)), namesVariables: true };
  for (const slices = startRun(request); ;) {
    const { done, value } = slices.next();
    if (done) return { request, run: value };
    report(`Running: ${grouped(value.total)} instructions`, job.maxInstructions && value.total / job.maxInstructions);
  }
});

export function run(job: RunJob): Ran {
  const { request, run } = runOf(job);
  const { prepared, tape, result } = run;
  const about = {
    isSimulated: !!prepared.lockStep && !!prepared.image,
    inputCells: result.input.isIndexed ? (tape.starts ?? tape.words).length : undefined,
  };
  try {
    return { ...concludeRun(run, request), ...about };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { ...answerSoFar(run, request), ...about, output: [...(error.facts.output ?? [])], fault: faultOf(error) };
  }
}

/** The program that ran last, which may have wider values or more memory than the first. */
export function scriptRun(job: RunJob): NamedRun {
  const { request, run } = runOf(job);
  const { prepared, tape, result, transcript } = run;
  const { codes, lines, image, lockStep } = prepared;
  const { input, budget, ...ram } = runOptionsFor(prepared, request, tape);
  const ranOut = result.trap?.kind === "budget_exceeded";
  const common = { ram, input, budget: ranOut ? result.total : budget, transcript, starts: lockStep?.starts };
  if (image) return { ...image, ...common, sections: sectionsOf(image, image.procedures[0]) };
  const steps = Array.from(lines, (line) => ({ path: [], line }));
  const listing: Section = { ...codes[0], name: "listing", steps, stepOf: Uint32Array.from(steps.keys()) };
  return { ...common, sections: [listing], preprocessing: [], registerNames: new Map() };
}

/** Each report has the answer so far, since the page hears only some of them. */
export function scale(request: ScaleRequest): ScaleAnswer {
  report("Compiling");
  let [soFar, points]: [ScaleAnswer | undefined, number] = [undefined, 0];
  for (const runs = sweep(readScaleRequest(request, DEFAULT_LIMITS), DEFAULT_LIMITS); ;) {
    const { done, value } = runs.next();
    if (done) return value;
    if (points !== (points = value.points.length) && points > 0) soFar = value.soFar();
    report(`Running at N = ${grouped(value.N)}`, value.share, soFar);
  }
}
