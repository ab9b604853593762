/** The paper's Fundamental Lemma for listings: a program of RAM(OP) becomes one of RAM(+), in lock-step. */
import type { Word } from "../../compiler/index.js";
import type { AnyInstruction } from "../../machine/assembler.js";
import type { Cells } from "../../machine/trail.js";
import { add } from "../../operations/library/arithmetic.js";
import type { Operation } from "../../operations/operation.js";
import { buildInLockStep, watchRegisters } from "../backend/lock-step.js";
import type { Naturals } from "../backend/naturals.js";
import { exactly, type Value } from "../backend/numbers.js";
import { showDigits } from "../backend/peek.js";

export interface Listing {
  readonly instructions: readonly AnyInstruction[];
  readonly lines: readonly number[];
  /** By the names of their instructions. */
  readonly operations: ReadonlyMap<string, Operation>;
  /** The registers below this may be named however small c * N is. */
  readonly freeRegisters: number;
}

/** Every register of the listing is a cell of open memory, so a pointer reaches the ones that it names too. */
export function simulate({ code, numbers, checks, arithmetic, open }: Naturals, listing: Listing): void {
  const { cellsPerValue } = checks;
  open.allocate(cellsPerValue);
  const cells = <Cell>(address: (plane: number) => Cell): Cell[] =>
    Array.from({ length: cellsPerValue }, (_, plane) => address(plane));
  const pointedAt = (pointer: Value): Word[] => {
    const index = checks.word(pointer, "address").word;
    return cells((plane) => open.address(code, index, plane));
  };
  const watch = watchRegisters(code, (memory: Cells, register) =>
    showDigits(
      code,
      memory,
      cells((plane) => open.peek(memory, register, plane)),
    ),
  );
  const named = (register: number): Word[] => {
    watch(register);
    return register < listing.freeRegisters
      ? cells((plane) => open.fixedAddress(code, register, plane, nameOf(register, plane)))
      : pointedAt(numbers.literal(BigInt(register)));
  };
  const nameOf = (register: number, plane: number): string =>
    `${cellsPerValue > 1 ? `digit ${plane} of ` : ""}source R[${register}]`;
  const load = (addresses: readonly Word[]): Value => checks.fromCells(addresses.map((at) => code.load(at)));
  const store = (addresses: readonly Word[], value: Value): void =>
    checks.toCells(checks.stored(value)).forEach((cell, plane) => code.store(addresses[plane], cell));
  const get = (register: number): Value => load(named(register));
  const set = (register: number, value: Value): void => store(named(register), value);

  const instructions = listing.instructions.map((instruction, at) => ({
    instruction,
    line: listing.lines[at],
    text: instruction.join(" "),
  }));
  buildInLockStep(code, instructions, ({ instruction }, jump) => {
    const [name, i, j, k] = instruction;
    switch (name) {
      case "Cst":
        return set(i, j < checks.slack ? exactly(j) : numbers.literal(BigInt(j)));
      case "Move":
        return set(i, get(j));
      case "Store":
        return store(pointedAt(get(i)), get(j));
      case "Load":
        return set(i, load(pointedAt(get(j))));
      case "Jzero":
        if (j !== k) arithmetic.when(arithmetic.isNonzero(get(i)), false, () => jump(j));
        return jump(k);
      case "GetN":
        return set(i, numbers.givenN());
      case "Input":
        return set(i, checks.input(instruction.length > 2 ? get(j) : undefined));
      case "Output":
        return code.output(checks.word(get(i), "output").word);
      case "Halt":
        return code.halt();
      default: {
        const operation = name === "Add" ? add : listing.operations.get(name)!;
        const operands = operation.operands.map((_, register) => get(register));
        return set(0, arithmetic.apply(operation, operands));
      }
    }
  });
}
