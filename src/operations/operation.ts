import type { Builder } from "../compiler/index.js";
import { RADIX_N } from "./digits/radix.js";
import { ifAllZero, ifAnyNonzero } from "./digits/vector.js";
import { isLess } from "./numbers/arithmetic.js";
import { powerOfN } from "./numbers/constants.js";
import { narrower, natural, type Natural, widthBelow } from "./numbers/natural.js";

/** What to do when an operation has no result. Each emits code that jumps away or halts. */
export interface Failures {
  readonly overflow: () => void;
  readonly undefined: () => void;
}

export interface Context extends Failures {
  /** An operation that `overflows` may give up on a result of B^limit or more. */
  readonly limit: number;
  /** Set where a table is filled from the operation. Then `limit` alone applies, also to the operations it calls. */
  readonly isTabulating?: true;
  /** Set there too. A table takes `overflow` as proof that the result is large, so this is for one that is not known. */
  readonly giveUp?: () => void;
}

/** The context for a part of an operation, whose overflow says nothing of the whole: 4^n overflows before 4^n / 2^n. */
export const forParts = <T extends Failures | Context>(context: T): T =>
  "giveUp" in context && context.giveUp ? { ...context, overflow: context.giveUp } : context;

/** An operation of the class CstPP. `apply` emits its forward-only procedure, and the tables it reads are its preprocessing. */
export interface Operation {
  readonly name: string;
  readonly operands: readonly string[];
  readonly summary: string;
  readonly undefinedWhen?: string;
  /** True if it is not polynomial, so that a result from N^d on is an overflow. */
  readonly overflows?: boolean;
  /** True if it is made of other operations, and runs those `forParts`. */
  readonly hasParts?: boolean;
  /** Works for operands of any width and in any base. */
  readonly apply: (code: Builder, operands: readonly Natural[], context: Context) => Natural;
}

export const UNARY = ["x"] as const;
export const BINARY = ["x", "y"] as const;

/** Applies an operation, with its overflow at N^d if it has one. */
export function call(
  code: Builder,
  operation: Operation,
  operands: readonly Natural[],
  failures: Failures | Context,
): Natural {
  if ("isTabulating" in failures) {
    return operation.apply(code, operands, operation.overflows || operation.hasParts ? failures : forParts(failures));
  }
  const { d } = code.program.settings;
  const limit = widthBelow(code, d);
  const result = operation.apply(code, operands, { ...failures, limit: limit.b });
  if (!operation.overflows) return result;
  if (result.width.n > d) {
    code.step("check for overflow", () => {
      if (result.radix === RADIX_N) ifAnyNonzero(code, result.digits.slice(d), failures.overflow);
      else code.ifZero(isLess(code, result, powerOfN(code, d)), failures.overflow);
    });
  }
  return natural(result.radix, result.digits, narrower(result.width, limit));
}

export function ifIsZero(code: Builder, x: Natural, then: () => void): void {
  ifAllZero(code, x.digits, then);
}
