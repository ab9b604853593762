/** The engine without HTTP, against the tight interpreter and BigInt. */
import { deepStrictEqual } from "node:assert";
import { Machine } from "#src/machine/machine.js";
import { Radix } from "#src/machine/digits.js";
import { procedureOf } from "#src/machine/image.js";
import { askChild } from "./child.js";
import { tightInterpreter } from "./interpreter.js";
import { NATIVE, TIMED } from "./native.js";
import { checkResult, operandsFor } from "./queries.js";
import { alternate } from "./rounds.js";

const CHECKED_QUERIES = 200;

/** The second is the engine without a prebuilt translation. */
export const PREPROCESSORS = ["engine", "translating", "interpreter"];

/** Each runner's rounds, in milliseconds. All must leave the same memory after the same count. */
export async function measurePreprocessing(N, rounds) {
  const timeOf = (runner) => async () => {
    const { reply, stop } = await askChild("preprocess-once.js", { N, runner });
    await stop();
    return reply;
  };
  const results = await alternate(rounds, Object.fromEntries(PREPROCESSORS.map((runner) => [runner, timeOf(runner)])));
  const [first, ...others] = Object.values(results).flat();
  for (const { instructions, memory } of others)
    deepStrictEqual([instructions, memory], [first.instructions, first.memory]);
  return { N, ...results };
}

/** Functions that each answer the query at a position of `pool`. Operands are turned into digits beforehand. */
function runnersFor(computer, procedure, pool) {
  const { ram, image, N } = computer;
  const { input } = ram;
  const width = procedure.operands.length * image.d;
  const digits = new Float64Array(pool.length * width);
  const radix = new Radix(N);
  pool.flat().forEach((value, at) => radix.write(value, digits, at * image.d, (at + 1) * image.d));
  const feed = (query) => {
    for (let at = 0; at < width; at++) input[at] = digits[query * width + at];
  };
  const interpret = tightInterpreter(ram, procedure);
  const native = NATIVE[procedure.name];
  const engine = (query) => {
    feed(query);
    return computer.runOnDigits(procedure);
  };
  return {
    engine,
    interpreter(query) {
      feed(query);
      ram.begin(width);
      interpret();
    },
    repeated: () => engine(0),
    bigint: (query) => native(pool[query][0], pool[query][1]),
  };
}

function checkAgreement(computer, op, machine, pool, { engine, interpreter, bigint }) {
  const outcome = () => [computer.ram.outputs(), [...computer.ram.opcodeCounts]];
  pool.slice(0, CHECKED_QUERIES).forEach((values, query) => {
    engine(query);
    const wanted = outcome();
    for (const found of [computer.answer().result, bigint(query)]) checkResult(op, values, machine, found);
    interpreter(query);
    deepStrictEqual(outcome(), wanted);
  });
}

/** Keeps the latest result, so that V8 cannot drop the work. */
const sink = [];

function nanosecondsEach(runner, count) {
  const started = performance.now();
  for (let query = 0; query < count; query++) sink[0] = runner(query);
  return ((performance.now() - started) * 1e6) / count;
}

/** The exact cost of the tables at N, and for each operation its mean count and each runner's nanoseconds by round. */
export async function measureQueries(image, N, rounds) {
  const computer = new Machine(image, N).preprocessAll();
  const { instructions, tables } = computer.report();
  const machine = { N: BigInt(N), limit: computer.operandLimit };
  const ops = {};
  for (const op of TIMED) {
    const procedure = procedureOf(image, op);
    const pool = operandsFor(procedure, machine);
    const runners = runnersFor(computer, procedure, pool);
    checkAgreement(computer, op, machine, pool, runners);
    // This pass also warms the engine up.
    const count = pool.reduce((sum, _, query) => sum + runners.engine(query), 0) / pool.length;
    const contenders = Object.fromEntries(
      Object.entries(runners).map(([name, runner]) => [name, () => nanosecondsEach(runner, pool.length)]),
    );
    ops[op] = { count, ...(await alternate(rounds, contenders)) };
  }
  return { N, instructions, cells: tables.reduce((sum, { cells }) => sum + cells, 0), ops };
}
