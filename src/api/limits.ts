import { limitSetting } from "../language/advice.js";
import { LANGUAGE_LIMITS } from "../language/limits.js";
import { grouped, Problem, type ProblemCode } from "./problem.js";

/** The limits on users' code, and the service's own. A refusal names a limit by its key, and so does RAM_LIMITS. */
export const DEFAULT_LIMITS = {
  ...LANGUAGE_LIMITS,
  /** Characters of one operand, or of any other number in a request. */
  operandLength: 4096,
  /** The budget of a sweep that asks for none, for all its runs and their set-ups. */
  scaleInstructions: 1e9,
  /** In the lists that are generated for one size of a sweep. */
  generatedItems: 2 ** 21,
  bodyBytes: 4 * 2 ** 20,
  batchQueries: 10_000,
  /** In one page of a trace. */
  traceSteps: 10_000,
  /** Compiled expressions with their tables, and listings. */
  cacheBytes: 256 * 2 ** 20,
  /** A host with cores to spare raises this default. */
  workers: 2,
  /** Requests that wait for a worker. */
  queue: 32,
  /** Batches, traces and programs that are being sent at once. */
  streams: 128,
  /** To send a whole request. */
  requestSeconds: 30,
  /** For a connection on which nothing moves. */
  idleSeconds: 75,
  /** For the requests in flight after a signal. */
  shutdownSeconds: 25,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;
export type LimitName = keyof Limits;

export const isLimitName = (name: string): name is LimitName => Object.hasOwn(DEFAULT_LIMITS, name);

export const raiseLimit = (limit: LimitName): string => `To allow more, raise ${limitSetting(limit)}.`;

/** `finding` is a whole sentence, such as "The batch has 10,001 queries." */
export const overLimit = (code: ProblemCode, finding: string, limit: LimitName, maximum: number): Problem =>
  new Problem(code, `${finding} The limit ${limit} is ${grouped(maximum)}. ${raiseLimit(limit)}`, { limit, maximum });

export const tooLarge = (finding: string, limit: LimitName, maximum: number): Problem =>
  overLimit("too_large", finding, limit, maximum);
