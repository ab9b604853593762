/** One plain sentence on what an instruction does, with the values that it has in hand. */
import { type OpcodeName, OPCODE_NAMES, type Instruction } from "../../machine/instructions.js";
import type { Effect, Read } from "../../machine/interpreter.js";

export interface Names {
  /** `name[index]` for a cell of a table, else `R[address]`. */
  readonly cell: (address: number) => string;
  /** What the preprocessing keeps in a register for good. */
  readonly role: (register: number) => string | undefined;
}

export function sentence({ opcode, reads, wrote }: Effect, instruction: Instruction, { cell, role }: Names): string {
  const named = (address: number): string => `${cell(address)}${role(address) ? ` (${role(address)})` : ""}`;
  const held = ({ address, value }: Read): string => `${named(address)} = ${value}`;
  const [first, second] = reads;
  const [target, value] = wrote ? [named(wrote.address), wrote.value] : [];
  const arithmetic = (verb: string, sign: string) => () =>
    `${verb}: ${first.value} ${sign} ${second.value} = ${value}, which goes to R[0].`;
  const sentences: Record<OpcodeName, () => string> = {
    Cst: () => `Put the constant ${value} in ${target}.`,
    Move: () => `Copy ${held(first)} to ${target}.`,
    Store: () => `Write ${target} = ${value}, at the address in ${cell(first.address)}.`,
    Load: () => `Read ${held(second)}, at the address in ${cell(first.address)}, into ${target}.`,
    Jzero: () =>
      first.value === 0
        ? `${named(first.address)} is zero, so go to instruction ${instruction[2]}.`
        : `${held(first)} is not zero, so go to instruction ${instruction[3]}.`,
    Add: arithmetic("Add R[0] and R[1]", "+"),
    GetN: () => `Put N = ${value} in ${target}.`,
    Input: () => `Read ${first ? `input number ${first.value}` : "the next input"}, ${value}, into ${target}.`,
    Output: () => `Output ${held(first)}.`,
    Halt: () => "Halt.",
    Div: arithmetic("Divide R[0] by R[1]", "div"),
    Mod: arithmetic("Take R[0] modulo R[1]", "mod"),
  };
  return sentences[OPCODE_NAMES[opcode]]();
}
