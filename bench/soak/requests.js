/**
 * The kinds of request in a soak. Each makes `{ path, body?, wanted, found }`: `found(reply)` must equal `wanted`, which
 * comes from BigInt alone.
 */
import { ORACLES } from "../../test/support/oracles.js";

/** A reply as the oracles would put it: the result, "overflow", or a problem's code. */
function outcomeOf(reply) {
  const { code, status, result, instructions } = reply.error ?? reply;
  if (code !== undefined) return code;
  const counted = Object.values(instructions.byOpcode).reduce((sum, count) => sum + count);
  if (counted !== instructions.total || counted > instructions.bound)
    return `miscounted ${JSON.stringify(instructions)}`;
  return result ?? status;
}

const asText = (operands) => Object.fromEntries(Object.entries(operands).map(([name, value]) => [name, String(value)]));

function query({ random, machine, ops }) {
  const { name: op, operands: names } = random.pick(ops);
  const operands = Object.fromEntries(names.map((name) => [name, random.operand(machine.limit)]));
  return { op, operands: asText(operands), wanted: String(ORACLES[op](...Object.values(operands), machine)) };
}

function single(context) {
  const { op, operands, wanted } = query(context);
  return { path: `/op/${op}?${new URLSearchParams(operands)}`, wanted, found: outcomeOf };
}

function trace(context) {
  const { op, operands, wanted } = query(context);
  const limit = 1 + context.random.index(500);
  const isWhole = ({ steps, instructions }) => steps.length === Math.min(limit, instructions.total);
  return {
    path: `/op/${op}/trace?${new URLSearchParams({ ...operands, limit })}`,
    wanted,
    found: (reply) => (reply.code || isWhole(reply) ? outcomeOf(reply) : `a page of ${reply.steps.length} steps`),
  };
}

function batch(context) {
  const queries = Array.from({ length: 1 + context.random.index(100) }, () => query(context));
  return {
    path: "/batch",
    body: { queries: queries.map(({ op, operands }) => ({ op, ...operands })) },
    wanted: queries.map(({ wanted }) => wanted),
    found: (reply) => reply.results?.map(outcomeOf) ?? reply.code,
  };
}

const EXPRESSIONS = [
  (k) => [`x * y + ${k}`, (x, y) => x * y + k],
  (k) => [`sqrt(x*x + y*y) + ${k}`, (x, y) => ORACLES.sqrt(x * x + y * y) + k],
  (k) => [`(x + ${k}) % y`, (x, y) => ORACLES.mod(x + k, y)],
  (k) => [`x < y ? y - x : xor(x, ${k})`, (x, y) => (x < y ? y - x : x ^ k)],
];

/** Most expressions repeat. One in ten is new, so the cache fills and has to evict. */
function expression({ random, machine }) {
  const [expr, evaluate] = random.pick(EXPRESSIONS)(random.index(10) === 0 ? random.below(machine.limit) : 7n);
  const [x, y] = [random.operand(machine.limit), random.operand(machine.limit)];
  return {
    path: "/eval",
    body: { expr, operands: asText({ x, y }) },
    wanted: String(evaluate(x, y)),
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
function run({ random }) {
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

function mistake({ random, machine }) {
  const x = random.operand(machine.limit);
  const [wanted, path, body] = random.pick([
    ["invalid_operand", `/op/mult?x=${x}&y=-1`],
    ["invalid_operand", `/op/mult?x=${x}`],
    ["operand_out_of_range", `/op/sqrt?x=${machine.limit + x}`],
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
export const KINDS = [
  { name: "/op", make: single, clients: 4 },
  { name: "trace", make: trace, clients: 1 },
  { name: "/batch", make: batch, clients: 1 },
  { name: "/eval", make: expression, clients: 2 },
  { name: "/run", make: run, clients: 1 },
  { name: "bad input", make: mistake, clients: 1 },
];
