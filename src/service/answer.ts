import type { Answer as RamAnswer } from "../machine/computer.js";
import type { Procedure } from "../machine/image.js";
import type { OpcodeCounts } from "../machine/instructions.js";

export interface Answer {
  readonly operands: Readonly<Record<string, bigint>>;
  readonly status: "ok" | "overflow";
  /** Null on overflow. */
  readonly result: bigint | null;
  readonly instructions: {
    readonly total: number;
    /** The procedure's longest path: no N and no operand makes `total` larger. */
    readonly bound: number;
    readonly byOpcode: OpcodeCounts;
  };
  readonly machine: { readonly N: number; readonly d: number };
}

/** The caller has refused an undefined result. */
export function answerOf(
  procedure: Procedure,
  values: readonly bigint[],
  ran: RamAnswer,
  { N, d }: Answer["machine"],
): Answer {
  return {
    operands: Object.fromEntries(procedure.operands.map((name, position) => [name, values[position]])),
    status: ran.result === null ? "overflow" : "ok",
    result: ran.result,
    instructions: { total: ran.total, bound: procedure.bound!, byOpcode: ran.byOpcode },
    machine: { N, d },
  };
}

/** As the service sends it, with operands and result in decimal. `subject` is the `op` or the `expr`. */
export function answerJson(subject: object, answer: Answer): string {
  const operands = Object.fromEntries(Object.entries(answer.operands).map(([name, value]) => [name, String(value)]));
  return JSON.stringify({ ...subject, ...answer, operands, result: answer.result?.toString() ?? null });
}
