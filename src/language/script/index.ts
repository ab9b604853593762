/** Scripts: a subset of JavaScript's syntax, on the natural numbers. */
import { cellsNeeded } from "../../machine/image.js";
import { SourceError } from "../../machine/source-error.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { transcribeChecked } from "../backend/causes.js";
import { longestReport } from "../backend/faults.js";
import { codeOf } from "../backend/image.js";
import { LimitExceeded, withDefaults } from "../limits.js";
import { DEFAULT_C } from "../options.js";
import type { FrontEnd, Prepared, SourceRequest } from "../prepared.js";
import { Source } from "../syntax/parse.js";
import { compileScript } from "./compile.js";
import { ScriptReader } from "./reader.js";

export function isScript({ source, limits }: SourceRequest): boolean {
  try {
    new ScriptReader(new Source(source, withDefaults(limits)), CATALOGUE).read();
    return true;
  } catch (error) {
    if (error instanceof SourceError || error instanceof LimitExceeded) return false;
    throw error;
  }
}

function prepare(request: SourceRequest): Prepared {
  const { source, c = DEFAULT_C, d } = request;
  const { warnings, notes, ...image } = compileScript(source, request);
  return {
    language: "script",
    ...codeOf(image),
    c,
    d,
    warnings,
    notes,
    memory: (N) => ({ registers: image.registers, cells: cellsNeeded(image, N) }),
    wordsFor: (outputs) => outputs + longestReport(image.procedures[0]),
    transcribe: (ending, N) => transcribeChecked(image, { c, d }, N, ending),
  };
}

/** Whatever no other language claims is a script. */
export const script: FrontEnd = { claims: () => true, prepare };
