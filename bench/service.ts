/** What the benchmarks and the soak know of a running service, and how they check its answers. */
import { ORACLES } from "../test/support/oracles.js";

/** A machine as the oracles take it: `limit` is N^d. */
export interface Range {
  readonly N: bigint;
  readonly limit: bigint;
}

export interface Signature {
  readonly name: string;
  readonly operands: readonly string[];
}

export interface AnswerJson {
  readonly op: string;
  readonly operands: Record<string, string>;
  readonly status: string;
  readonly result?: string;
  readonly instructions: { readonly total: number; readonly bound: number; readonly byOpcode: Record<string, number> };
  readonly machine: unknown;
}

export interface ProblemJson {
  readonly code: string;
  readonly detail: string;
}

export type BatchEntry = AnswerJson | { readonly error: ProblemJson };

type Oracle = (...operandsAndRange: (bigint | Range)[]) => bigint | string;

/** The result by the operation's definition, or "overflow" or "undefined". */
export const wantedOf = (op: string, values: readonly bigint[], range: Range): string =>
  String((ORACLES as Record<string, unknown> as Record<string, Oracle>)[op](...values, range));

export const named = ({ operands }: Signature, values: readonly bigint[]): Record<string, string> =>
  Object.fromEntries(operands.map((name, at) => [name, String(values[at])]));

const PATIENCE_MILLISECONDS = 60_000;

/** A POST if there is a body. A problem is a reply like any other. */
export async function ask<Reply>(url: string, body?: object): Promise<Reply | ProblemJson> {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  try {
    const response = await fetch(url, { ...(body && post), signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
    return (await response.json()) as Reply | ProblemJson;
  } catch (error) {
    throw new Error(`${url} gave no JSON: ${String((error as Error).cause ?? error)}`);
  }
}

/** Throws on a problem. */
export async function get<Reply extends object>(url: string): Promise<Reply> {
  const reply = await ask<Reply>(url);
  if ("code" in reply) throw new Error(`${url} answered ${reply.code}: ${reply.detail}`);
  return reply;
}

/** What the service at `url` says of itself. */
export async function survey(url: string) {
  const [{ N, d, operandLimit }, { ops }] = await Promise.all([
    get<{ N: number; d: number; operandLimit: string }>(`${url}/machine`),
    get<{ ops: Signature[] }>(`${url}/op`),
  ]);
  const range: Range = { N: BigInt(N), limit: BigInt(operandLimit) };
  return { N, d, range, ops };
}
