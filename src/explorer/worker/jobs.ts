/** What the page can ask of a worker, and the messages between them. */
import { ask, operandsOf } from "./ask.js";
import { compile } from "./machines.js";
import { measure } from "./measure.js";
import type { Progress } from "./progress.js";
import { check, run } from "./scripts.js";
import { move, open } from "./stepping.js";

export const JOBS = { operandsOf, ask, compile, measure, open, move, check, run };

export type JobName = keyof typeof JOBS;
export type Input<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface Request {
  readonly name: JobName;
  readonly input: unknown;
}

/** An error, with its place in the user's source if it has one. */
export interface Fault {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** Requests are answered in order. Each gets any amount of progress, then an output or a fault. */
export type Reply = { readonly progress: Progress } | { readonly output: unknown } | { readonly fault: Fault };
