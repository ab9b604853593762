/**
 * The memory past the tables, as planes that are interleaved. A run then needs cells only as far as its indexes reach,
 * however large N is.
 */
import type { Builder, Word } from "../../compiler/index.js";
import type { ProcedureSource } from "../../compiler/link.js";
import type { Cells } from "../../machine/trail.js";
import { peek } from "./peek.js";

export class OpenMemory {
  /** How many have been handed out. */
  planes = 0;
  /** Registers with the addresses of cells, and how far those lie from the first. */
  private readonly addresses = new Map<string, { readonly register: Word; readonly offset: number }>();

  /** `stride` must come to the number of planes. A first compilation finds that out. */
  constructor(readonly stride: number) {}

  /** The first of so many fresh planes. */
  allocate(planes: number): number {
    return (this.planes += planes) - planes;
  }

  address(code: Builder, index: Word, plane: number): Word {
    return code.add(code.times(index, this.stride), this.fixedAddress(code, 0, plane, `open plane ${plane}`));
  }

  /** The set-up computes it into a register, so the index must be one that memory has at every N. */
  fixedAddress(code: Builder, index: number, plane: number, name: string): Word {
    const offset = index * this.stride + plane;
    const known = this.addresses.get(name) ?? { register: code.program.nameRegister(`address of ${name}`), offset };
    this.addresses.set(name, known);
    return known.register;
  }

  /** A cell of a RAM that is stepped through. */
  peek(cells: Cells, index: number, plane: number): number {
    const [known] = this.addresses.values();
    return (known && cells[peek(cells, known.register) - known.offset + index * this.stride + plane]) ?? 0;
  }

  readonly prologue: ProcedureSource["prologue"] = {
    name: "ADDRESSES",
    summary: "Where the program's own memory lies, past the tables.",
    build: (code) =>
      this.addresses.forEach(({ register, offset }) => code.define(register, code.add(code.program.freeCell, offset))),
  };
}
