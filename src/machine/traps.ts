const DESCRIPTIONS = {
  register_bound: "a value or an address passes the register bound",
  input_exhausted: "the input is exhausted",
  division_by_zero: "it divides by zero",
  budget_exceeded: "the instruction budget is spent",
  memory_limit: "an address lies past the memory limit",
  output_limit: "the output limit is reached",
};

export type TrapKind = keyof typeof DESCRIPTIONS;

/** The program cannot go on. The instruction at `at` has changed nothing and has not been counted. */
export class Trap extends Error {
  override readonly name = "Trap";

  constructor(
    readonly kind: TrapKind,
    readonly at: number,
    /** The value or address at fault, for `register_bound` and `memory_limit`. For `Input i j`, the position. */
    readonly value?: number,
  ) {
    super(`The program stops at instruction ${at}: ${DESCRIPTIONS[kind]}${value === undefined ? "" : ` (${value})`}.`);
  }
}
