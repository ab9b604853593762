/**
 * The values of a specialised procedure, in 32-bit cells. A value is kept as a sum of a constant and locals, and is
 * computed only where it is used. So a `Move` costs nothing, and a table's address ends up in the load's offset.
 *
 * No term is negative, so a sum that passes a check vouches for every sum that it was made from.
 */
import type { Ram } from "../ram.js";
import { Op, Type, type WasmWriter } from "./wasm.js";

/** A local whose value is below the register bound. */
interface Term {
  readonly local: number;
  /** How many loads, each waiting for the last, lead to it within its block. */
  readonly depth: number;
}

export interface Sum {
  readonly constant: number;
  /** The deepest comes last, so that the others are added up while the processor still waits for it. */
  readonly terms: readonly Term[];
}

/** What the function returns when a check fails. */
export const GAVE_UP = -1;

/** A sum of more terms is computed at once, lest repeated doubling make it ever longer. */
const MOST_TERMS = 16;
const CELL_SHIFT = 2;

const depthOf = ({ terms }: Sum): number => terms.at(-1)?.depth ?? 0;

export const inLocal = (local: number, depth = 0): Sum => ({ constant: 0, terms: [{ local, depth }] });

export class Sums {
  /** How many labels lie between the code being written and the function's end. */
  openLabels = 0;
  /** Those that no check has vouched for yet. */
  private readonly unchecked = new Set<Sum>();
  private readonly temporaries: number[] = [];
  private temporariesTaken = 0;

  constructor(
    private readonly wasm: WasmWriter,
    private readonly ram: Ram,
    private readonly newLocal: (type: number) => number,
  ) {}

  /** Leaves the function if the condition that `push` puts on the stack holds. For an `if`, V8 would copy all locals. */
  giveUpIf(push: () => void): void {
    this.wasm.i32(GAVE_UP);
    push();
    this.wasm.op(Op.brIf).unsigned(this.openLabels).op(Op.drop);
  }

  giveUp(): Sum {
    this.wasm.i32(GAVE_UP).op(Op.return);
    return { constant: 0, terms: [] };
  }

  constant(value: number): Sum {
    return value < this.ram.valueLimit ? { constant: value, terms: [] } : this.giveUp();
  }

  add(left: Sum, right: Sum): Sum {
    const { constant } = this.constant(left.constant + right.constant);
    const terms = [...left.terms, ...right.terms].sort((a, b) => a.depth - b.depth);
    const mayWrap = constant + terms.length * this.ram.valueLimit > 2 ** 32;
    if (mayWrap || terms.length > MOST_TERMS) return this.add(this.settle(left), this.settle(right));
    const sum = { constant, terms };
    this.unchecked.delete(left);
    this.unchecked.delete(right);
    if (terms.length > 0) this.unchecked.add(sum);
    return sum;
  }

  /** The cell at `address`, which must be from `least` on. */
  load(address: Sum, least: number): Sum {
    const { cells } = this.ram;
    const lowest = Math.max(least, address.constant);
    if (lowest >= cells.length) return this.giveUp();
    // One unsigned comparison finds both an address that is too low and one that is too high.
    this.checkBelow({ ...address, constant: address.constant - lowest }, cells.length - lowest);
    this.unchecked.delete(address);
    this.fetch(address);
    const value = this.pop(depthOf(address) + 1);
    if (address.constant >= least) this.prefetch(address);
    return value;
  }

  /** `op` is the quotient or the remainder. */
  divide(dividend: Sum, divisor: Sum, op: number): Sum {
    this.giveUpIf(() => this.push(divisor).op(Op.i32Eqz));
    this.check(dividend);
    this.push(dividend);
    this.push(divisor).op(op);
    return this.pop(Math.max(depthOf(dividend), depthOf(divisor)) + 1);
  }

  push({ constant, terms }: Sum): WasmWriter {
    const { wasm } = this;
    if (terms.length === 0) return wasm.i32(constant);
    terms.forEach(({ local }, at) => (at === 0 ? wasm.get(local) : wasm.get(local).op(Op.i32Add)));
    return constant === 0 ? wasm : wasm.i32(constant).op(Op.i32Add);
  }

  /** Takes a term off the stack. It is good until the block ends. */
  pop(depth = 0): Sum {
    const local = (this.temporaries[this.temporariesTaken++] ??= this.newLocal(Type.i32));
    this.wasm.set(local);
    return inLocal(local, depth);
  }

  endBlock(): void {
    for (const sum of this.unchecked) this.check(sum);
    this.temporariesTaken = 0;
  }

  private fetch({ constant, terms }: Sum): WasmWriter {
    const { cells } = this.ram;
    this.push({ constant: 0, terms }).i32(CELL_SHIFT).op(Op.i32Shl);
    return this.wasm.access(Op.i32Load, cells.byteOffset + cells.BYTES_PER_ELEMENT * constant);
  }

  /**
   * Along a chain of carries, each address waits for one small term. The cell at the rest of the sum is near the right
   * one, and reading it for nothing lets the chain's cache misses overlap.
   */
  private prefetch(address: Sum): void {
    const early = { ...address, terms: address.terms.slice(0, -1) };
    if (early.terms.length > 0 && depthOf(early) < depthOf(address)) this.fetch(early).op(Op.drop);
  }

  private check(sum: Sum): void {
    this.checkBelow(sum, this.ram.valueLimit);
    this.unchecked.delete(sum);
  }

  private checkBelow(sum: Sum, limit: number): void {
    this.giveUpIf(() => this.push(sum).i32(limit).op(Op.i32GeU));
  }

  /** The same value as one term. Two of those cannot wrap around, since the bound is at most 2^31. */
  private settle(sum: Sum): Sum {
    this.check(sum);
    this.push(sum);
    return this.pop(depthOf(sum));
  }
}
