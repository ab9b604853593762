/** Rewrites the output that docs/tour.md shows, from real runs. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMachine, printInstruction, type TraceStep } from "#src/index.js";
import { Machine } from "#src/machine/machine.js";
import { tableViews } from "#src/machine/tables.js";
import { compileOperations } from "#src/operations/compile.js";
import { mult } from "#src/operations/library/arithmetic.js";
import { code, fillIn, table } from "../bench/time/markdown.js";

export const TOUR = new URL("../docs/tour.md", import.meta.url);
const [N, d, OPERANDS] = [10, 1, [9, 6]];

const machineFor = (options = {}) => createMachine({ N, d, ops: ["mult"], ...options });
export const stepsOf = (method: string): TraceStep[] => machineFor({ method }).trace("mult", OPERANDS).steps;

const fenced = (lines: string[], kind = ""): string => [`\`\`\`${kind}`, ...lines, "```"].join("\n");
const grouped = (count: number): string => count.toLocaleString("en-US");

function command(): string {
  const { result, instructions } = machineFor().query("mult", ...OPERANDS);
  const counts = `${instructions.total} instructions, of at most ${instructions.bound} (N = ${N}, d = ${d})`;
  return fenced([`$ cstpp op mult ${OPERANDS.join(" ")} --n ${N} --d ${d}`, String(result), counts], "console");
}

function tables(): string {
  const { instructions, tables } = machineFor().describe().preprocessing;
  const rows = tables.map(({ name, cells, instructions }) => [code(name), grouped(cells), grouped(instructions)]);
  const cells = tables.reduce((sum, each) => sum + each.cells, 0);
  return table(["table", "cells", "instructions"], [...rows, ["in all", grouped(cells), grouped(instructions)]]);
}

function cells(names: string[], from: number, to: number): string {
  const { image, ram } = new Machine(compileOperations([mult], { d }), N).preprocessAll();
  const indexes = Array.from({ length: to - from + 1 }, (_, k) => from + k);
  const views = tableViews(image, ram);
  const rowOf = (name: string) => indexes.map((at) => String(views.find((view) => view.name === name)!.cells[at]));
  return table(
    ["index", ...indexes.map(String)],
    names.map((name) => [code(name), ...rowOf(name)]),
  );
}

function effectOf({ wrote, output, table }: TraceStep): string {
  if (!wrote) return output === undefined ? "" : `outputs ${output}`;
  return `R[${wrote.register}] = ${table ? `${table.name}[${table.index}] = ` : ""}${wrote.value}`;
}

const trace = (steps: TraceStep[]): string =>
  fenced(
    steps.map((each, at) => {
      const name = each.step[0] === steps[at - 1]?.step[0] ? "" : each.step[0];
      return `${name.padEnd(32)}${printInstruction(each.instruction).padEnd(13)}${effectOf(each)}`.trimEnd();
    }),
  );

function growth(): string {
  const rows = [10, 1000, 100_000].map((N) => {
    const machine = machineFor({ N });
    const { instructions } = machine.describe().preprocessing;
    const { result, instructions: query } = machine.query("mult", N - 1, N - 1);
    return [grouped(N), grouped(instructions), `${N - 1} · ${N - 1} = ${result}`, String(query.total)];
  });
  return table(["N", "preprocessing", "product", "instructions of the query"], rows);
}

export const currentTour = (): string =>
  fillIn(readFileSync(TOUR, "utf8"), {
    command: command(),
    tables: tables(),
    triangles: cells(["TRIANGLE_HIGH", "TRIANGLE_LOW", "TRIANGLE_OFFSET"], 1, N),
    differences: cells(["TRIANGLE_HIGH", "TRIANGLE_LOW"], 2 * N - 3, 2 * N + 5),
    trace: trace(stepsOf("shortest")),
    growth: growth(),
    paper: trace(stepsOf("paper").filter(({ table, output }) => table ?? output !== undefined)),
  });

if (import.meta.url === pathToFileURL(process.argv[1]).href) writeFileSync(TOUR, currentTour());
