import { availableParallelism } from "node:os";
import { Problem, grouped } from "./problem.js";

/** Each limit's default, and what it counts. A refusal names the limit by its key here. */
const LIMITS = {
  operandLength: [4096, "characters in an operand"],
  bodyBytes: [4 * 2 ** 20, "bytes in a request body"],
  batchQueries: [10_000, "queries in a batch"],
  traceSteps: [10_000, "steps in one page of a trace"],
  expressionNodes: [200, "nodes in an expression"],
  nestingDepth: [100, "levels of nesting"],
  programInstructions: [2_000_000, "instructions in a compiled program"],
  runInstructions: [1e8, "instructions in a run that does not ask for more"],
  maxInstructions: [1e10, "instructions that a run may ask for"],
  memoryCells: [2 ** 26, "cells of memory in a run"],
  outputWords: [100_000, "words of output"],
  cacheBytes: [256 * 2 ** 20, "bytes of cached expressions"],
  workers: [Math.min(4, Math.max(2, availableParallelism() - 1)), "worker threads"],
  queue: [32, "requests waiting for a worker"],
  streams: [128, "batches, traces and programs being sent at once"],
  requestSeconds: [30, "seconds to send a request"],
  idleSeconds: [75, "seconds that a connection may stay silent"],
  shutdownSeconds: [25, "seconds for requests in flight after a signal"],
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, [maximum]]) => [name, maximum]),
) as Limits;

export const isLimitName = (name: string): name is LimitName => Object.hasOwn(LIMITS, name);

export const describeLimit = (limit: LimitName, maximum: number): string =>
  `The limit ${limit} is ${grouped(maximum)} ${LIMITS[limit][1]}.`;

/** `finding` is a whole sentence, such as "The batch has 10,001 queries." */
export const tooLarge = (finding: string, limit: LimitName, maximum: number): Problem =>
  new Problem("too_large", `${finding} ${describeLimit(limit, maximum)}`, { limit, maximum });
