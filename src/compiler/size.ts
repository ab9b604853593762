/** Numbers that depend on N, such as a table's length. One expression gives both their RAM code and their growth. */
import type { Growth } from "../machine/image.js";
import type { Builder } from "./builder.js";
import type { Word } from "./graph.js";
import { collectTerms, growth, knownAtMost, multiplyGrowth } from "./growth.js";

export interface Size {
  /** Emits the code that computes it. */
  readonly word: (code: Builder) => Word;
  /** An upper bound for every N. */
  readonly atMost: Growth;
  /** What both were derived from. A size without one pairs them on trust, and nothing is certified from it. */
  readonly expression?: Expression;
}

/** One of the few numbers that sizes are made of, such as B. Its bound is a fact about the code that computes it. */
export interface Quantity extends Pick<Size, "word" | "atMost"> {
  readonly name: string;
}

/** Emits word * count, where neither is a constant. */
type Multiplier = (code: Builder, word: Word, count: Word) => Word;

export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | ({ readonly kind: "quantity" } & Quantity)
  | { readonly kind: "sum"; readonly parts: readonly Size[] }
  | { readonly kind: "multiple"; readonly parts: readonly [Size]; readonly factor: number }
  | { readonly kind: "product"; readonly parts: readonly [Size, Size]; readonly multiply: Multiplier };

function emit(code: Builder, expression: Expression): Word {
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "quantity":
      return expression.word(code);
    case "sum":
      return code.add(...expression.parts.map((part) => part.word(code)));
    case "multiple":
      return code.times(expression.parts[0].word(code), expression.factor);
    case "product":
      return expression.multiply(code, expression.parts[0].word(code), expression.parts[1].word(code));
  }
}

function bound(expression: Expression): Growth {
  switch (expression.kind) {
    case "constant":
      return growth(expression.value, 0);
    case "quantity":
      return expression.atMost;
    case "sum":
      return collectTerms(expression.parts.flatMap((part) => part.atMost));
    case "multiple":
      return multiplyGrowth(expression.parts[0].atMost, growth(expression.factor, 0));
    case "product":
      return multiplyGrowth(expression.parts[0].atMost, expression.parts[1].atMost);
  }
}

export function sizeFrom(expression: Expression): Size {
  const atMost = bound(expression);
  const isOnTrust = "parts" in expression && expression.parts.some((part) => !part.expression);
  if (isOnTrust) return { word: (code) => emit(code, expression), atMost };
  return { word: (code) => knownAtMost(emit(code, expression), atMost), atMost, expression };
}

export const constantSize = (value: number): Size => sizeFrom({ kind: "constant", value });

export const quantity = (name: string, atMost: Growth, word: Quantity["word"]): Size =>
  sizeFrom({ kind: "quantity", name, atMost, word });

export const sumSize = (...parts: Size[]): Size => sizeFrom({ kind: "sum", parts });

/** factor * size + extra. */
export const scaled = (size: Size, factor: number, extra = 0): Size =>
  sumSize(sizeFrom({ kind: "multiple", parts: [size], factor }), constantSize(extra));
