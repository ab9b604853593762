/**
 * Joins routines to their callers. The RAM cannot jump to a computed place, so a call sets the bits of its number in
 * registers of the routine, and the routine ends in a tree of tests on them.
 */
import { Opcode } from "../../machine/instructions.js";
import type { ProgramDraft } from "../draft.js";
import { Block, type Graph, type Routine } from "../graph.js";
import { FIELDS, type SelectedBlock, type Selection } from "./select.js";

/** The main code, or a routine, with its instructions selected. */
export interface Unit extends Selection {
  readonly routine: Routine | undefined;
  readonly graph: Graph;
}

interface Call {
  readonly caller: Unit;
  readonly from: Block;
  readonly returnsTo: Block;
}

/** Instructions that walk along a frame, and make one `access` for each register. */
function alongFrame(frame: number, registers: readonly number[], step: number, access: (register: number) => number[]) {
  const walk = registers.flatMap((register) => [[Opcode.Add, 0, 0], access(register)]);
  const instructions = walk.length > 0 ? [[Opcode.Move, 0, frame], [Opcode.Cst, 1, 1], ...walk] : [];
  return instructions.flatMap((instruction) => [...instruction, step]);
}

export function connectCalls(units: readonly Unit[], program: ProgramDraft): Pick<Unit, "graph" | "selected"> {
  const selected = new Map<Block, SelectedBlock>(units.flatMap((unit) => [...unit.selected]));
  const calls = new Map(units.map(({ routine }) => [routine, [] as Call[]]));
  for (const caller of units) {
    for (const from of caller.graph) {
      const { exit } = from;
      if (exit.kind === "jump" && exit.through) calls.get(exit.through)!.push({ caller, from, returnsTo: exit.target });
    }
  }
  const bitsOf = new Map<Routine | undefined, number[]>();
  for (const [routine, { length }] of calls) {
    const name = (_: unknown, at: number) => program.nameRegister(`return bit ${at} of ${routine?.name}`).register;
    bitsOf.set(routine, Array.from({ length: Math.ceil(Math.log2(length || 1)) }, name));
    program.returnBits.push(...bitsOf.get(routine)!);
  }

  function keepInFrame({ caller, from, returnsTo }: Call, frame: number): void {
    const kept = [...[...caller.live.get(returnsTo)!].map(({ home }) => home!), ...bitsOf.get(caller.routine)!];
    program.frameCells = Math.max(program.frameCells, kept.length);
    selected.get(from)!.code.push(...alongFrame(frame, kept, from.exitStep, (at) => [Opcode.Store, 0, at]));
    const restoring = alongFrame(frame, kept, from.exitStep, (at) => [Opcode.Load, at, 0]);
    const back = selected.get(returnsTo)!;
    back.code.unshift(...restoring);
    back.notes = back.notes?.map(({ after, note }) => ({ after: after + restoring.length / FIELDS, note }));
  }

  /** Sets the bits that tell these calls apart, and gives the block from which each gets back. */
  function wayBack(some: readonly Call[], [bit, ...bits]: readonly number[], step: number, tests: Block[]): Block {
    if (some.length === 1) return some[0].returnsTo;
    const test = new Block();
    tests.push(test);
    const [ifZero, otherwise] = [0, 1].map((value) => {
      const half = some.filter((_, at) => at % 2 === value);
      for (const { from } of half) selected.get(from)!.code.push(Opcode.Cst, bit, value, from.exitStep);
      return wayBack(half, bits, step, tests);
    });
    test.exit = { kind: "branch", ifZero, otherwise, args: [] };
    test.exitStep = step;
    selected.set(test, { code: [], test: bit });
    return test;
  }

  const graph = units.flatMap(({ routine, graph }) => {
    if (!routine) return graph;
    const entries = calls.get(routine)!;
    for (const call of entries) {
      const { frame } = call.caller.routine ?? {};
      if (frame && routine.frame) keepInFrame(call, frame.register);
      call.from.exit = { kind: "jump", target: graph[0], args: [] };
    }
    const tests: Block[] = [];
    const end = graph.find(({ exit }) => exit.kind === "leave");
    if (end) {
      end.exitStep = end.nodes.at(-1)!.step;
      end.exit = { kind: "jump", target: wayBack(entries, bitsOf.get(routine)!, end.exitStep, tests), args: [] };
    }
    return [...graph, ...tests];
  });
  return { graph, selected };
}
