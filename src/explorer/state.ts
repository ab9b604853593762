/** All that a share link holds. Numbers that the user types are kept as typed. */
import type { Language } from "../api/requests.js";
import type { Measure } from "../api/scale/answer.js";
import type { Form, Method } from "../machine/image.js";

export const VIEWS = ["ask", "scale", "step", "write"] as const;
export const PHASES = ["query", "preprocessing"] as const;

/** What `query.op` is when the query is `query.expr`. */
export const EXPRESSION = "expression";

export interface QueryState {
  op: string;
  expr: string;
  operands: Record<string, string>;
  N: string;
  d: string;
  form: Form;
  method: Method;
  root: string;
}

export interface ScaleState {
  op: string;
  d: string;
}

export interface Position {
  phase: (typeof PHASES)[number];
  /** Instructions executed since the start of the phase. */
  time: number;
  /** Indexes of instructions. */
  breakpoints: number[];
}

export interface Program {
  /** Of the file or the example that it came from. */
  name: string;
  language: Language | "auto";
  source: string;
  N: string;
  input: string;
  call: string;
  arguments: string;
  c: string;
  d: string;
  root: string;
  power: string;
  budget: string;
  /** Its arguments or input at each size of a sweep. */
  generate: string;
}

export interface GrowthState {
  measure: Measure;
  /** Whether the program in the editor is plotted. */
  isMeasured: boolean;
  /** The program that is plotted beside it. There is none while this has no source. */
  held: Program;
}

export interface WriteState extends Program {
  /** The source lines that have a breakpoint. */
  lines: number[];
  position: Position;
}

export interface State {
  view: (typeof VIEWS)[number];
  query: QueryState;
  scale: ScaleState;
  /** The query of Step through, and the place in it. */
  stepped: QueryState;
  step: Position;
  write: WriteState;
  growth: GrowthState;
}

/** The machine of the service that served the page. */
export interface ServedMachine {
  readonly N: number;
  readonly d: number;
  readonly form: Form;
  readonly method: Method;
  readonly root: number;
  readonly ops: readonly string[];
}

export const startPosition = (): Position => ({ phase: "query", time: 0, breakpoints: [] });

export function programOf(write: WriteState): Program {
  const program: Program & Partial<WriteState> = { ...write };
  delete program.lines;
  delete program.position;
  return program;
}
