/**
 * A RAM on BigInt that runs an image's real procedures at any N. It runs no preprocessing, and a read of a table works
 * out that cell's formula. It is for tests, and answers in the shape of `Machine`.
 */
import { Opcode, OPCODE_NAMES, WORDS_PER_INSTRUCTION } from "#src/machine/instructions.js";
import { procedureOf, stepAt } from "#src/machine/image.js";
import { quantities, SPECIFICATIONS, specify } from "./specifications.js";

/** The cells that are left free after a table that is filled by runs. */
const PADDING = 16n;
const STATUSES = ["ok", "overflow", "undefined"];

class Fault extends Error {}

/**
 * Tables lie back to back, so an address alone cannot tell a read past one table from a read of the next. A word
 * therefore carries its origin: a table, whether that table's address is among its terms, and how many planes in it is.
 */
function originOfSum(x, y) {
  if (!x || !y) return x ?? y;
  if (x.table !== y.table || (x.isAddress && y.isAddress))
    throw new Fault(`adds the places of ${x.table.name} and ${y.table.name}`);
  return { table: x.table, isAddress: x.isAddress || y.isAddress, plane: x.plane + y.plane };
}

export class FormulaMachine {
  /** By a plane's name, its first cell's address as a word. */
  #planes = new Map();
  /** By register, the word that the preprocessing leaves there. A word is `{ value, origin }`. */
  #registers = [];

  constructor(image, N, specifications = SPECIFICATIONS) {
    this.image = image;
    this.N = N;
    this.operandLimit = N ** BigInt(image.d);
    this.valueLimit = BigInt(image.registers.perN) * N + BigInt(Math.ceil(image.registers.fixed));
    this.quantities = quantities(image, N);
    this.tables = [];

    const contents = new Map();
    let free = BigInt(image.firstTableCell);
    for (const { name, layout } of image.preprocessing) {
      const { length, filled, planes, entry, padded, registers = {} } = specify(name, this.quantities, specifications);
      for (const [register, content] of Object.entries(registers)) contents.set(register, content);
      if (!layout) continue;
      if (filled > length) throw new Error(`Table ${name} is too short for its rows.`);
      const table = { name, planes: layout.planes, length, entry: entry ?? ((index, plane) => planes[plane](index)) };
      this.tables.push(table);
      this.#registers[layout.lengthRegister] = { value: length, origin: { table, isAddress: false, plane: 1 } };
      layout.planes.forEach((planeName, plane) => {
        this.#planes.set(planeName, { value: free, origin: { table, isAddress: true, plane } });
        contents.set(`address of ${planeName}`, this.quantities.address(planeName, 0n));
        free += length;
      });
      if (padded) free += PADDING;
    }
    if (free >= this.valueLimit) throw new Error("The tables end past the register bound.");
    contents.set("free cell", free);
    for (const [register, name] of image.registerNames) {
      if (this.#registers[register]) continue;
      if (!contents.has(name)) throw new Error(`The register "${name}" has no specification.`);
      this.#registers[register] = this.#wordOf(contents.get(name));
    }
    this.ram = { cells: this.#registers.map(({ value }) => value) };
  }

  /** The value that the formulas give a cell. */
  cell(table, plane, index) {
    return this.#wordOf(table.entry(index, plane)).value;
  }

  /** Where the procedure breaks a rule, the status says how and in which step. */
  query(name, operands) {
    const { N, image } = this;
    const digitsOf = (x) => Array.from({ length: image.d }, (_, at) => (x / N ** BigInt(image.d - 1 - at)) % N);
    const { output, total, fault } = this.#run(procedureOf(image, name), operands.flatMap(digitsOf));
    const [code, ...digits] = output;
    const status = fault ?? STATUSES[code];
    if (status !== "ok") return { status, result: null, total };
    if (digits.some((digit) => digit >= N))
      return { status: "outputs a digit that is not below N", result: null, total };
    return { status, result: digits.reduce((value, digit) => value * N + digit), total };
  }

  #wordOf(content) {
    if (content === undefined) throw new Fault("reads a cell that has no formula");
    if (typeof content === "bigint") return { value: content };
    const { value, origin } = this.#planes.get(content.plane);
    return { value: value + content.index, origin };
  }

  #load({ value, origin }) {
    if (!origin?.isAddress) throw new Fault("reads at a number that is no table's address");
    const { table, plane } = origin;
    if (plane >= table.planes.length) throw new Fault(`reads past the last plane of ${table.name}`);
    const index = value - this.#planes.get(table.planes[plane]).value;
    if (index >= table.length) throw new Fault(`reads past the end of ${table.planes[plane]}`);
    return this.#wordOf(table.entry(index, plane));
  }

  #run(procedure, input) {
    const { words, origin } = procedure;
    const registers = [...this.#registers];
    const output = [];
    const read = (register) => {
      if (!registers[register]) throw new Fault(`reads R[${register}] before it is written`);
      return registers[register];
    };
    const write = (register, word) => {
      if (this.#registers[register]) throw new Fault(`overwrites ${this.image.registerNames.get(register)}`);
      if (word.value >= this.valueLimit) throw new Fault("passes the register bound");
      registers[register] = word;
    };
    const divisor = () => {
      if (read(1).value === 0n) throw new Fault("divides by zero");
      return read(1).value;
    };

    let [at, total] = [origin, 0];
    try {
      for (; ; at++) {
        const start = (at - origin) * WORDS_PER_INSTRUCTION;
        const [opcode, i, j] = [words[start], words[start + 1], words[start + 2]];
        total++;
        if (opcode === Opcode.Move) write(i, read(j));
        else if (opcode === Opcode.Add)
          write(0, { value: read(0).value + read(1).value, origin: originOfSum(read(0).origin, read(1).origin) });
        else if (opcode === Opcode.Load) write(i, this.#load(read(j)));
        else if (opcode === Opcode.Cst) write(i, { value: BigInt(j) });
        else if (opcode === Opcode.Jzero)
          at = (j === words[start + 3] || read(i).value === 0n ? j : words[start + 3]) - 1;
        else if (opcode === Opcode.GetN) write(i, { value: this.N });
        else if (opcode === Opcode.Input) write(i, { value: input.shift() });
        else if (opcode === Opcode.Output) output.push(read(i).value);
        else if (opcode === Opcode.Div) write(0, { value: read(0).value / divisor() });
        else if (opcode === Opcode.Mod) write(0, { value: read(0).value % divisor() });
        else if (opcode === Opcode.Halt) return { output, total };
        else throw new Fault(`executes ${OPCODE_NAMES[opcode]}`);
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return { output, total, fault: [error.message, ...stepAt(procedure, at).path].join(" / ") };
    }
  }
}
