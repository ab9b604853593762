import { Opcode } from "../../machine/instructions.js";
import type { Emit } from "./registers.js";

/** Copies registers as if all at once. `moves` maps each target to its source. No target is R[0], which may be overwritten. */
export function moveInParallel(moves: Map<number, number>, emit: Emit): void {
  const readers = new Map<number, number>();
  for (const [target, source] of moves) {
    if (target === source) moves.delete(target);
    else readers.set(source, (readers.get(source) ?? 0) + 1);
  }
  /** Writes `target` if nothing still reads it, then the registers that this frees. */
  const settle = (target: number): void => {
    for (let source; (source = moves.get(target)) !== undefined && !readers.get(target); target = source) {
      emit(Opcode.Move, target, source);
      moves.delete(target);
      readers.set(source, readers.get(source)! - 1);
    }
  };
  for (const target of moves.keys()) settle(target);
  // Only cycles are left. One source is set aside in R[0] to open each.
  for (const [target, source] of moves) {
    emit(Opcode.Move, 0, source);
    moves.delete(target);
    readers.set(source, 0);
    settle(source);
    emit(Opcode.Move, target, 0);
  }
}
