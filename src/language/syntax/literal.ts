import type { Literal } from "acorn";
import { enforce } from "../limits.js";
import type { Source } from "./parse.js";

/** The exact value, from the literal's text: acorn's `value` is a double. */
export function literalValue(source: Source, node: Literal): bigint {
  const { value, raw = "" } = node;
  if (typeof value === "boolean") return value ? 1n : 0n;
  if (typeof value === "string") source.refuse(node, "A string");
  if (typeof value !== "number" && typeof value !== "bigint") source.refuse(node, "A literal that is not a number");
  const text = raw.replace(/_|n$/g, "").toLowerCase();
  const [, digits, exponent = "0"] = /^(0[xbo].+|\d+)(?:e\+?(\d+))?$/.exec(text) ?? [];
  if (!digits) source.refuse(node, "A fraction", "Write a natural number, without a point or a negative exponent.");
  enforce(source.limits, "literalDigits", digits.length + Number(exponent));
  return BigInt(digits) * 10n ** BigInt(exponent);
}
