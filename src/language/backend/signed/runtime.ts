import type { Builder } from "../../../compiler/index.js";
import type { Linear } from "../bounds.js";
import { Flow } from "./flow.js";
import { Integers } from "./integers.js";
import { Kinds } from "./kinds.js";
import { Layout } from "./layout.js";
import { Magnitudes, type Mode } from "./magnitudes.js";
import { Tape } from "./tape.js";
import { type Analysis, TRUE, WIDE_NEGATIVE, WIDE_POSITIVE } from "./types.js";

/** All that a front end generates signed code with, in one pass. */
export interface Runtime extends Mode {
  readonly code: Builder;
  readonly analysis: Analysis;
  readonly flow: Flow;
  readonly layout: Layout;
  readonly kinds: Kinds;
  readonly magnitudes: Magnitudes;
  readonly integers: Integers;
  readonly tape: Tape;
}

export function createRuntime(code: Builder, analysis: Analysis, M: Linear, mode: Mode): Runtime {
  const flow = new Flow(code, analysis);
  const layout = new Layout(code, M);
  // The set-up may read these from the tape.
  for (const kind of [TRUE, WIDE_POSITIVE, WIDE_NEGATIVE]) layout.single(kind);
  const kinds = new Kinds(flow, layout);
  const magnitudes = new Magnitudes(flow, layout, kinds, mode);
  const integers = new Integers(flow, layout, kinds, magnitudes);
  const tape = new Tape(flow, layout, kinds, magnitudes, integers);
  return { ...mode, code, analysis, flow, layout, kinds, magnitudes, integers, tape };
}
