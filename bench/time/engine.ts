/** The engine without HTTP, against the tight interpreter and BigInt. */
import { deepStrictEqual } from "node:assert";
import { Machine } from "#src/machine/machine.js";
import { Radix } from "#src/machine/digits.js";
import { type Image, type Procedure, procedureOf } from "#src/machine/image.js";
import type { Range } from "../service.js";
import { askChild } from "./child.js";
import { tightInterpreter } from "./interpreter.js";
import { NATIVE, TIMED } from "./native.js";
import { checkResult, operandsFor } from "./queries.js";
import { alternate, mapValues, type Rounds } from "./rounds.js";

export const CHECKED_QUERIES = 200;

/** "translating" is the engine without a prebuilt translation. */
export type Preprocessor = "engine" | "translating" | "interpreter";

export interface Preprocessing {
  /** Milliseconds, with and without the kernel's supplying of pages. */
  readonly whole: number;
  readonly running: number;
  readonly instructions: number;
  /** A hash of all cells. */
  readonly memory: string;
}

export type Preprocessed = { readonly N: number } & Record<Preprocessor, Preprocessing[]>;

type Runners = Record<"engine" | "interpreter" | "repeated" | "bigint", (query: number) => unknown>;

/** The mean count, and each runner's nanoseconds for a query. */
export type Times = { readonly count: number } & Record<keyof Runners, Rounds>;

export interface Queried {
  readonly N: number;
  /** The exact cost of the tables. */
  readonly instructions: number;
  readonly cells: number;
  readonly ops: Record<string, Times>;
}

/** All runners must leave the same memory after the same count. */
export async function measurePreprocessing(N: number, rounds: number): Promise<Preprocessed> {
  const timeOf = (runner: Preprocessor) => async () => {
    const { reply, stop } = await askChild<Preprocessing>("preprocess-once.ts", { N, runner });
    await stop();
    return reply;
  };
  const results = await alternate(rounds, {
    engine: timeOf("engine"),
    translating: timeOf("translating"),
    interpreter: timeOf("interpreter"),
  });
  const [first, ...others] = Object.values(results).flat();
  for (const { instructions, memory } of others)
    deepStrictEqual([instructions, memory], [first.instructions, first.memory]);
  return { N, ...results };
}

/** A function that puts the query at a position of `pool` on the input tape. Operands are turned into digits beforehand. */
export function feederOf({ ram, image, N }: Machine, procedure: Procedure, pool: bigint[][]): (query: number) => void {
  const { input } = ram;
  const width = procedure.operands.length * image.d;
  const digits = new Float64Array(pool.length * width);
  const radix = new Radix(N);
  pool.flat().forEach((value, at) => radix.write(value, digits, at * image.d, (at + 1) * image.d));
  return (query) => {
    for (let at = 0; at < width; at++) input[at] = digits[query * width + at];
  };
}

/** Functions that each answer the query at a position of `pool`. */
function runnersFor(machine: Machine, procedure: Procedure, pool: bigint[][]): Runners {
  const { ram, image } = machine;
  const width = procedure.operands.length * image.d;
  const feed = feederOf(machine, procedure, pool);
  const interpret = tightInterpreter(ram, procedure);
  const native = NATIVE[procedure.name];
  const engine = (query: number) => {
    feed(query);
    return machine.runOnDigits(procedure);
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

function checkAgreement(
  machine: Machine,
  op: string,
  range: Range,
  pool: bigint[][],
  { engine, interpreter, bigint }: Runners,
) {
  const outcome = () => [machine.ram.outputs(), [...machine.ram.opcodeCounts]];
  pool.slice(0, CHECKED_QUERIES).forEach((values, query) => {
    engine(query);
    const wanted = outcome();
    for (const found of [machine.answer().result, bigint(query)]) checkResult(op, values, range, found);
    interpreter(query);
    deepStrictEqual(outcome(), wanted);
  });
}

/** Keeps the latest result, so that V8 cannot drop the work. */
const sink: unknown[] = [];

export function nanosecondsEach(runner: (query: number) => unknown, count: number): number {
  const started = performance.now();
  for (let query = 0; query < count; query++) sink[0] = runner(query);
  return ((performance.now() - started) * 1e6) / count;
}

export async function measureQueries(image: Image, N: number, rounds: number): Promise<Queried> {
  const machine = new Machine(image, N).preprocessAll();
  const { instructions, tables } = machine.report();
  const range = { N: BigInt(N), limit: machine.operandLimit };
  const ops: Record<string, Times> = {};
  for (const op of TIMED) {
    const procedure = procedureOf(image, op);
    const pool = operandsFor(procedure, range);
    const runners = runnersFor(machine, procedure, pool);
    checkAgreement(machine, op, range, pool, runners);
    // This pass also warms the engine up.
    const count = pool.reduce((sum, _, query) => sum + Number(runners.engine(query)), 0) / pool.length;
    const contenders = mapValues(runners, (runner) => () => nanosecondsEach(runner, pool.length));
    ops[op] = { count, ...(await alternate(rounds, contenders)) };
  }
  return { N, instructions, cells: tables.reduce((sum, { cells }) => sum + cells, 0), ops };
}
