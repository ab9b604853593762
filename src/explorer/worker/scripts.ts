/** Users' scripts and listings, run as `/run` runs them. */
import { type RunAnswer, RunFailure, runPrepared } from "../../language/execute.js";
import { prepare, runOptionsFor } from "../../language/prepare.js";
import type { RunRequest, SourceRequest } from "../../language/prepared.js";
import { type Section, sectionsOf } from "../../machine/image.js";
import { grouped } from "../numbers.js";
import type { NamedRun } from "./frame.js";
import type { Fault } from "./jobs.js";
import { latest } from "./latest.js";
import { report } from "./progress.js";

export type Script = SourceRequest & RunRequest;

/** A run that fails is not an error here: it has outputs, and it can be stepped through. */
export type Ran = RunAnswer | { readonly output: readonly string[]; readonly fault: Fault };

const preparedFor = latest((request: SourceRequest) => {
  report("Compiling");
  return prepare(request);
});

const compile = ({ language, source, c, d }: Script) => preparedFor({ language, source, c, d });

export function check(script: Script): void {
  runOptionsFor(compile(script), script);
}

export function run(script: Script): Ran {
  const prepared = compile(script);
  const { budget } = runOptionsFor(prepared, script);
  try {
    for (const slices = runPrepared(prepared, script); ;) {
      const next = slices.next();
      if (next.done) return next.value;
      report(`Running: ${grouped(next.value.total)} instructions`, next.value.total / budget);
    }
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    return { output: error.output, fault: { message: error.message, line: error.line } };
  }
}

export function scriptRun(script: Script): NamedRun {
  const prepared = compile(script);
  const { codes, lines, image } = prepared;
  const { input, budget, ...ram } = runOptionsFor(prepared, script);
  if (image) return { ...image, sections: sectionsOf(image, image.procedures[0]), ram, input, budget };
  const steps = Array.from(lines, (line) => ({ path: [], line }));
  const listing: Section = { ...codes[0], name: "listing", steps, stepOf: Uint32Array.from(steps.keys()) };
  return { sections: [listing], preprocessing: [], registerNames: new Map(), ram, input, budget };
}
