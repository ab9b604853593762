/** Prints a procedure without jumps or stores as the addition expression that it computes. */
import { type Image, type Procedure, procedureOf, type ProcedureRef, type TableLayout } from "../machine/image.js";
import { unpack } from "../machine/instructions.js";

interface Term {
  readonly parts: readonly Term[];
  /** Its text, given that of its parts. */
  readonly print: (...parts: string[]) => string;
  /** Set if it is the address of a table's cell. Without `index` that is the first. */
  readonly cell?: { readonly table: TableLayout; readonly plane: number; readonly index?: Term };
  /** Set if it is what the preprocessing left in a register. */
  readonly register?: number;
}

/** A term that is longer gets a name even if it is used once. */
const LONGEST_UNNAMED = 80;

const quoted = (name: string): string => (/^[A-Za-z]\w*$/.test(name) ? name : `{${name}}`);

/** Runs a procedure on terms in place of numbers. */
class SymbolicRun {
  /** Each after its parts. */
  readonly terms: Term[] = [];
  readonly outputs: Term[] = [];
  private readonly registers = new Map<number, Term>();

  constructor({ d, preprocessing, registerNames }: Image, procedure: Procedure) {
    const planes = new Map<string, Term["cell"]>(
      preprocessing.flatMap(
        ({ layout: table }) =>
          table?.planes.map((name, plane) => [`address of ${name}`, { table, plane }] as const) ?? [],
      ),
    );
    for (const [register, name] of registerNames) {
      const cell = planes.get(name);
      this.registers.set(register, cell ? this.address(cell) : this.term([], () => quoted(name), { register }));
    }
    const inputs = procedure.operands.flatMap((name) => Array.from({ length: d }, (_, at) => `${name}_${d - 1 - at}`));
    const { registers } = this;
    const get = (register: number): Term => registers.get(register)!;
    for (const [name, i, j] of unpack(procedure)) {
      if (name === "Cst") registers.set(i, this.atom(String(j)));
      else if (name === "GetN") registers.set(i, this.atom("N"));
      else if (name === "Input") registers.set(i, this.atom(inputs.shift()!));
      else if (name === "Move") registers.set(i, get(j));
      else if (name === "Load") registers.set(i, this.load(get(j)));
      else if (name === "Add") registers.set(0, this.sum(get(0), get(1)));
      else if (name === "Div" || name === "Mod") registers.set(0, this.call(name.toLowerCase(), get(0), get(1)));
      else if (name === "Output") this.outputs.push(get(i));
      else if (name !== "Halt") throw new RangeError(`${procedure.name} has a ${name}: compile it in expression form.`);
    }
  }

  private term(parts: Term[], print: Term["print"], meaning?: Pick<Term, "cell" | "register">): Term {
    const term = { parts, print, ...meaning };
    this.terms.push(term);
    return term;
  }

  private atom(text: string): Term {
    return this.term([], () => text);
  }

  private call(name: string, x: Term, y: Term): Term {
    return this.term([x, y], (x, y) => `${name}(${x}, ${y})`);
  }

  private address(cell: NonNullable<Term["cell"]>): Term {
    const start = `&${quoted(cell.table.planes[cell.plane])}`;
    return this.term(cell.index ? [cell.index] : [], (...index) => [start, ...index].join(" + "), { cell });
  }

  private sum(x: Term, y: Term): Term {
    const [{ cell }, offset] = x.cell ? [x, y] : [y, x];
    if (!cell || offset.cell) return this.term([x, y], (x, y) => `${x} + ${y}`);
    // One length further on is the same index in the table's next plane.
    if (offset.register === cell.table.lengthRegister && cell.plane + 1 < cell.table.planes.length) {
      return this.address({ ...cell, plane: cell.plane + 1 });
    }
    return this.address({ ...cell, index: cell.index ? this.sum(cell.index, offset) : offset });
  }

  private load(address: Term): Term {
    const { cell } = address;
    if (!cell) return this.term([address], (text) => `R[${text}]`);
    return this.term(address.parts.slice(), (index = "0") => `${quoted(cell.table.planes[cell.plane])}[${index}]`);
  }
}

/**
 * One equation a line: the shared terms t1, t2, ..., then the status and the result's digits. `x_0` is the lowest
 * digit of x, `T[i]` a cell of a table, `&T` its address, `R[a]` the cell at an address, and any other name a register
 * that the preprocessing sets. The text is linear in the size of the procedure.
 */
export function printFormula(image: Image, procedure: ProcedureRef = image.procedures[0]): string {
  const { terms, outputs } = new SymbolicRun(image, procedureOf(image, procedure));
  const uses = new Map<Term, number>();
  const use = (term: Term): unknown => uses.set(term, (uses.get(term) ?? 0) + 1);
  outputs.forEach(use);
  for (const term of terms.toReversed()) if (uses.has(term)) term.parts.forEach(use);

  const lines: string[] = [];
  const texts = new Map<Term, string>();
  for (const term of terms.filter((term) => uses.has(term))) {
    const text = term.print(...term.parts.map((part) => texts.get(part)!));
    const isNamed = text.length > LONGEST_UNNAMED || (term.parts.length > 0 && uses.get(term)! > 1);
    if (isNamed) lines.push(`t${lines.length + 1} = ${text}`);
    texts.set(term, isNamed ? `t${lines.length}` : text);
  }
  outputs.forEach((term, at) =>
    lines.push(`${at ? `digit ${outputs.length - 1 - at}` : "status"} = ${texts.get(term)}`),
  );
  return `${lines.join("\n")}\n`;
}
