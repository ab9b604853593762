/** What the page can ask of a worker, and the messages between them. */
import { ask, compareMethods, operandsOf } from "./ask.js";
import type { Fault } from "./fault.js";
import { compile } from "./machines.js";
import { measure } from "./measure.js";
import type { Progress } from "./progress.js";
import { check, recognise, run, scale } from "./scripts.js";
import { move, open } from "./stepping.js";

export const JOBS = { operandsOf, ask, compareMethods, compile, measure, open, move, recognise, check, run, scale };

export type JobName = keyof typeof JOBS;
export type Input<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface Request {
  readonly name: JobName;
  readonly input: unknown;
}

/** Requests are answered in order. Each gets any amount of progress, then an output or a fault. */
export type Reply = { readonly progress: Progress } | { readonly output: unknown } | { readonly fault: Fault };
