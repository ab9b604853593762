/** All that the page shows of one moment of a run. */
import type { Transcript } from "../../language/prepared.js";
import type { Image } from "../../machine/image.js";
import { instructionAt, Opcode } from "../../machine/instructions.js";
import type { Effect } from "../../machine/interpreter.js";
import { Control, type Ram } from "../../machine/ram.js";
import { tableCellAt, type TableView, tableViews } from "../../machine/tables.js";
import { traceStep } from "../../machine/trace.js";
import { clamp } from "../numbers.js";
import { baseRegisterOf, sectionAt } from "../sections.js";
import { sentence } from "./sentence.js";
import type { Run, Timeline } from "./timeline.js";
import type { Variable } from "./variables.js";

/** A run with the names of its tables and registers. */
export interface NamedRun extends Run, Pick<Image, "preprocessing" | "registerNames"> {
  /** What its language makes of all the words that it outputs. */
  readonly transcript?: Transcript;
  /** Where the instructions of a listing or a textbook program start. */
  readonly starts?: readonly number[];
}

/** The name under which all the registers are shown as one array. */
const MEMORY = "R";

/** Which cells to show. */
export interface Look {
  readonly array: string;
  readonly index: number;
}

export interface Register {
  readonly address: number;
  readonly value: number;
  readonly role?: string;
  /** What the next instruction does with it. */
  readonly isRead: boolean;
  readonly becomes?: number;
}

export interface Page {
  readonly array: string;
  readonly summary: string;
  readonly length: number;
  readonly first: number;
  readonly columns: number;
  /** How many cells a full page has. */
  readonly size: number;
  readonly cells: number[];
  /** The index that was last touched, or is about to be. */
  readonly touched?: number;
}

export interface Frame {
  readonly time: number;
  readonly at: number;
  readonly sentence: string;
  readonly registers: Register[];
  /** The latest, newest first, as `name[index] = value`. */
  readonly reads: string[];
  readonly outputs: { readonly count: number; readonly latest: string[] };
  /** Absent where the run is too far on to tell. */
  readonly variables?: Variable[];
  readonly arrays: string[];
  readonly page: Page;
}

const SHOWN = {
  registers: 8,
  reads: 6,
  outputs: 64,
  effects: 400,
  rows: 8,
  shortColumns: 8,
  longColumns: 4,
  widestBase: 12,
  /** An automaton's table has thousands of arrays. The others are seen when the run reaches them. */
  arraysPerTable: 64,
};

/** Once the preprocessing has ended, the tables stay where they are. */
const placed = new WeakMap<Ram, TableView[]>();

function tablesOf({ ram, time, setup }: Timeline, run: NamedRun): TableView[] {
  if (time < setup) return tableViews(run, ram);
  if (!placed.has(ram)) placed.set(ram, tableViews(run, ram));
  return placed.get(ram)!;
}

/** The first `count` values that `pick` gives. It stops early, because naming a cell searches all the tables. */
function firstOf<Item, Value>(items: Iterable<Item>, count: number, pick: (item: Item) => Value | undefined): Value[] {
  const values: Value[] = [];
  for (const item of items) {
    const value = pick(item);
    if (value !== undefined && values.push(value) === count) break;
  }
  return values;
}

/** The address that a `Load` or a `Store` reaches. */
function reached({ opcode, reads, wrote }: Effect): number | undefined {
  return opcode === Opcode.Load ? reads[1].address : opcode === Opcode.Store ? wrote!.address : undefined;
}

/** The accumulators, then the registers that were used last. */
function registersOf(timeline: Timeline, run: NamedRun, tables: TableView[], effects: Effect[], next?: Effect) {
  const used = effects.flatMap(({ reads, wrote }) =>
    [...reads, ...(wrote ? [wrote] : [])].map(({ address }) => address),
  );
  const outsideTables = (address: number) => (tableCellAt(tables, address) ? undefined : address);
  return firstOf(new Set([0, 1, ...used]), SHOWN.registers, outsideTables)
    .sort((a, b) => a - b)
    .map((address): Register => ({
      address,
      value: timeline.ram.cells[address],
      role: run.registerNames.get(address),
      isRead: next?.reads.some((cell) => cell.address === address) ?? false,
      becomes: next?.wrote?.address === address ? next.wrote.value : undefined,
    }));
}

/** Without `look`, it follows the run: to the table being filled, the one last touched, or the next. */
function pageOf(timeline: Timeline, run: NamedRun, tables: TableView[], effects: Effect[], look?: Look): Page {
  const { ram, at } = timeline;
  const memory = { name: MEMORY, section: "", address: 0, cells: ram.cells };
  const addresses = effects.flatMap((effect) => reached(effect) ?? []);
  const lastIn = (views: TableView[]) => firstOf(addresses, 1, (address) => tableCellAt(views, address)).at(0);
  const nextTouched = () =>
    firstOf(timeline.peek(SHOWN.effects), 1, (effect) => tableCellAt(tables, reached(effect) ?? 0)).at(0);
  const running = sectionAt(run.sections, at).name;
  const name =
    look?.array ?? (tables.find(({ section }) => section === running) ?? lastIn(tables) ?? nextTouched())?.name;
  const view = tables.find((table) => table.name === name) ?? (look ? undefined : tables.at(-1)) ?? memory;
  const { length } = view.cells;
  const touched = lastIn([view])?.index;

  // A table of B^2 cells is easiest to read as a square.
  const baseRegister = baseRegisterOf(run);
  const base = baseRegister === undefined ? 0 : ram.cells[baseRegister];
  const square = base <= SHOWN.widestBase && length === base * base;
  const columns = square ? base : ram.valueLimit < 10 ** 5 ? SHOWN.shortColumns : SHOWN.longColumns;
  const size = square ? length : columns * SHOWN.rows;
  const index = clamp((look?.array === view.name ? look.index : touched) ?? 0, 0, length - 1);
  const first = index - (index % size);
  const summary = run.preprocessing.find(({ name }) => name === view.section)?.summary ?? "All the registers.";
  const cells = [...view.cells.subarray(first, first + size)];
  return { array: view.name, summary, length, first, columns, size, cells, touched };
}

function outputsOf({ control, output }: Ram, { transcript }: NamedRun): Frame["outputs"] {
  const words = control[Control.outputLength];
  const count = transcript ? transcript.ends.findLastIndex((end) => end < words) + 1 : words;
  const latest = (transcript?.output ?? output).slice(Math.max(0, count - SHOWN.outputs), count);
  return { count, latest: [...latest].map(String) };
}

export function frameOf(timeline: Timeline, run: NamedRun, look?: Look): Frame {
  const { ram, time, at, trap } = timeline;
  const tables = tablesOf(timeline, run);
  const next = timeline.peek().at(0);
  const newestFirst = [...timeline.recent.slice(-SHOWN.effects), ...(next ? [next] : [])].reverse();
  const cell = (address: number): string => {
    const { name, index } = tableCellAt(tables, address) ?? { name: MEMORY, index: address };
    return `${name}[${index}]`;
  };
  const names = { cell, role: (register: number) => run.registerNames.get(register) };
  const tableRead = (effect: Effect) => traceStep(effect, sectionAt(run.sections, effect.index), tables).table;
  const reads = firstOf(newestFirst, SHOWN.reads, tableRead);
  const offered = tables.filter(
    ({ section }, at) => at < SHOWN.arraysPerTable || tables[at - SHOWN.arraysPerTable].section !== section,
  );
  return {
    time,
    at,
    sentence: next
      ? sentence(next, instructionAt(sectionAt(run.sections, at), at), names)
      : (trap?.message ?? "The program has halted."),
    registers: registersOf(timeline, run, tables, newestFirst, next),
    reads: reads.map(({ name, index, value }) => `${name}[${index}] = ${value}`),
    outputs: outputsOf(ram, run),
    arrays: [...offered.map(({ name }) => name), MEMORY],
    page: pageOf(timeline, run, tables, newestFirst, look),
  };
}
