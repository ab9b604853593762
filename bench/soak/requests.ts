/** The kinds of request in a soak. */
import type { Seeded } from "../../test/support/seeded.js";
import { type AnswerJson, named, type ProblemJson, type Range, type Signature, wantedOf } from "../service.js";

/** The members of any route's reply. A broken service may leave out whichever it likes. */
export interface Reply extends Partial<AnswerJson & ProblemJson> {
  readonly error?: ProblemJson;
  readonly results?: Reply[];
  readonly steps?: unknown[];
  readonly output?: string[];
}

export interface Request {
  readonly path: string;
  readonly body?: object;
  /** From BigInt alone. `found(reply)` must equal it. */
  readonly wanted: unknown;
  readonly found: (reply: Reply) => unknown;
}

interface Context {
  readonly random: Seeded;
  readonly range: Range;
  readonly ops: readonly Signature[];
}

export interface Kind {
  readonly name: string;
  readonly make: (context: Context) => Request;
  readonly clients: number;
}

/** A reply as the oracles would put it: the result, "overflow", or a problem's code. */
function outcomeOf({ error, code = error?.code, status, result, instructions }: Reply): string | undefined {
  if (code !== undefined || !instructions) return code;
  const counted = Object.values(instructions.byOpcode).reduce((sum, count) => sum + count);
  if (counted !== instructions.total || counted > instructions.bound)
    return `miscounted ${JSON.stringify(instructions)}`;
  return result ?? status;
}

const queryString = (fields: Record<string, string>): string => new URLSearchParams(fields).toString();

function query({ random, range, ops }: Context) {
  const operation = random.pick(ops);
  const values = operation.operands.map(() => random.operand(range.limit));
  return { op: operation.name, operands: named(operation, values), wanted: wantedOf(operation.name, values, range) };
}

function single(context: Context): Request {
  const { op, operands, wanted } = query(context);
  return { path: `/op/${op}?${queryString(operands)}`, wanted, found: outcomeOf };
}

function trace(context: Context): Request {
  const { op, operands, wanted } = query(context);
  const limit = 1 + context.random.index(500);
  const isWhole = ({ steps, instructions }: Reply) => steps?.length === Math.min(limit, instructions?.total ?? NaN);
  return {
    path: `/op/${op}/trace?${queryString({ ...operands, limit: String(limit) })}`,
    wanted,
    found: (reply) => (reply.code || isWhole(reply) ? outcomeOf(reply) : `a page of ${reply.steps?.length} steps`),
  };
}

function batch(context: Context): Request {
  const queries = Array.from({ length: 1 + context.random.index(100) }, () => query(context));
  return {
    path: "/batch",
    body: { queries: queries.map(({ op, operands }) => ({ op, ...operands })) },
    wanted: queries.map(({ wanted }) => wanted),
    found: (reply) => reply.results?.map(outcomeOf) ?? reply.code,
  };
}

const EXPRESSIONS: ((k: bigint) => [string, (x: bigint, y: bigint, range: Range) => bigint | string])[] = [
  (k) => [`x * y + ${k}`, (x, y) => x * y + k],
  (k) => [`sqrt(x*x + y*y) + ${k}`, (x, y, range) => BigInt(wantedOf("sqrt", [x * x + y * y], range)) + k],
  (k) => [`(x + ${k}) % y`, (x, y, range) => wantedOf("mod", [x + k, y], range)],
  (k) => [`x < y ? y - x : xor(x, ${k})`, (x, y) => (x < y ? y - x : x ^ k)],
];

/** Most expressions repeat. One in ten is new, so the cache fills and has to evict. */
function expression({ random, range }: Context): Request {
  const [expr, evaluate] = random.pick(EXPRESSIONS)(random.index(10) === 0 ? random.below(range.limit) : 7n);
  const [x, y] = [random.operand(range.limit), random.operand(range.limit)];
  return {
    path: "/eval",
    body: { expr, operands: { x: String(x), y: String(y) } },
    wanted: String(evaluate(x, y, range)),
    found: outcomeOf,
  };
}

const PRODUCTS = `
const seen = [];
let product = 1;
for (let count = read(); count > 0; count--) {
  const factor = read();
  seen[factor]++;
  product = (product * factor + seen[factor]) % N;
  output(product);
}`;

/** `seen` starts at zero, so a run that inherits another's memory goes wrong. */
function run({ random }: Context): Request {
  const N = 20 + random.index(2000);
  const factors = Array.from({ length: random.index(20) }, () => random.index(20));
  let product = 1n;
  const wanted = factors.map((factor, position) => {
    const seen = factors.slice(0, position + 1).filter((earlier) => earlier === factor).length;
    return String((product = (product * BigInt(factor) + BigInt(seen)) % BigInt(N)));
  });
  const body = { source: PRODUCTS, N, input: [factors.length, ...factors] };
  return { path: "/run", body, wanted, found: (reply) => reply.output ?? reply.code };
}

function mistake({ random, range }: Context): Request {
  const x = random.operand(range.limit);
  const [wanted, path, body] = random.pick<[string, string, object?]>([
    ["invalid_operand", `/op/mult?x=${x}&y=-1`],
    ["invalid_operand", `/op/mult?x=${x}`],
    ["operand_out_of_range", `/op/sqrt?x=${range.limit + x}`],
    ["unknown_operation", `/op/mult${x}?x=1&y=1`],
    ["not_found", `/missing/${x}`],
    ["invalid_request", "/batch", { queries: String(x) }],
    ["syntax_error", "/eval", { expr: `${x} +` }],
    ["input_exhausted", "/run", { source: "output(read());", N: 100 }],
    ["budget_exceeded", "/run", { source: "while (1) {}", N: 100, maxInstructions: 100_000 }],
  ]);
  return { path, body, wanted, found: (reply) => reply.code };
}

/** Each kind has clients of its own, so that slow kinds do not crowd out quick ones. */
export const KINDS: Kind[] = [
  { name: "/op", make: single, clients: 4 },
  { name: "trace", make: trace, clients: 1 },
  { name: "/batch", make: batch, clients: 1 },
  { name: "/eval", make: expression, clients: 2 },
  { name: "/run", make: run, clients: 1 },
  { name: "bad input", make: mistake, clients: 1 },
];
