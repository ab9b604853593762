/** Runs one compiled program over a range of N, within one budget. */
import { option, raiseBudget } from "../../language/advice.js";
import { attempt, type ExecuteRequest } from "../../language/execute.js";
import { FRONT_ENDS, prepareFor } from "../../language/prepare.js";
import type { Prepared } from "../../language/prepared.js";
import { unpack } from "../../machine/instructions.js";
import { concludeRun, readJob, refusing, refusingEach } from "../jobs.js";
import type { Limits } from "../limits.js";
import { grouped, Problem } from "../problem.js";
import { LARGEST_N } from "../settings.js";
import { measure, type Measured, type Point, type ScaleAnswer, type Stop } from "./answer.js";
import { asTape, type Generators, readGenerators } from "./generate.js";
import { growthOver } from "./growth.js";
import type { ScaleJob } from "./request.js";

export interface ScaleProgress {
  /** The size that is being run. */
  readonly N: number;
  /** Of the whole sweep, from 0 to 1. */
  readonly share: number;
  readonly instructions: number;
  /** They start afresh if the program outgrows its values and is compiled again. */
  readonly points: readonly Point[];
  /** The answer for those points. */
  readonly soFar: () => ScaleAnswer;
}

/** A problem at one of the sizes that were asked for, with the answer for those before it. */
export class SweepFailure extends Problem {
  constructor(
    { code, message, facts }: Problem,
    readonly soFar: ScaleAnswer,
  ) {
    super(code, message, { ...facts, points: soFar.points });
  }
}

/** The runs of one program. */
interface Series {
  prepared: Prepared;
  readonly runs: Measured[];
}

/** A program whose constants do not fit in c * N at a small size gets up to this one to start. */
const LATEST_START = 2 ** 16;

const isSameCode = ({ codes }: Prepared, { codes: others }: Prepared): boolean =>
  codes.length === others.length &&
  codes.every(
    ({ words }, at) =>
      words.length === others[at].words.length && words.every((word, i) => word === others[at].words[i]),
  );

const onlyDeclares = ({ codes, lockStep }: Prepared): boolean =>
  !lockStep && unpack(codes[codes.length - 1]).every(([name]) => name === "Halt");

class Sweep {
  private readonly request: ExecuteRequest;
  private readonly generators: Generators;
  private series: Series;
  /** Of an earlier program. They are the answer if the budget ends before its successor has come as far. */
  private furthest?: Series;
  private spent = 0;

  constructor(
    private readonly job: ScaleJob,
    private readonly limits: Limits,
  ) {
    this.generators = readGenerators(job.generate, job.seed, limits);
    const sample = job.run.call === undefined ? undefined : this.generators.sample(job.run.N);
    this.request = readJob({ ...job.run, arguments: sample }, limits);
    const prepared = prepareFor(this.request);
    if (job.run.call === undefined && onlyDeclares(prepared)) {
      const detail = `The program does nothing by itself. Name the function to measure with ${option("call")}.`;
      throw new Problem("invalid_request", detail, { parameter: "call" });
    }
    this.series = { prepared, runs: [] };
  }

  *overSizes(sizes: readonly number[]): Generator<ScaleProgress, ScaleAnswer, void> {
    for (let N; (N = sizes[this.series.runs.length]);) {
      const problem = yield* this.runAt(N);
      if (problem) throw new SweepFailure(problem, this.answer());
    }
    return this.answer();
  }

  *doubling(): Generator<ScaleProgress, ScaleAnswer, void> {
    let first = this.job.run.N;
    let firstProblem: Problem | undefined;
    for (let N; (N = first * 2 ** this.series.runs.length) <= LARGEST_N;) {
      const problem = this.isAffordable() ? yield* this.runAt(N) : this.budgetSpent(N);
      if (!problem) continue;
      const { code, message: detail, facts } = problem;
      if (this.best.runs.length > 0) return this.answer({ N, code, detail, ...(facts.line && { line: facts.line }) });
      firstProblem ??= problem;
      if (code !== "register_bound" || N >= LATEST_START) throw firstProblem;
      first *= 2;
    }
    return this.answer();
  }

  private get best(): Series {
    return this.furthest && this.furthest.runs.length > this.series.runs.length ? this.furthest : this.series;
  }

  /** False if the next run would pass the budget, should the cost rise as it last did. */
  private isAffordable(): boolean {
    const [before, last] = this.series.runs.slice(-2).map(({ point }) => point.total);
    return this.series.runs.length < 3 || this.spent + (last / before) * last <= this.job.budget;
  }

  private budgetSpent(N: number): Problem {
    const { budget, sizes } = this.job;
    const advice = raiseBudget(budget, this.limits.maxInstructions) + (sizes ? `, or lower ${option("sizes")}` : "");
    const detail = `The sweep's budget of ${grouped(budget)} instructions does not reach to N = ${N}. ${advice}.`;
    return new Problem("budget_exceeded", detail);
  }

  /** Adds the point at N, or else replaces the program by a larger one, or else gives the problem. */
  private *runAt(N: number): Generator<ScaleProgress, Problem | undefined, void> {
    yield this.progress(N, 0);
    try {
      const request = { ...this.request, ...this.inputAt(N), N, maxInstructions: this.job.budget - this.spent };
      const steps = refusingEach(attempt(this.series.prepared, request));
      let next = steps.next();
      for (; !next.done; next = steps.next()) yield this.progress(N, next.value.total);
      const { prepared, result } = next.value;
      this.spent += result.total;
      const enlarged = refusing(() => prepared.enlarge?.(result, N));
      if (enlarged) this.replaceProgram(enlarged);
      else if (result.trap?.kind === "budget_exceeded") return this.budgetSpent(N);
      else this.series.runs.push(measure(request, next.value, concludeRun(next.value, request)));
      return undefined;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (error.facts.parameter === "generate") return error;
      const advice = this.adviceOnInput(error);
      return new Problem(error.code, `At N = ${N}: ${error.message}${advice}`, { ...error.facts, output: undefined });
    }
  }

  private adviceOnInput({ code, status }: Problem): string {
    if (code === "input_exhausted") return ` List all that it reads in ${option("generate")}.`;
    const lacksArguments = status === 422 && this.request.arguments?.length === 0;
    return lacksArguments ? ` The function was called with no arguments: list them in ${option("generate")}.` : "";
  }

  private inputAt(N: number): Pick<ExecuteRequest, "input" | "arguments"> {
    const values = this.generators.at(N);
    if (this.request.call !== undefined) return { arguments: values };
    return { input: asTape(values, FRONT_ENDS[this.series.prepared.language].isSigned) };
  }

  /** Counts of different programs lie on different curves. More memory alone leaves the code as it is. */
  private replaceProgram(prepared: Prepared): void {
    if (isSameCode(prepared, this.series.prepared)) return void (this.series.prepared = prepared);
    this.furthest = this.best;
    this.series = { prepared, runs: [] };
  }

  private progress(N: number, running: number): ScaleProgress {
    const { sizes, budget } = this.job;
    const points = this.series.runs.map(({ point }) => point);
    const instructions = this.spent + running;
    const share = sizes ? points.length / sizes.length : instructions / budget;
    return { N, share, instructions, points, soFar: () => ({ ...this.answer(), instructions }) };
  }

  private answer(stopped?: Stop): ScaleAnswer {
    const { prepared, runs } = this.best;
    const { language, notes } = prepared;
    return {
      language,
      ...growthOver(runs, prepared),
      warnings: runs.at(-1)?.warnings ?? [],
      ...(notes?.length && { notes }),
      instructions: this.spent,
      ...(stopped && { stopped }),
    };
  }
}

/** Yields every few milliseconds of running; to cancel, stop calling `next`. Throws a `Problem`. */
export function* sweep(job: ScaleJob, limits: Limits): Generator<ScaleProgress, ScaleAnswer, void> {
  const runs = refusing(() => new Sweep(job, limits));
  return yield* job.sizes ? runs.overSizes(job.sizes) : runs.doubling();
}
