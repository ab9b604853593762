/** An expression's operands and its answer. */
import { option, raiseBudget } from "../language/advice.js";
import type { Procedure } from "../machine/image.js";
import type { QueryResult } from "../machine/machine.js";
import { type Answer, answerOf } from "./answer.js";
import { type Limits, tooLarge } from "./limits.js";
import { type Given, OperandRange } from "./operands.js";
import { grouped, Problem } from "./problem.js";
import type { ExpressionJob } from "./requests.js";

/** Values that are known to be in range, by name. */
export type Operands = Readonly<Record<string, bigint>>;

export function budgetExceeded({ maxInstructions, largestBudget }: ExpressionJob): Problem {
  const finding = `With its preprocessing, the expression needs more than ${grouped(maxInstructions)} instructions.`;
  return new Problem(
    "budget_exceeded",
    `${finding} ${raiseBudget(maxInstructions, largestBudget)}, or lower ${option("N")}.`,
  );
}

/** Reads the values before the names are known, so that a wrong one is refused before anything is compiled. */
export function readValues(
  given: Given,
  { N, d }: ExpressionJob,
  { operandLength, expressionNodes }: Limits,
): Operands {
  const names = Object.keys(given);
  if (names.length > expressionNodes) {
    throw tooLarge("There are more operands than an expression can use.", "expressionNodes", expressionNodes);
  }
  const range = new OperandRange(N, d, operandLength, option);
  return Object.fromEntries(names.map((name) => [name, range.readOne(name, given[name])]));
}

export function concludeExpression(
  job: ExpressionJob,
  setup: number,
  procedure: Procedure,
  values: readonly bigint[],
  ran: QueryResult,
): Answer {
  if (setup + ran.total > job.maxInstructions) throw budgetExceeded(job);
  if (ran.status !== "undefined") return answerOf(procedure, values, ran, job);
  throw new Problem("undefined", "A part of the expression is undefined for these operands, as x / 0 or log2(0) is.");
}
