/** Scripts: a subset of JavaScript's syntax, on the natural numbers. */
import { SourceError } from "../../machine/source-error.js";
import { compileNaturals, type Naturals } from "../backend/naturals.js";
import { LimitExceeded, withDefaults } from "../limits.js";
import { operationsOf, readSizes } from "../options.js";
import type { FrontEnd, Prepared, SourceRequest } from "../prepared.js";
import { Source } from "../syntax/parse.js";
import { SPARE_INDEXES } from "./arrays.js";
import { Lowering } from "./lower.js";
import { ScriptReader } from "./reader.js";
import { roundingNotes } from "./remarks.js";

function read(request: SourceRequest) {
  const source = new Source(request.source, withDefaults(request.limits));
  const reader = new ScriptReader(source, operationsOf(request));
  return { source, reader, body: reader.read().body };
}

export function isScript(request: SourceRequest): boolean {
  try {
    read(request);
    return true;
  } catch (error) {
    if (error instanceof SourceError || error instanceof LimitExceeded) return false;
    throw error;
  }
}

function prepare(request: SourceRequest): Prepared {
  const sizes = readSizes(request);
  const { source, reader, body } = read(request);
  const build = (naturals: Naturals): void =>
    naturals.code.annotate({ line: source.program.body.at(-1)?.loc?.end.line ?? 1 }, () => {
      new Lowering(naturals, source.limits).statements(body);
      naturals.code.halt();
    });
  const spareIndexes = sizes.root > 1 ? SPARE_INDEXES : undefined;
  return {
    language: "script",
    ...compileNaturals({ name: "script", sizes, spareIndexes, build }, request),
    warnings: reader.warnings,
    notes: roundingNotes(reader.operators),
  };
}

/** Whatever no other language claims is a script. */
export const script: FrontEnd = { claims: () => true, prepare };
