/** Random RAM programs for fast-check, and a way to record all that running one leaves behind. */
import fc from "fast-check";
import { pack } from "#src/machine/instructions.js";
import { Ram } from "#src/machine/ram.js";
import { Trap } from "#src/machine/traps.js";

/** Mostly small, so that programs run for a while and their pointers reach the registers they name. */
const register = fc.oneof(
  { weight: 150, arbitrary: fc.nat(1) },
  { weight: 150, arbitrary: fc.nat(6) },
  { weight: 1, arbitrary: fc.constantFrom(39, 40, 41, 2 ** 31, 2 ** 32, 2 ** 53 - 1) },
);

const edges = [39, 40, 41, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 3, 2 ** 52, 2 ** 53 - 1];
const value = fc.oneof(
  { weight: 30, arbitrary: fc.nat(8) },
  { weight: 2, arbitrary: fc.constantFrom(...edges) },
  { weight: 1, arbitrary: fc.maxSafeNat() },
);

export const weighted = (weight, name, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...args) });

const within = (reach) => fc.integer({ min: -reach, max: reach });

/** A jump's targets are distances, until `place` turns them into indexes. */
const distance = fc.oneof(fc.constant(1), within(3), within(8), within(3000));

const instruction = fc.oneof(
  weighted(20, "Cst", register, value),
  weighted(20, "Move", register, register),
  weighted(10, "Store", register, register),
  weighted(10, "Load", register, register),
  weighted(14, "Jzero", register, distance, distance),
  weighted(14, "Add"),
  weighted(2, "GetN", register),
  weighted(3, "Input", register),
  weighted(1, "Input", register, register),
  weighted(5, "Output", register),
  weighted(1, "Halt"),
  weighted(2, "Div"),
  weighted(2, "Mod"),
);

export function place(instructions, origin = 0) {
  const size = instructions.length;
  const target = (at, distance) => origin + (at + distance === size ? size : (((at + distance) % size) + size) % size);
  return instructions.map(([name, ...args], at) =>
    name === "Jzero" ? [name, args[0], target(at, args[1]), target(at, args[2])] : [name, ...args],
  );
}

export const unplacedProgram = fc.array(instruction, { maxLength: 40, size: "max" });

const counter = fc.integer({ min: 2, max: 6 });

/** Seven instructions that step a counter modulo a small number and then use it. They seldom trap. */
const safeGroup = fc
  .tuple(counter, fc.integer({ min: 2, max: 12 }), counter, distance, distance, fc.nat(7))
  .map(([r, modulus, other, ifZero, otherwise, use]) => [
    ["Move", 0, r],
    ["Cst", 1, 1],
    ["Add"],
    ["Cst", 1, modulus],
    ["Mod"],
    ["Move", r, 0],
    [
      ["Store", r, other],
      ["Load", other, r],
      ["Output", r],
    ][use] ?? ["Jzero", r, 7 * ifZero - 6, 7 * otherwise - 6],
  ]);

/** Jumps from group to group, so it runs long, and its branches keep changing direction. */
const longRunningProgram = fc.array(safeGroup, { maxLength: 12, size: "max" }).map((groups) => groups.flat());

/** A code at some origin. One in ten repeats its instructions until it spans several chunks of the engine. */
export const randomCode = fc
  .tuple(fc.oneof(unplacedProgram, longRunningProgram), fc.nat(9), fc.constantFrom(0, 17))
  .map(([instructions, kind, origin]) => {
    const repeated = Array(kind === 9 ? 80 : 1).fill(instructions);
    return pack(place(repeated.flat(), origin), origin);
  });

/** Limits on both sides of the change from 32-bit to 64-bit cells, and memories too small for the accumulators. */
export const randomMachine = fc.record({
  N: fc.constantFrom(2, 5, 40, 2 ** 40),
  valueLimit: fc.constantFrom(40, 1000, 2 ** 31, 2 ** 31 + 1, 2 ** 53),
  cellLimit: fc.oneof({ weight: 30, arbitrary: fc.constantFrom(40, 4096) }, { weight: 1, arbitrary: fc.nat(3) }),
  input: fc.array(value, { maxLength: 30, size: "max" }),
  outputLimit: fc.constantFrom(0, 3, 500, 500, 500),
  budget: fc.oneof(fc.nat(60), fc.nat(5000)),
});

export function startRam(machine) {
  const ram = new Ram({ ...machine, inputLimit: machine.input.length });
  ram.beginWith(machine.input);
  return ram;
}

/** A copy of the state of a RAM and of the interpreter or engine that runs on it. */
export const stateOf = (ram, { at, halted }) => ({
  at,
  halted,
  total: ram.total,
  counts: ram.opcodeCounts.slice(),
  cells: ram.cells.slice(),
  output: ram.outputs(),
});

/** The trap that `action` throws, as plain data, or null. */
export function trapOf(action) {
  try {
    action();
    return null;
  } catch (error) {
    if (!(error instanceof Trap)) throw error;
    return { kind: error.kind, at: error.at, value: error.value };
  }
}
