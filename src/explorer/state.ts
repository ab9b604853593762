/** All that a share link holds. Numbers that the user types are kept as typed. */
import type { Language } from "../api/requests.js";
import type { Form } from "../machine/image.js";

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

export interface WriteState {
  language: Language;
  source: string;
  N: string;
  input: string;
  c: string;
  d: string;
  budget: string;
  /** The source lines that have a breakpoint. */
  lines: number[];
  position: Position;
}

export interface State {
  view: (typeof VIEWS)[number];
  query: QueryState;
  scale: ScaleState;
  step: Position;
  write: WriteState;
}

/** The machine of the service that served the page. */
export interface ServedMachine {
  readonly N: number;
  readonly d: number;
  readonly form: Form;
  readonly root: number;
  readonly ops: readonly string[];
}

export const startPosition = (): Position => ({ phase: "query", time: 0, breakpoints: [] });
