/** Compiling and running users' code, to the end and on the caller's thread: a worker's, or the command's. */
import { nameOf, option } from "../language/advice.js";
import {
  answerOf,
  type ExecuteRequest,
  type Progress,
  type RunAnswer,
  RunFailure,
  runToTheEnd,
} from "../language/execute.js";
import { compileExpression } from "../language/expression.js";
import { LimitExceeded } from "../language/limits.js";
import { FRONT_ENDS, languageOf, prepareFor } from "../language/prepare.js";
import { type Language, LANGUAGES, type Run } from "../language/prepared.js";
import { cellsNeeded, type Image } from "../machine/image.js";
import { Machine } from "../machine/machine.js";
import { MemoryTooLarge } from "../machine/ram.js";
import { finish } from "../machine/run.js";
import { SourceError } from "../machine/source-error.js";
import type { Answer } from "./answer.js";
import { readArguments } from "./arguments.js";
import { budgetExceeded, concludeExpression, type Operands } from "./expressions.js";
import { type Limits, raiseLimit, tooLarge } from "./limits.js";
import { arrange } from "./operands.js";
import { grouped, Problem } from "./problem.js";
import type { ExpressionJob, RunJob } from "./requests.js";
import { readTape } from "./tape.js";

/** Runs `work`, and turns what the layers below throw at a user's mistake into a problem. */
export function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) {
      const { line, column, others } = error;
      const errors = [error, ...others].map(({ line, column, message }) => ({ line, column, detail: message }));
      const detail = errors.map(({ line, column, detail }) => `Line ${line}, column ${column}: ${detail}`).join("\n");
      throw new Problem("syntax_error", detail, { line, column, ...(others.length > 0 && { errors }) });
    }
    if (error instanceof LimitExceeded) {
      const { limitName: limit, limit: maximum, message } = error;
      throw new Problem("too_large", `${message} That is the limit ${limit}. ${raiseLimit(limit)}`, { limit, maximum });
    }
    if (error instanceof RunFailure) {
      const { code, message, line, value, output } = error;
      throw new Problem(code, message, { line, value, output });
    }
    if (error instanceof MemoryTooLarge) {
      throw new Problem("too_large", `${error.message} Lower ${option("N")}.`, { limit: "memoryCells" });
    }
    // Options that make no sense together. Any other RangeError is a fault.
    const parameter =
      error instanceof RangeError &&
      /^(arguments|N|c|d|root|power|ops|call) (must be|is for) /.exec(error.message)?.[1];
    if (!parameter) throw error;
    throw new Problem("invalid_request", error.message.replace(parameter, nameOf), { parameter });
  }
}

/** `refusing`, for work that is done in steps. */
export function* refusingEach<Step, Result>(steps: Generator<Step, Result, void>): Generator<Step, Result, void> {
  for (;;) {
    const { done, value } = refusing(() => steps.next());
    if (done) return value;
    yield value;
  }
}

export const compileJob = ({ expr, d, form, method, root }: ExpressionJob, limits: Limits): Image =>
  refusing(() => compileExpression(expr, { d, form, method, root, limits }));

/** The expression's machine with its tables built, and their count. */
export function preprocess(image: Image, job: ExpressionJob, { memoryCells }: Limits) {
  const cells = cellsNeeded(image, job.N);
  if (cells > memoryCells) {
    const finding = `The tables need ${grouped(cells)} cells; lower ${option("N")}, or raise ${option("root")}.`;
    throw tooLarge(finding, "memoryCells", memoryCells);
  }
  const machine = refusing(() => new Machine(image, job.N));
  for (const { instructions } of machine.preprocess())
    if (instructions > job.maxInstructions) throw budgetExceeded(job);
  return { machine, setup: machine.report().instructions };
}

/** One query on a machine made for it. */
export function evaluateOnce(image: Image, job: ExpressionJob, operands: Operands, limits: Limits): Answer {
  const [procedure] = image.procedures;
  const values = arrange(procedure.operands, operands);
  const { machine, setup } = preprocess(image, job, limits);
  return concludeExpression(job, setup, procedure, values, machine.query(procedure, values));
}

/** The job with its language settled, and its input and arguments read. */
export function readJob(job: RunJob, limits: Limits): ExecuteRequest & { readonly language: Language } {
  const { source, call } = job;
  const language = languageOf({ language: job.language, source, call, ops: job.ops, limits });
  if (!LANGUAGES.includes(language)) {
    const detail = `${nameOf("language")} must be one of ${LANGUAGES.join(", ")}.`;
    throw new Problem("invalid_request", detail, { parameter: "language" });
  }
  const input = readTape(job.input ?? [], limits, FRONT_ENDS[language].isSigned);
  return { ...job, language, input, arguments: readArguments(job, language, limits), limits };
}

/** Compiles and runs. A run that fails is returned like any other, for `concludeRun`. */
export const startRun = (request: ExecuteRequest): Generator<Progress, Run, void> =>
  refusingEach(
    runToTheEnd(
      refusing(() => prepareFor(request)),
      request,
    ),
  );

/** The run's answer. If it failed, throws the problem, with the counts until then. */
export function concludeRun(run: Run, request: ExecuteRequest): RunAnswer {
  try {
    return refusing(() => answerOf(run, request));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const { setup, total, space } = run.result;
    const instructions = { own: total - setup, setup, total };
    throw new Problem(error.code, error.message, { ...error.facts, instructions, space });
  }
}

export function runJob(job: RunJob, limits: Limits): RunAnswer {
  const request = refusing(() => readJob(job, limits));
  return concludeRun(finish(startRun(request)), request);
}
