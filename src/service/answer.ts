import type { Answer as RamAnswer } from "../machine/computer.js";
import type { Procedure } from "../machine/image.js";
import type { OpcodeCounts } from "../machine/instructions.js";
import type { OperandRange } from "./operands.js";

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
export function answerOf(procedure: Procedure, values: readonly bigint[], ran: RamAnswer, range: OperandRange): Answer {
  const operands: Record<string, bigint> = {};
  procedure.operands.forEach((name, position) => {
    // Assignment would take this one name for the prototype.
    if (name === "__proto__") Object.defineProperty(operands, name, { value: values[position], enumerable: true });
    else operands[name] = values[position];
  });
  return {
    operands,
    status: ran.result === null ? "overflow" : "ok",
    result: ran.result,
    instructions: { total: ran.total, bound: procedure.bound!, byOpcode: ran.byOpcode },
    machine: { N: range.N, d: range.d },
  };
}

/**
 * An answer's members as JSON, without the braces. Every query passes here, and JSON.stringify with a replacer for
 * BigInt would cost more than the query. Operands' names are identifiers, so they need no escapes.
 */
export function answerMembers({ operands, status, result, instructions, machine }: Answer): string {
  let given = "";
  for (const name in operands) given += `${given && ","}"${name}":"${operands[name]}"`;
  let counts = "";
  for (const name in instructions.byOpcode) {
    counts += `${counts && ","}"${name}":${instructions.byOpcode[name as keyof OpcodeCounts]}`;
  }
  return (
    `"operands":{${given}},"status":"${status}","result":${result === null ? "null" : `"${result}"`},` +
    `"instructions":{"total":${instructions.total},"bound":${instructions.bound},"byOpcode":{${counts}}},` +
    `"machine":{"N":${machine.N},"d":${machine.d}}`
  );
}

export const operationJson = (op: string, answer: Answer): string => `{"op":"${op}",${answerMembers(answer)}}`;
