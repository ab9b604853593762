/** Expressions, as values and as conditions. */
import type * as Js from "acorn";
import type { Jump } from "../backend/signed/flow.js";
import { LARGEST_INTEGER } from "../backend/signed/magnitudes.js";
import {
  FALSE,
  INFINITY,
  MINUS_INFINITY,
  NEVER,
  NULL,
  NULLISH,
  TRUE,
  type Type,
  type Value,
} from "../backend/signed/types.js";
import { append, arrayOf, resize, asLength, lengthOf } from "./arrays.js";
import { isErrorClass } from "./builtins.js";
import { type Arguments, callPrelude, callValue, constructValue, createClosure } from "./calls.js";
import { type Env, isFree, type JsValue, notANumber, refuse, textIn, undefinedIn, unsupported, within } from "./env.js";
import { rounded, whole } from "./fractions.js";
import { callIntrinsic } from "./intrinsics.js";
import { isFunction, keyOf, type Syntax } from "./names.js";
import { createObject, preludeValue } from "./objects.js";
import {
  arithmetic,
  falsyKinds,
  isComparison,
  kindsByTypeName,
  toBoolean,
  toInt32,
  toNumber,
  typeNameOf,
  whenCompared,
} from "./operators.js";
import { bind, iterate, memberReference, referenceTo, valueFor } from "./patterns.js";
import { variableNamed } from "./scopes.js";
import { isMemberOf, piecesOf } from "./subset.js";

/** The value, which may be a fraction. */
export const evaluate = (env: Env, node: Syntax): JsValue => within(env, node, () => generate(env, node));

export const valueOf = (env: Env, node: Syntax): JsValue =>
  within(env, node, () => whole(env, node, generate(env, node)));

/** For an expression whose value is not used. */
export function perform(env: Env, node: Syntax): void {
  if (node.type === "SequenceExpression") return node.expressions.forEach((part) => perform(env, part));
  if (node.type !== "AssignmentExpression" || node.left.type !== "ArrayPattern")
    return env.code.keep(valueOf(env, node).word);
  within(env, node, () => bind(env, node.left, valueFor(env, node.left, node.right), "assign"));
}

/** Jumps if the expression is truthy. A condition never becomes a value on the way, and what it shows narrows types. */
export function whenTrue(env: Env, node: Syntax, jump: Jump): void {
  const { flow, kinds } = env;
  const whenFalse = (part: Syntax, then: Jump) => flow.when(false, (holds) => whenTrue(env, part, holds), then);
  within(env, node, () => {
    if (node.type === "UnaryExpression" && node.operator === "!") return whenFalse(node.argument, jump);
    if (node.type === "BinaryExpression" && isComparison(node.operator)) return compare(env, node, jump);
    if (node.type === "LogicalExpression" && node.operator === "||")
      return [node.left, node.right].forEach((part) => whenTrue(env, part, jump));
    if (node.type === "LogicalExpression" && node.operator === "&&") {
      return flow.block((fails) => {
        whenFalse(node.left, fails);
        whenTrue(env, node.right, jump);
      });
    }
    if (node.type === "ConditionalExpression") {
      return flow.block((fails) => {
        whenFalse(node.test, () => {
          whenTrue(env, node.alternate, jump);
          fails();
        });
        whenTrue(env, node.consequent, jump);
      });
    }
    // As a call it would show nothing of its argument's type.
    if (node.type === "CallExpression" && isArrayTest(env, node))
      return void kinds.when(valueOf(env, node.arguments[0]), env.world.arrays, jump);
    const value = whole(env, node, generate(env, node));
    kinds.only(value, falsyKinds(env), jump);
  });
}

function isArrayTest(env: Env, { callee, arguments: given }: Js.CallExpression): boolean {
  if (given.length !== 1 || given[0].type === "SpreadElement") return false;
  return env.isPrelude
    ? callee.type === "Identifier" && callee.name === "$isArray"
    : isMemberOf(callee, "Array", ["isArray"]) && isFree(env, "Array");
}

function compare(env: Env, node: Js.BinaryExpression, jump: Jump): void {
  const { left, right, operator } = node;
  const [test, name] = left.type === "Literal" ? [right, left] : [left, right];
  if (
    test.type === "UnaryExpression" &&
    test.operator === "typeof" &&
    name.type === "Literal" &&
    typeof name.value === "string" &&
    /^[=!]/.test(operator)
  ) {
    const value = rounded(env, test, evaluate(env, test.argument), "floor");
    const kinds = kindsByTypeName(env).get(name.value) ?? 0n;
    return void env.kinds.when(value, operator[0] === "=" ? kinds : ~kinds, jump);
  }
  const leaves: JsValue[] = [];
  const sides = [left, right].map((side) => comparand(env, side, leaves));
  env.flow.block((fails) => {
    // With a string or an object in it, a sum may be no number at all.
    const isNumeric = !operator.startsWith("in") && !leaves.some(({ type }) => type & env.world.converted);
    const [x, y] = sides.map((side) => side(isNumeric ? (operator[0] === "!" ? jump : fails) : undefined));
    if (!env.code.reachable) return;
    if (!env.isPrelude || x.constant === undefined || y.constant === undefined)
      return whenCompared(env, node, operator, x, y, jump);
    // Such as the number of a call's arguments, which picks the part of a built-in function that is compiled.
    const relation = x.constant < y.constant ? "<" : x.constant > y.constant ? ">" : "=";
    if (operator[0] === "!" ? relation !== "=" : operator.includes(relation)) jump();
  });
}

/**
 * One side of a comparison. Its `leaves` are evaluated now. The arithmetic on them has no effects, and waits until
 * nothing else is left to do, so that a NaN can end the comparison.
 */
function comparand(env: Env, node: Syntax, leaves: JsValue[]): (ifNaN?: Jump) => JsValue {
  if (env.isPrelude || node.type !== "BinaryExpression" || !/^[-+*/%]$/.test(node.operator) || piecesOf(node)) {
    const value = evaluate(env, node);
    leaves.push(value);
    return () => value;
  }
  let parts: ReturnType<typeof comparand>[] = [];
  within(env, node, () => void (parts = [node.left, node.right].map((part) => comparand(env, part, leaves))));
  return (ifNaN) =>
    within(env, node, () => {
      const [x, y] = parts.map((part) => part(ifNaN));
      return env.code.reachable ? arithmetic({ ...env, ifNaN }, node, node.operator, x, y) : NEVER;
    });
}

function numberIn(env: Env, value: number): Value {
  if (!Number.isInteger(value) && Number.isFinite(value))
    return unsupported(env, "is a fraction, and the RAM has only integers.");
  if (!Number.isFinite(value)) return env.layout.single(value > 0 ? INFINITY : MINUS_INFINITY);
  return Math.abs(value) > LARGEST_INTEGER ? env.magnitudes.pastTheLargest() : env.integers.literal(value || 0);
}

function named(env: Env, node: Js.Identifier): JsValue {
  const variable = variableNamed(env, node.name);
  if (variable?.declared.kind === "import")
    return refuse(env, node, [`The imported ${node.name}`, "Copy the code that it needs into this file."]);
  if (variable) return variable.get();
  if (node.name === "undefined") return undefinedIn(env);
  if (node.name === "Infinity") return numberIn(env, Infinity);
  if (node.name === "NaN") return notANumber(env);
  if (node.name === "N") return env.integers.givenN();
  return preludeValue(env, node.name)!;
}

function unary(env: Env, node: Js.UnaryExpression): JsValue {
  const { operator, argument } = node;
  if (operator === "!") return toBoolean(env, (jump) => whenTrue(env, node, jump));
  if (operator === "-" && argument.type === "Literal" && typeof argument.value === "number")
    return numberIn(env, -argument.value);
  const value = evaluate(env, argument);
  if (!env.code.reachable) return NEVER;
  if (operator === "void") return undefinedIn(env);
  if (operator === "typeof") return typeNameOf(env, rounded(env, node, value, "floor"));
  if (operator === "~") return callPrelude(env, node, "$not", [toInt32(env, node, value)]);
  if (operator === "+") return value.fraction ? value : toNumber(env, value);
  return value.type === INFINITY
    ? numberIn(env, -Infinity)
    : arithmetic(env, node, "-", env.integers.literal(0), value);
}

/** The kinds of left operand for which `&&`, `||` or `??` does not evaluate its right one. */
const deciding = (env: Env, operator: string): Type =>
  operator === "&&" ? falsyKinds(env) : operator === "||" ? ~falsyKinds(env) : ~NULLISH;

function shortCircuit(env: Env, operator: string, left: JsValue, right: () => JsValue): JsValue {
  return env.flow.merge((give) => {
    env.kinds.when(left, deciding(env, operator), give);
    if (env.code.reachable) give(right());
  });
}

function assignment(env: Env, node: Js.AssignmentExpression): JsValue {
  const { left, right } = node;
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = valueOf(env, right);
    bind(env, left, value, "assign");
    return value;
  }
  const target = referenceTo(env, left);
  const store = (value: JsValue): JsValue => {
    if (env.code.reachable) target.set(value);
    return value;
  };
  const operator = node.operator.slice(0, -1);
  if (operator === "") return store(valueOf(env, right));
  const old = whole(env, node, target.get());
  if (/^(&&|\|\||\?\?)$/.test(operator)) return shortCircuit(env, operator, old, () => store(valueOf(env, right)));
  const operand = evaluate(env, right);
  return env.code.reachable ? store(whole(env, node, arithmetic(env, node, operator, old, operand))) : NEVER;
}

function update(env: Env, node: Js.UpdateExpression): JsValue {
  const target = referenceTo(env, node.argument);
  const old = toNumber(env, whole(env, node, target.get()));
  const value = arithmetic(env, node, node.operator[0], old, env.integers.literal(1));
  if (env.code.reachable) target.set(value);
  return node.prefix ? value : old;
}

/** The rows of a literal that has more are of one kind, as if a loop had made them. */
const MOST_ROWS = 16;

function arrayLiteral(env: Env, node: Syntax, elements: readonly (Syntax | null)[]): Value {
  const firstSpread = elements.findIndex((element) => element?.type === "SpreadElement");
  const plain = firstSpread < 0 ? elements : elements.slice(0, firstSpread);
  const inner = plain.length > MOST_ROWS ? { ...env, repeats: true, table: env.table ?? plain.find(Boolean)! } : env;
  const array = arrayOf(
    env,
    env.table ?? node,
    plain.map((element) => element && valueOf(inner, element)),
  );
  for (const element of elements.slice(plain.length)) {
    if (element?.type === "SpreadElement") iterate(env, element.argument, (inner, item) => append(inner, array, item));
    else if (element) append(env, array, valueOf(env, element));
    else resize(env, array, asLength(env, env.integers.add(lengthOf(env, array), env.integers.literal(1))));
  }
  return array;
}

function objectLiteral(env: Env, node: Js.ObjectExpression): Value {
  const { code, world } = env;
  const fields = new Map(
    (node.properties as Js.Property[]).map(({ key, computed, value }) => [keyOf(key, computed)!, valueOf(env, value)]),
  );
  if (!code.reachable) return NEVER;
  const shape = world.shapeOf([...fields.keys()]);
  for (const [name, { type }] of fields) world.include(shape.fields.get(name)!.values, type);
  return createObject(
    env,
    shape,
    [...fields.values()].map(({ word }) => word),
  );
}

/** How a function of the prelude rounds a fraction in each of its arguments, if it says so. */
function roundingsOf({ closure }: JsValue): string[] {
  const node = closure?.site.isPrelude ? closure.site.node : undefined;
  const first = node && isFunction(node) && node.body.type === "BlockStatement" ? node.body.body.at(0) : undefined;
  return (first?.type === "ExpressionStatement" && first.directive?.split(" ")) || [];
}

function argumentsOf(env: Env, node: Js.CallExpression | Js.NewExpression, callee: JsValue): Arguments {
  const given = node.arguments;
  if (given.some(({ type }) => type === "SpreadElement")) return { array: arrayLiteral(env, node, given) };
  const ways = roundingsOf(callee);
  return given.map((argument, at) =>
    ways[at] ? rounded(env, argument, evaluate(env, argument), ways[at]) : valueOf(env, argument),
  );
}

function call(env: Env, node: Js.CallExpression): JsValue {
  const special = callIntrinsic(env, node);
  if (special) return special;
  const { callee } = node;
  let self: JsValue = undefinedIn(env);
  const found = within(env, callee, () => {
    if (callee.type !== "MemberExpression") return whole(env, callee, generate(env, callee));
    const member = memberReference(env, callee);
    self = member.holder!;
    return member.get();
  });
  const target = node.optional ? env.kinds.when(found, NULLISH, env.shortCircuit!) : found;
  const args = argumentsOf(env, node, target);
  return env.code.reachable
    ? callValue(env, node, target, env.flow.narrow(self, callee.type === "MemberExpression" ? ~NULLISH : -1n), args)
    : NEVER;
}

function generate(env: Env, node: Syntax): JsValue {
  const { code, flow, layout } = env;
  switch (node.type) {
    case "Literal":
      if (typeof node.value === "number") return numberIn(env, node.value);
      if (typeof node.value === "string") return textIn(env, node.value);
      return layout.single(node.value === null ? NULL : node.value ? TRUE : FALSE);
    case "TemplateLiteral":
      return textIn(env, (piecesOf(node) as string[]).join(""));
    case "Identifier":
      return named(env, node);
    case "ThisExpression":
      return variableNamed(env, "this")?.get() ?? refuse(env, node, ["this at the top level", "Use a variable."]);
    case "ArrayExpression":
      return arrayLiteral(env, node, node.elements);
    case "ObjectExpression":
      return objectLiteral(env, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "ClassExpression":
      return createClosure(env, node);
    case "UnaryExpression":
      return unary(env, node);
    case "UpdateExpression":
      return update(env, node);
    case "AssignmentExpression":
      return assignment(env, node);
    case "BinaryExpression": {
      if (isComparison(node.operator)) return toBoolean(env, (jump) => compare(env, node, jump));
      const pieces = node.operator === "+" && piecesOf(node);
      if (pieces) return textIn(env, (pieces as string[]).join(""));
      const [x, y] = [evaluate(env, node.left), evaluate(env, node.right)];
      return code.reachable ? arithmetic(env, node, node.operator, x, y) : NEVER;
    }
    case "LogicalExpression":
      return shortCircuit(env, node.operator, valueOf(env, node.left), () => valueOf(env, node.right));
    case "ConditionalExpression":
      return flow.merge((give) => {
        flow.when(
          true,
          (holds) => whenTrue(env, node.test, holds),
          () => give(valueOf(env, node.consequent)),
        );
        give(valueOf(env, node.alternate));
      });
    case "SequenceExpression":
      node.expressions.slice(0, -1).forEach((part) => perform(env, part));
      return evaluate(env, node.expressions[node.expressions.length - 1]);
    case "MemberExpression":
      return memberReference(env, node).get();
    case "ChainExpression":
      return flow.merge((give) =>
        give(valueOf({ ...env, shortCircuit: () => give(undefinedIn(env)) }, node.expression)),
      );
    case "CallExpression":
      return call(env, node);
    case "NewExpression": {
      if (node.callee.type === "Identifier" && isErrorClass(node.callee.name) && isFree(env, node.callee.name)) {
        return unsupported(env, "makes an error a value. An error can only be thrown.");
      }
      const callee = valueOf(env, node.callee);
      const args = argumentsOf(env, node, callee);
      return code.reachable ? constructValue(env, node, callee, args) : NEVER;
    }
    default:
      return refuse(env, node, ["This expression", "Write it in a simpler form."]);
  }
}
