/** What a script's author may not expect, coming from JavaScript. */
import { add, div, eq, mod, mult, sub } from "../../operations/library/arithmetic.js";
import type { Operation } from "../../operations/operation.js";
import { option } from "../advice.js";
import { isComparison } from "../backend/arithmetic.js";
import type { Warning } from "../prepared.js";
import { gt } from "../syntax/terms.js";
import type { Range, ScriptTerm } from "./tree.js";

const ANY: Range = { least: 0, most: Infinity };
const BIT: Range = { least: 0, most: 1 };

/** Bounds on a term for every N and input. Only exact doubles are kept. */
export function rangeOf(term: ScriptTerm): Range {
  const { least, most } = looseRangeOf(term);
  return { least: Math.min(least, Number.MAX_SAFE_INTEGER), most: Number.isSafeInteger(most) ? most : Infinity };
}

function looseRangeOf(term: ScriptTerm): Range {
  if (term.kind === "literal") return { least: Number(term.value), most: Number(term.value) };
  if (term.kind === "name") return term.binding.range ?? ANY;
  if (term.kind === "not") return BIT;
  if (term.kind !== "apply") return ANY;
  if (isComparison(term.operation)) return BIT;
  const [x, y] = term.args.map(rangeOf);
  if (term.operation === add) return { least: x.least + y.least, most: x.most + y.most };
  if (term.operation === mult) return { least: x.least * y.least, most: x.most * y.most };
  return term.operation === mod ? { least: 0, most: Math.max(0, y.most - 1) } : ANY;
}

function outcomeOf(operation: Operation, x: Range, y: Range): boolean | undefined {
  if (operation === gt) [x, y] = [y, x];
  if (operation === eq) return x.most < y.least || y.most < x.least ? false : undefined;
  return x.most < y.least ? true : x.least >= y.most ? false : undefined;
}

/** For a comparison that can never change. One of two constants is taken to be a switch that the author has set. */
export function settledComparison(term: ScriptTerm): Warning | undefined {
  const comparison = term.kind === "not" ? term.operand : term;
  if (comparison.kind !== "apply" || !isComparison(comparison.operation)) return undefined;
  const [x, y] = comparison.args.map(rangeOf);
  const outcome = outcomeOf(comparison.operation, x, y);
  if (outcome === undefined || (x.least === x.most && y.least === y.most)) return undefined;
  const { line, text } = term.place;
  const finding = `${text} ${outcome === (term === comparison) ? "always" : "never"} holds`;
  const advice = `For negative numbers, set ${option("language")} to javascript.`;
  return { line, detail: `${finding} on a script's numbers, which are never below 0. ${advice}` };
}

/** How those of a script's operators round that do not in JavaScript. */
export function roundingNotes(operators: ReadonlySet<Operation>): string[] {
  const ways = [
    ...(operators.has(sub) ? ["- stops at 0, so 2 - 5 is 0"] : []),
    ...(operators.has(div) ? ["/ rounds down, so 7 / 2 is 3"] : []),
  ];
  if (ways.length === 0) return [];
  return [`In a script, ${ways.join(", and ")}. For JavaScript's numbers, set ${option("language")} to javascript.`];
}
