/** The wall time of every operation's queries, in this build and in another, such as the last release. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Image, procedureOf } from "#src/machine/image.js";
import { Machine } from "#src/machine/machine.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { CHECKED_QUERIES, feederOf, nanosecondsEach } from "../engine.js";
import { code, figure, powerOfTwo, spread, table } from "../markdown.js";
import { checkResult, operandsFor } from "../queries.js";
import type { Part } from "../report.js";
import { alternate, inTurn, mapValues, median, ratios, type Rounds } from "../rounds.js";

const SIZES = [16, 20].map((bits) => 2 ** bits);
/** A round is the median of many short stretches, which leaves out those in which the process was interrupted. */
const [STRETCHES_PER_ROUND, QUERIES_PER_STRETCH] = [63, 128];
const HEADLINES = ["add", "mult", "div", "mod", "pow", "log2", "sqrt", "fib"];

interface Build {
  readonly CATALOGUE: typeof CATALOGUE;
  readonly compileOperations: typeof compileOperations;
  readonly Machine: typeof Machine;
}

async function buildIn(folder: string): Promise<Build> {
  const pathOf = (module: string): string => resolve(folder, "dist", `${module}.js`);
  const load = async <Exports>(module: string) => (await import(pathToFileURL(pathOf(module)).href)) as Exports;
  if (!existsSync(pathOf("operations/catalogue"))) throw new Error(`${folder} has no build of cstpp in dist/.`);
  return {
    ...(await load<Pick<Build, "CATALOGUE">>("operations/catalogue")),
    ...(await load<Pick<Build, "compileOperations">>("operations/compile")),
    // The first release calls it Computer.
    Machine: existsSync(pathOf("machine/machine"))
      ? (await load<Pick<Build, "Machine">>("machine/machine")).Machine
      : (await load<{ Computer: typeof Machine }>("machine/computer")).Computer,
  };
}

/** For each operation, this build's time divided by the other's, round by round. */
async function compareAt(N: number, builds: Record<"own" | "other", Build>, ops: string[], rounds: number) {
  const machines = mapValues(builds, (build) => {
    const image: Image = build.compileOperations(build.CATALOGUE, { d: 4 });
    return new build.Machine(image, N).preprocessAll();
  });
  const range = { N: BigInt(N), limit: machines.own.operandLimit };
  return inTurn(ops, async (op): Promise<Rounds> => {
    const pool = operandsFor(procedureOf(machines.own.image, op), range, true);
    const passes = mapValues(machines, (machine) => {
      const procedure = procedureOf(machine.image, op);
      const feed = feederOf(machine, procedure, pool);
      const run = (query: number): number => {
        feed(query);
        return machine.runOnDigits(procedure);
      };
      pool.slice(0, CHECKED_QUERIES).forEach((values, query) => {
        run(query);
        const { status, result } = machine.answer();
        checkResult(op, values, range, result ?? status);
      });
      // To warm the engine up.
      nanosecondsEach(run, pool.length);
      let next = 0;
      const stretch = (): number => nanosecondsEach(() => run(next++ % pool.length), QUERIES_PER_STRETCH);
      return () => median(Array.from({ length: STRETCHES_PER_ROUND }, stretch));
    });
    const { own, other } = await alternate(rounds, passes);
    return ratios(own, other);
  });
}

export const against =
  (folder: string): Part =>
  async (report, rounds) => {
    const builds = { own: { CATALOGUE, compileOperations, Machine }, other: await buildIn(folder) };
    // An operation whose domain differs does other work.
    const ops = CATALOGUE.filter(({ name, undefinedWhen }) =>
      builds.other.CATALOGUE.some((other) => other.name === name && other.undefinedWhen === undefinedWhen),
    ).map(({ name }) => name);
    const bySize = await inTurn(SIZES, (N) => compareAt(N, builds, ops, rounds));
    const rowOf = (op: string): string[] => [code(op), ...bySize.map((all) => spread(all[ops.indexOf(op)]))];
    const meanOf = (all: Rounds[]): number =>
      Math.exp(all.reduce((sum, each) => sum + Math.log(median(each)), 0) / all.length);
    const mean = [`geometric mean of ${ops.length}`, ...bySize.map((all) => figure(meanOf(all)))];
    const heads = ["operation", ...SIZES.map((N) => `N = ${powerOfTwo(N)}`)];
    report.show("Time of a query, divided by the other build's", table(heads, ops.map(rowOf)));
    report.show("In short", table(heads, [...ops.filter((op) => HEADLINES.includes(op)).map(rowOf), mean]), "against");
  };
