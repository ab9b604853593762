import type { Procedure } from "../machine/image.js";
import type { OpcodeCounts } from "../machine/instructions.js";
import type { QueryResult } from "../machine/machine.js";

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
  ran: QueryResult,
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

/**
 * As the service sends it, with operands and result in decimal, between the fields of `subject` and those of `more`.
 * Joining texts is several times as fast as spreading the three into one object.
 */
export function answerJson(subject: { op: string } | { expr: string }, answer: Answer, more?: object): string {
  const { status, result, instructions, machine } = answer;
  const operands = Object.keys(answer.operands).map((name) => `${JSON.stringify(name)}:"${answer.operands[name]}"`);
  const outcome = JSON.stringify({ status, result: result?.toString() ?? null, instructions, machine });
  const end = more ? `,${JSON.stringify(more).slice(1)}` : "}";
  return `${JSON.stringify(subject).slice(0, -1)},"operands":{${operands.join()}},${outcome.slice(1, -1)}${end}`;
}
