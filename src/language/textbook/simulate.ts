/** The accumulator RAM on signed integers, in lock-step. Its registers are an array on the heap. */
import type { Word } from "../../compiler/index.js";
import { compute } from "../backend/bounds.js";
import { buildInLockStep, watchRegisters } from "../backend/lock-step.js";
import { peek } from "../backend/peek.js";
import type { Pass } from "../backend/signed/program.js";
import type { Runtime } from "../backend/signed/runtime.js";
import { showScalar } from "../backend/signed/show.js";
import { ABOVE_ZERO, BELOW_ZERO, INTEGER, NATURAL, SMALL, type Value, ZERO } from "../backend/signed/types.js";
import type { Operand, TextbookInstruction } from "./syntax.js";

/** Rounded down, for y other than 0. If the signs differ, that is 1 less than for an x that is 1 nearer to 0. */
function floorQuotient({ flow, kinds, integers }: Runtime, x: Value, y: Value): Value {
  return flow.merge((give) => {
    const nearer = flow.merge((giveNearer) => {
      flow.block((alike) => {
        for (const [side, otherSide, step] of [
          [BELOW_ZERO, ABOVE_ZERO, 1],
          [ABOVE_ZERO, BELOW_ZERO, -1],
        ] as const) {
          kinds.when(x, side, (x) => {
            kinds.only(y, otherSide, alike);
            if (flow.code.reachable) giveNearer(integers.add(x, integers.literal(step)));
          });
        }
      });
      if (flow.code.reachable) give(integers.quotient(x, y));
    });
    if (flow.code.reachable) give(integers.add(integers.quotient(nearer, y), integers.literal(-1)));
  });
}

export function simulate(runtime: Runtime, instructions: readonly TextbookInstruction[]): Pass {
  const { code, flow, layout, kinds, integers, tape, magnitudes } = runtime;
  const stored = magnitudes.isWide ? INTEGER : SMALL;
  const place = layout.ready("the source's registers", () => layout.allocatePlace(compute(code, layout.M)));
  layout.reserved++;
  /** The addresses of the registers that the set-up gives the integer 0. Any other holds the word 0 at first. */
  const named = new Set<Word>();
  const watch = watchRegisters(code, (cells, register) => {
    const word = cells[peek(cells, place) + peek(cells, layout.zero) + register];
    return word ? showScalar(runtime, cells, word) : "0";
  });

  function pointedAt(pointer: Value): Word {
    const natural = kinds.only(pointer, ~BELOW_ZERO, () => flow.stop("register_bound", "uses a negative address."));
    return code.add(place, kinds.only(natural, NATURAL, () => flow.halt("longer arrays")).word);
  }
  function addressOf({ mode, value }: Operand): Word {
    if (mode === "indirect") return pointedAt(valueOf({ mode: "direct", value }));
    if (value >= layout.M.fixed) return pointedAt(integers.literal(value));
    const address = layout.ready(`address of source R[${value}]`, () => code.add(place, layout.zero, value));
    named.add(address);
    watch(value);
    return address;
  }
  function valueOf(operand: Operand): Value {
    if (operand.mode === "constant") return integers.literal(operand.value);
    const address = addressOf(operand);
    const word = code.load(address);
    if (named.has(address)) return { word, type: stored };
    return flow.merge((give) => {
      flow.ifZero(word, () => give(layout.small(0)));
      give({ word, type: stored });
    });
  }
  const storable = (value: Value): Value => kinds.only(value, stored, () => flow.halt("wide values"));
  const set = (operand: Operand, value: Value): void => code.store(addressOf(operand), storable(value).word);

  const ACCUMULATOR: Operand = { mode: "direct", value: 0 };
  const calculations = {
    ADD: (x: Value, y: Value) => integers.add(x, y),
    SUB: (x: Value, y: Value) => integers.subtract(x, y),
    MULT: (x: Value, y: Value) => integers.multiply(x, y),
    DIV(x: Value, y: Value) {
      const divisor = kinds.when(y, ZERO, () => flow.stop("undefined", "divides by zero."));
      return code.reachable ? floorQuotient(runtime, x, divisor) : x;
    },
  };

  buildInLockStep(code, instructions, (instruction, jump) => {
    switch (instruction.name) {
      case "LOAD":
        return set(ACCUMULATOR, valueOf(instruction.operand));
      case "STORE":
        return set(instruction.operand, valueOf(ACCUMULATOR));
      case "READ":
        return set(instruction.operand, tape.read());
      case "WRITE":
        return tape.write(valueOf(instruction.operand), true);
      case "JUMP":
        return jump(instruction.target);
      case "JZERO":
      case "JGTZ": {
        const taken = instruction.name === "JZERO" ? ZERO : ABOVE_ZERO;
        return void kinds.when(valueOf(ACCUMULATOR), taken, () => jump(instruction.target));
      }
      case "HALT":
        return code.halt();
      default:
        return set(ACCUMULATOR, calculations[instruction.name](valueOf(ACCUMULATOR), valueOf(instruction.operand)));
    }
  });
  return { setUp: () => named.forEach((address) => code.store(address, layout.zero)) };
}
