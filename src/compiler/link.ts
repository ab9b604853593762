/** Turns procedures, and the tables they need, into an image. */
import { longestPath } from "../machine/certificate.js";
import { type Growth, type Image, primitivesFor, type Procedure, type TableSection } from "../machine/image.js";
import { Builder } from "./builder.js";
import { type Fragment, lower, relocate } from "./lower.js";
import { type Gates, removeBranches } from "./passes/remove-branches.js";
import { ProgramDraft, type Settings } from "./draft.js";
import { collectTerms, growth, isLinear, multiplyGrowth } from "./growth.js";
import { preprocessingBound, registerBound } from "./register-bound.js";
import type { Table } from "./table.js";

export interface ProcedureSource {
  readonly name: string;
  readonly summary: string;
  readonly operands: readonly string[];
  /** True for a script, which gets no bound, on itself or on its set-up. */
  readonly mayLoop?: boolean;
  /** A Halt is added at its end. */
  readonly build: (code: Builder) => void;
  /** The last section of the set-up. It is built once the procedure is lowered, and owns the memory past the tables. */
  readonly prologue?: { readonly name: string; readonly summary: string; readonly build: (code: Builder) => void };
}

export interface LinkOptions extends Settings {
  /** If given, each procedure becomes an addition expression. */
  readonly gates?: Gates;
  /** Called with the name of each procedure before it is compiled. */
  readonly onProgress?: (name: string) => void;
}

/** Takes the table's cells from free memory, then fills them. */
function lowerTable(program: ProgramDraft, table: Table, isCertified: boolean): Fragment {
  const code = new Builder(program, table);
  const { size } = table;
  if (size) {
    if (!size.atMost.every(isLinear)) throw new Error(`Table ${table.name} does not have O(N) cells.`);
    const { length, planes } = program.place(table);
    code.step("allocate", () => {
      code.define(length, size.word(code));
      code.define(planes[0], program.freeCell);
      const stride = code.times(length, table.planesPerAddress);
      planes.forEach((plane, at) => code.define(planes.at(at + 1) ?? program.freeCell, code.add(plane, stride)));
    });
  }
  table.fill(code, table);
  return lower(code, isCertified);
}

const cellsOf = ({ size, planes }: Table): Growth => multiplyGrowth(size?.atMost ?? [], growth(planes.length, 0));

/** The table's bounds for every N. Only a user's table may go without. */
function certify(table: Table, { work }: Fragment): TableSection["atMost"] {
  let fault: string;
  if (table.size && !table.size.expression) fault = "has a size that is not an expression: build it from other sizes";
  else if (!work) fault = "has a loop without a count: write it with repeat, a Cursor or loopAtMost";
  else if (!work.every(isLinear)) fault = "is not filled in O(N) instructions, by the counts of its loops";
  else return { instructions: work, cells: cellsOf(table) };
  if (table.mustBeCertified) throw new Error(`Table ${table.name} ${fault}.`);
  return undefined;
}

function lowerStart(program: ProgramDraft, firstTableCell: number): Fragment {
  const code = new Builder(program);
  code.define(program.freeCell, firstTableCell);
  code.define(program.leastBaseRegister, program.leastBase);
  return lower(code, true);
}

export function link(sources: readonly ProcedureSource[], options: LinkOptions): Image {
  const { d, root, gates, onProgress } = options;
  const program = new ProgramDraft(options);
  /** In the order they are built: each after the tables it needs. */
  const tables = new Map<Table, { fragment: Fragment; usedBy: Set<string> }>();
  const started = new Set<Table>();
  const isCertified = !sources.some(({ mayLoop }) => mayLoop);

  const need = (table: Table, user: string): void => {
    const known = tables.get(table);
    if (known?.usedBy.has(user)) return;
    if (!known && started.has(table)) throw new Error(`Table ${table.name} depends on itself.`);
    started.add(table);
    const entry = known ?? { fragment: lowerTable(program, table, isCertified), usedBy: new Set<string>() };
    for (const dependency of entry.fragment.needs) need(dependency, user);
    entry.usedBy.add(user);
    tables.set(table, entry);
  };

  const prologues: { name: string; summary: string; usedBy: string[]; fragment: Fragment }[] = [];
  const bodies = sources.map((source) => {
    onProgress?.(source.name);
    const code = new Builder(program);
    source.build(code);
    code.halt();
    const fragment = lower(gates ? removeBranches(code, gates) : code);
    const needs = [...program.firstTables, ...fragment.needs];
    if (source.prologue) {
      const { name, summary, build } = source.prologue;
      const graph = code.separately(() => build(code));
      const prologue = lower(code, false, graph);
      prologues.push({ name, summary, usedBy: [source.name], fragment: prologue });
      needs.push(...prologue.needs);
    }
    for (const table of needs) need(table, source.name);
    return fragment;
  });

  const fragments = [...bodies, ...[...tables.values(), ...prologues].map(({ fragment }) => fragment)];
  const { firstTemporary } = program;
  const firstTableCell = firstTemporary + Math.max(0, ...fragments.map(({ temporaries }) => temporaries));

  let entry = 0;
  const preprocessing: TableSection[] = [];
  const append = (
    fragment: Fragment,
    name: string,
    about: Pick<TableSection, "summary" | "usedBy" | "layout" | "atMost">,
  ): void => {
    preprocessing.push({ ...relocate(fragment, name, entry, firstTemporary), ...about });
    entry += fragment.stepOf.length;
  };
  if (tables.size + prologues.length > 0) {
    const summary = "Where free memory starts, and the least working base.";
    const start = lowerStart(program, firstTableCell);
    const atMost = start.work && { instructions: start.work, cells: [] };
    append(start, "START", { summary, usedBy: sources.map(({ name }) => name), atMost });
  }
  for (const [table, { fragment, usedBy }] of tables) {
    const { planes, length } = program.place(table);
    const layout = table.size && {
      baseRegister: planes[0].register,
      lengthRegister: length.register,
      planes: table.planes,
    };
    const atMost = isCertified ? certify(table, fragment) : undefined;
    append(fragment, table.name, { summary: table.summary, usedBy: [...usedBy], layout, atMost });
  }
  for (const { fragment, name, ...about } of prologues) append(fragment, name, about);

  const procedures = sources.map(({ name, summary, operands, mayLoop }, at): Procedure => {
    const section = relocate(bodies[at], name, entry, firstTemporary);
    program.checkLength(entry + section.stepOf.length);
    return { ...section, summary, operands, bound: mayLoop ? undefined : longestPath(section) };
  });

  const cells = [...tables.keys()].flatMap((table) => [...cellsOf(table), ...table.scratch]);
  // A loop may mark the cell just past the last table.
  const terms = collectTerms([...cells, ...growth(firstTableCell + 2, 0)]);
  const footprint = { terms, leastBase: program.leastBase };
  return {
    d,
    form: gates ? "expression" : "procedure",
    method: options.method ?? "shortest",
    root,
    primitives: primitivesFor(root),
    registers: registerBound(footprint, root, program.valuesPerN),
    preprocessingBound: preprocessingBound({ preprocessing, footprint }),
    footprint,
    firstTableCell,
    registerNames: program.registerNames,
    returnBits: program.returnBits,
    preprocessing,
    entry,
    procedures,
  };
}
