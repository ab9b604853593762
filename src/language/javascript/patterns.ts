/** What can be assigned to, and what can be iterated over. */
import type * as Js from "acorn";
import type { Jump } from "../backend/signed/flow.js";
import { NEVER, NULLISH, UNDEFINED, type Value } from "../backend/signed/types.js";
import { append, arrayOf, cellOr, elementAt, lengthOf, orUndefined, prepareAccess, setElement } from "./arrays.js";
import { type Env, isFree, type JsValue, refuse, throwError, undefinedIn, unsupported, within } from "./env.js";
import { evaluate, valueOf } from "./expressions.js";
import { settled, whole } from "./fractions.js";
import { isInert, keyOf, type Syntax } from "./names.js";
import { getMember, notNullish, setMember } from "./objects.js";
import { variableNamed } from "./scopes.js";
import { undeclared } from "./subset.js";

export interface Reference {
  /** For a member, the object that has it. */
  readonly holder?: JsValue;
  get(): JsValue;
  set(value: JsValue): void;
}

const NOWHERE: Reference = { get: () => NEVER, set() {} };

function asArray(env: Env, value: JsValue, action: string): JsValue {
  return env.kinds.only(notNullish(env, value, action), env.world.arrays, () =>
    unsupported(
      env,
      "indexes what is not an array. An object has fixed fields: for keys that are computed, use an array.",
    ),
  );
}

export function memberReference(env: Env, node: Js.MemberExpression): Reference {
  const object = valueOf(env, node.object);
  const holder = node.optional ? env.kinds.when(object, NULLISH, env.shortCircuit!) : object;
  const name = keyOf(node.property, node.computed);
  if (name !== undefined) {
    return {
      holder,
      get: () => getMember(env, node, holder, name),
      set: (value) => setMember(env, node, holder, name, value),
    };
  }
  const key = valueOf(env, node.property);
  const { items } = holder;
  return {
    holder,
    get: () =>
      items ? (items[key.constant!] ?? undefinedIn(env)) : elementAt(env, asArray(env, holder, "read an element"), key),
    set: (value) => setElement(env, asArray(env, holder, "set an element"), key, value),
  };
}

/** Evaluates the object and the key of a target, as JavaScript does before it has the value. */
export function referenceTo(env: Env, node: Syntax): Reference {
  let reference = NOWHERE;
  if (node.type === "Identifier" && isFree(env, node.name)) refuse(env, node, undeclared(node.name));
  within(env, node, () => {
    reference =
      node.type === "MemberExpression" ? memberReference(env, node) : variableNamed(env, (node as Js.Identifier).name)!;
  });
  return reference;
}

function initialise(env: Env, node: Js.Identifier, value: JsValue): void {
  const variable = variableNamed(env, node.name)!;
  variable.initialise(variable.isTransparent ? settled(env, node, value) : whole(env, node, value));
  if (!env.isPrelude) env.code.keep(value.word);
  if (variable.isTransparent) prepareAccess(env, value);
}

/** Gives a pattern its value. `source` is asked for that only once a plain target has been evaluated. */
export function bind(env: Env, node: Syntax, source: JsValue | (() => JsValue), mode: "initialise" | "assign"): void {
  const { code, flow, kinds, integers } = env;
  if (!code.reachable) return;
  const take = typeof source === "function" ? source : () => source;
  switch (node.type) {
    case "AssignmentPattern": {
      const orDefault = (): JsValue => {
        const given = take();
        return flow.merge((give) => give(kinds.when(given, UNDEFINED, () => give(valueOf(env, node.right)))));
      };
      return bind(env, node.left, orDefault, mode);
    }
    case "ObjectPattern":
      return void within(env, node, () => {
        const object = notNullish(env, whole(env, node, take()), "destructure the fields");
        for (const property of node.properties as Js.AssignmentProperty[]) {
          bind(
            env,
            property.value,
            () => getMember(env, property, object, keyOf(property.key, property.computed)!),
            mode,
          );
        }
      });
    case "ArrayPattern":
      return void within(env, node, () => {
        const value = whole(env, node, take());
        const array = value.items ? value : iterable(env, value);
        node.elements.forEach((element, at) => {
          const item = () =>
            value.items ? (value.items[at] ?? undefinedIn(env)) : elementAt(env, array, integers.literal(at));
          if (element?.type === "RestElement") bind(env, element.argument, () => restOf(env, element, array, at), mode);
          else if (element) {
            // JavaScript looks no further once it has met the end, even if the array then grows.
            const mayGrow =
              !value.items &&
              at < node.elements.length - 1 &&
              (element.type === "MemberExpression" || !isInert(element));
            const length = mayGrow && code.reachable ? lengthOf(env, array) : undefined;
            bind(env, element, item, mode);
            if (length && code.reachable)
              integers.whenLess(length, lengthOf(env, array), () =>
                unsupported(env, "lengthens the array that it takes apart."),
              );
          }
        });
      });
    default: {
      if (mode === "initialise") return initialise(env, node as Js.Identifier, take());
      const target = referenceTo(env, node);
      const value = whole(env, node, take());
      if (code.reachable) target.set(value);
    }
  }
}

function restOf(env: Env, node: Syntax, array: JsValue, first: number): Value {
  const rest = arrayOf(env, node, []);
  eachItem(env, node, array, (inner, item) => append(inner, rest, item), { first });
  return rest;
}

/** The right side of a declaration or an assignment. For [a, b] = [b, a] no array is made. */
export function valueFor(env: Env, pattern: Syntax, node: Syntax): JsValue {
  const isPlainList =
    node.type === "ArrayExpression" && node.elements.every((item) => item && item.type !== "SpreadElement");
  if (pattern.type !== "ArrayPattern" || !isPlainList) return evaluate(env, node);
  return { word: 0, type: env.world.phantom, items: node.elements.map((item) => valueOf(env, item!)) };
}

function iterable(env: Env, value: JsValue): JsValue {
  const { kinds, world } = env;
  return kinds.only(value, world.arrays, (other) => {
    kinds.when(other, world.texts | world.objects, () => unsupported(env, "iterates over what is not an array."));
    throwError(env, "TypeError: the value is not iterable");
  });
}

/** Runs `body` for each item, also those that it appends itself. `method` is "keys", "values" or "entries". */
export function eachItem(
  env: Env,
  node: Syntax,
  value: JsValue,
  body: (env: Env, item: JsValue, exit: Jump) => void,
  { first = 0, method = "values" } = {},
): void {
  const { code, flow, integers } = env;
  flow.block((exit) => {
    if (value.items) return value.items.slice(first).forEach((item) => code.reachable && body(env, item, exit));
    const array = iterable(env, value);
    prepareAccess(env, array);
    const counter = flow.declare(node, integers.literal(first), true);
    const inner = { ...env, repeats: true };
    flow.loop(env.context.loopAt(node), () => {
      flow.when(false, (more) => integers.whenLess(flow.get(counter), lengthOf(env, array), more), exit);
      if (!code.reachable) return;
      const index = flow.get(counter);
      const element = method === "keys" ? index : orUndefined(env, (hole) => cellOr(env, array, index, hole));
      body(inner, method === "entries" ? arrayOf(inner, node, [index, element]) : element, exit);
      if (code.reachable) flow.set(counter, integers.add(flow.get(counter), integers.literal(1)));
    });
  });
}

/** `eachItem` of an expression, which may also be a call of `keys`, `values` or `entries`. */
export function iterate(env: Env, node: Syntax, body: Parameters<typeof eachItem>[3]): void {
  const { array = node, method } = (!env.isPrelude && env.pass.subset.iteration(node)) || {};
  eachItem(env, node, valueOf(env, array), body, { method });
}
