/** Where in the program code is being generated, and what every part of the front end has at hand there. */
import type { Node, Routine, Word } from "../../compiler/index.js";
import type { Jump, Slot } from "../backend/signed/flow.js";
import type { Runtime } from "../backend/signed/runtime.js";
import { NEVER, UNDEFINED, type Value } from "../backend/signed/types.js";
import { enforce } from "../limits.js";
import type { Place, Source } from "../syntax/parse.js";
import { cached, type Syntax } from "./names.js";
import type { Refusal, Subset } from "./subset.js";
import type { Context, FunctionSite, ScopeSite, Shared, World } from "./world.js";

/** One entry into a scope. */
export interface Scope {
  readonly site: ScopeSite;
  readonly parent: Scope | undefined;
  /** Absent where the scope is seen from a routine or after its end, so that only its shared variables are in reach. */
  readonly slots?: Map<string, Slot>;
  /** The address of its shared variables, if they are on the heap. */
  readonly record?: () => Word;
}

/** A number that may not be whole. It becomes a value only by being rounded or compared. */
export interface Fraction {
  /** The class of the prelude that rounds it. */
  readonly kind: string;
  readonly parts: readonly Value[];
  /** The step that made it, to be blamed if it is not whole. */
  readonly step: number;
}

export interface JsValue extends Value {
  /** Given if it is known which closure this is. */
  readonly closure?: { readonly site: FunctionSite; readonly scope: Scope | undefined };
  readonly fraction?: Fraction;
  /** For an array that is never made: a built-in function's rest parameter, or the right side of [a, b] = [b, a]. */
  readonly items?: readonly JsValue[];
}

/** What belongs to one pass. */
export interface PassState {
  readonly source: Source;
  readonly subset: Subset;
  /** The functions that are routines rather than inlined. It outlasts the world. */
  readonly outlined: Set<Syntax>;
  /** About how many instructions the inlined copies of each function have taken. */
  readonly inlined: Map<Syntax, number>;
  readonly routines: Map<FunctionSite | string, Routine>;
  readonly registers: Map<Shared, Node>;
  readonly refused: Map<Syntax, Refusal>;
  /** The strings that the output refers to, in order. */
  readonly labels: Map<string, number>;
  /** The frame of the routine that is running. */
  readonly frame: Node;
  /** Nonzero once an array has been written to under a key such as -1. What was written is not kept. */
  readonly hasStrayKey: Node;
}

export interface Env extends Runtime {
  readonly world: World;
  readonly pass: PassState;
  readonly context: Context;
  readonly scope: Scope | undefined;
  /** The scopes that have been entered and not left, within this routine. */
  readonly open: Map<ScopeSite, Scope>;
  /** True if this code may run more than once. */
  readonly repeats: boolean;
  readonly isPrelude: boolean;
  /** How many constructs of this function lie around the node. */
  readonly nesting: { depth: number };
  /** Where `break`, `continue`, `break label` and `continue label` lead. */
  readonly jumps: Readonly<Record<string, Jump>>;
  readonly return?: (value: JsValue) => void;
  /** Leaves the optional chain around the node. */
  readonly shortCircuit?: Jump;
  /** Within a long array literal: the one place that stands for all the array literals in it. */
  readonly table?: Syntax;
  /** Ends the comparison that this arithmetic is for. Anywhere else a NaN stops the run. */
  readonly ifNaN?: Jump;
}

const places = new WeakMap<Syntax, Place>();

export const placeOf = ({ pass }: Env, node: Syntax): Place => cached(places, node, () => pass.source.place(node));

export function refuse({ pass, code }: Env, node: Syntax, refusal: Refusal): Value {
  if (code.reachable) pass.refused.set(node, refusal);
  code.halt();
  return NEVER;
}

export function isFree({ scope }: Env, name: string): boolean {
  let site = scope?.site;
  while (site && !site.declared.has(name)) site = site.parent;
  return !site;
}

/** Generates the node's code on its line, unless it cannot be reached or is refused. */
export function within(env: Env, node: Syntax, generate: () => JsValue | void): JsValue {
  const { code, flow, pass, nesting } = env;
  if (!code.reachable) return NEVER;
  // Compiling takes time in the nodes and in the variables around them, also where that gives no instruction.
  code.program.nextId(0.25 + flow.variablesInScope / 50);
  if (env.isPrelude) return generate() ?? NEVER;
  const refusal = pass.subset.refusalOf(node, (name) => isFree(env, name));
  if (refusal) return refuse(env, node, refusal);
  enforce(pass.source.limits, "nesting", ++nesting.depth / 2);
  const { line, text } = placeOf(env, node);
  const value = code.annotate({ line, path: [text] }, generate);
  nesting.depth--;
  return (code.reachable && value) || NEVER;
}

export const undefinedIn = ({ layout }: Env): Value => layout.single(UNDEFINED);

export const textIn = ({ layout, world }: Env, text: string): Value => layout.single(world.textKind(text));

/** Stops as Node would with an error of its own. */
export const throwError = ({ flow }: Env, error: string): Value => flow.stop("thrown", `throws ${error}.`);

/** Stops on a value that JavaScript has and the RAM does not. */
export const unsupported = ({ flow }: Env, cause: string): Value => flow.stop("not_an_integer", cause);

export function notANumber(env: Env): Value {
  if (env.code.reachable) env.ifNaN?.();
  return unsupported(env, "gives NaN, and the RAM has only integers.");
}
