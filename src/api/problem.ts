/** Each stable code, with its HTTP status and its title. */
export const PROBLEM_KINDS = {
  invalid_operand: [400, "Invalid operand"],
  invalid_request: [400, "Invalid request"],
  syntax_error: [400, "Syntax error"],
  unknown_operation: [404, "Unknown operation"],
  not_found: [404, "Not found"],
  method_not_allowed: [405, "Method not allowed"],
  timeout: [408, "Request timeout"],
  precondition_failed: [412, "Precondition failed"],
  too_large: [413, "Too large"],
  unsupported_encoding: [415, "Unsupported encoding"],
  range_not_satisfiable: [416, "Range not satisfiable"],
  operand_out_of_range: [422, "Operand out of range"],
  undefined: [422, "Undefined"],
  budget_exceeded: [422, "Budget exceeded"],
  register_bound: [422, "Register bound exceeded"],
  input_exhausted: [422, "Input exhausted"],
  not_an_integer: [422, "Not an integer"],
  thrown: [422, "Thrown"],
  /** Only the proxy of deploy/nginx.conf gives this one. */
  rate_limited: [429, "Too many requests"],
  internal_error: [500, "Internal error"],
  not_ready: [503, "Not ready"],
  busy: [503, "Busy"],
  worker_failed: [503, "Worker failed"],
} as const;

export type ProblemCode = keyof typeof PROBLEM_KINDS;

export interface StartupProgress {
  readonly phase: "compiling" | "preprocessing" | "stopping";
  /** The operation being compiled, or the table being built. */
  readonly current?: string;
  readonly done: number;
  readonly total: number;
  /** Executed so far by the preprocessing. */
  readonly instructions: number;
}

/** What a problem tells a program, beside the sentence that it tells a person. */
export interface ProblemFacts {
  readonly parameter?: string;
  readonly line?: number;
  readonly column?: number;
  /** Every mistake, if a source has several. */
  readonly errors?: readonly { readonly line: number; readonly column: number; readonly detail: string }[];
  readonly value?: string;
  /** What a run had output before it failed. */
  readonly output?: readonly string[];
  /** Its counts until then. */
  readonly instructions?: { readonly own: number; readonly setup: number; readonly total: number };
  readonly space?: number;
  /** What a sweep had measured before it failed. */
  readonly points?: readonly Readonly<Record<string, number>>[];
  readonly limit?: string;
  readonly maximum?: number;
  readonly nearest?: string;
  readonly operandLimit?: string;
  readonly dNeeded?: number;
  readonly progress?: StartupProgress;
}

/** A refusal. Its message says what to change. */
export class Problem extends Error {
  override readonly name = "Problem";

  constructor(
    readonly code: ProblemCode,
    detail: string,
    readonly facts: ProblemFacts = {},
  ) {
    super(detail);
  }

  get status(): number {
    return PROBLEM_KINDS[this.code][0];
  }

  /** The members of RFC 9457, then the code and the facts. */
  toJSON() {
    const [status, title] = PROBLEM_KINDS[this.code];
    return {
      type: `urn:cstpp:problem:${this.code}`,
      title,
      status,
      detail: this.message,
      code: this.code,
      ...this.facts,
    };
  }
}

const QUOTED_LENGTH = 40;

/** A user's text with no control character left raw. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);

/** The same as it may stand in a message: short, and in quotes. */
export const quote = (text: string): string =>
  printable(JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}...` : text));

export const grouped = (count: number | bigint): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
