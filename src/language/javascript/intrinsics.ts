/** The calls that are not of a function: the tapes, the named operations, and what the prelude is built on. */
import type * as Js from "acorn";
import type { Word } from "../../compiler/index.js";
import { shl } from "../../operations/library/bits.js";
import type { Operation } from "../../operations/operation.js";
import { ABOVE_ZERO, NATURAL, NEVER, POSITIVE, TOP, type Value, WIDE_POSITIVE, ZERO } from "../backend/signed/types.js";
import {
  addressOf,
  append,
  asLength,
  cellOr,
  countUp,
  createArray,
  dropFirst,
  elementOr,
  elementsOf,
  includeElements,
  resize,
  SEVERAL,
} from "./arrays.js";
import { PRINTING, SILENT } from "./builtins.js";
import { callPrelude, callValue } from "./calls.js";
import { type Env, isFree, type JsValue, refuse, undefinedIn, unsupported } from "./env.js";
import { valueOf } from "./expressions.js";
import { fractionOf, whole } from "./fractions.js";
import { isClass, membersOf } from "./names.js";
import { toBoolean, toNumber } from "./operators.js";
import { printCall, printLine } from "./printing.js";
import { isMemberOf } from "./subset.js";
import { type Shape, unionOf } from "./world.js";

type Intrinsic = (env: Env, args: JsValue[], node: Js.CallExpression) => JsValue | void;

/** For what the prelude has made sure of, but the types do not show. */
const known = ({ flow }: Env, value: Value, kinds = NATURAL): Value => flow.narrow(value, kinds);

/** A method of arrays may have been taken from its array and called on anything. */
const array = (env: Env, value: Value): Value =>
  env.kinds.only(value, env.world.arrays, () => unsupported(env, "calls a method of arrays on what is not an array."));

/** The addresses at which the indexes below `end` lie, once the words from `countUp` are added. */
const endOf = (env: Env, target: Value, end: Value) =>
  addressOf(env, target, { word: env.layout.magnitude(end.word), type: NATURAL });

const distance = (env: Env, from: Value, to: Value): Value =>
  known(env, env.integers.subtract(known(env, to), known(env, from)));

/** An index that these are given lies within the array. Only $ifPresent checks it. */
const INTRINSICS: Record<string, Intrinsic> = {
  $isArray: (env, [value]) => toBoolean(env, (jump) => env.kinds.when(value, env.world.arrays, jump)),
  /** Only its length is looked at, so it may have neither an iterator nor numbers for keys. */
  $expectNoItems(env, [source]) {
    const hasItems = ({ maker, fields }: Shape): boolean =>
      maker && isClass(maker.node)
        ? membersOf(maker.node).some(({ key }) => isMemberOf(key, "Symbol"))
        : [...fields.keys()].some((key) => /^\d/.test(key));
    const kinds = unionOf(env.world.shapes.filter(hasItems).map(({ kind }) => kind));
    env.kinds.when(source, kinds, () => unsupported(env, "iterates over what is not an array."));
  },
  $create: (env, [length], node) => createArray(env, node, length),
  $append: (env, [target, item]) => append(env, array(env, target), item),
  $resize: (env, [target, length]) => resize(env, array(env, target), asLength(env, length)),
  $dropFirst: (env, [target]) => dropFirst(env, array(env, target)),
  $delete: (env, [target, index]) => env.code.store(addressOf(env, array(env, target), index), 0),
  /** For an array without holes. */
  $item: (env, [source, index]) => cellOr(env, source, index, () => env.code.halt()),
  /** Calls the function with the element and gives its result, unless there is no element. */
  $ifPresent: (env, [source, index, f], node) =>
    env.flow.merge((give) => {
      const item = elementOr(env, array(env, source), index, () => give(undefinedIn(env)));
      if (!item.type) env.code.halt();
      give(callValue(env, node, f, undefinedIn(env), [item]));
    }),
  $swap(env, [target, ...indexes]) {
    const addresses = indexes.map((index) => addressOf(env, array(env, target), index));
    addresses.map((address) => env.code.load(address)).forEach((cell, at) => env.code.store(addresses[1 - at], cell));
  },
  $fill(env, [target, from, to, value]) {
    const end = endOf(env, array(env, target), to);
    includeElements(env, target, value.type);
    const store = (cells: number) => (word: Word) =>
      env.layout.fill(env.code.add(end, word), Array<Word>(cells).fill(value.word));
    countUp(env, known(env, distance(env, from, to), POSITIVE | TOP), store(1), store(SEVERAL));
  },
  /** Holes too, from the lowest index up. Nothing if `to` is not above `from`. */
  $copy(env, [source, from, to, target, start]) {
    const { code, flow, integers, layout } = env;
    flow.block((empty) => {
      flow.when(false, (some) => integers.whenLess(known(env, from), known(env, to), some), empty);
      const count = known(env, distance(env, from, to), POSITIVE | TOP);
      const sourceEnd = endOf(env, array(env, source), to);
      const targetEnd = endOf(env, target, { word: layout.sum(start.word, count.word), type: NATURAL });
      includeElements(env, target, elementsOf(env, source));
      countUp(env, count, (word) => code.store(code.add(targetEnd, word), code.load(code.add(sourceEnd, word))));
    });
  },
  $call: (env, [f, self, ...args], node) => whole(env, node, callValue(env, node, f, self, args)),
  /** It is not negative. */
  $known: (env, [value]) => ({ word: value.word, type: value.type & (ZERO | ABOVE_ZERO) }),
  $quotient: (env, [x, y]) => env.integers.quotient(x, y),
  $needWide: ({ flow, isWide }) => (isWide ? undefined : flow.halt("wide values")),
  read: ({ tape }) => tape.read(),
  readAt: (env, [position]) => env.tape.readAt(toNumber(env, position)),
  output: (env, [value]) => printLine(env, [value]),
};

function applyOperation(env: Env, operation: Operation, args: readonly Value[]): Value {
  const { flow, kinds, integers } = env;
  const outside = () => flow.stop("undefined", `is undefined: ${operation.name} takes natural numbers.`);
  const operands = args.map((value) => kinds.only(toNumber(env, value), NATURAL | WIDE_POSITIVE, outside));
  if (!env.code.reachable) return NEVER;
  const [x, y] = operands;
  if (operation === shl && y.constant !== undefined && y.constant <= 53)
    return integers.multiply(x, integers.literal(2 ** y.constant));
  const result = integers.apply(operation, operands);
  env.code.keep(result.word);
  return result;
}

/** Undefined for an ordinary call. */
export function callIntrinsic(env: Env, node: Js.CallExpression): JsValue | undefined {
  const { callee, arguments: given } = node;
  if (isMemberOf(callee, "console", [...PRINTING, ...SILENT]) && isFree(env, "console")) {
    printCall(env, node, isMemberOf(callee, "console", PRINTING));
    return undefinedIn(env);
  }
  const iterated = given.length > 0 && isMemberOf(callee, "Array", ["from"]) && env.pass.subset.iteration(given[0]);
  if (iterated && isFree(env, "Array") && !given.some(({ type }) => type === "SpreadElement")) {
    const args = [iterated.array, ...given.slice(1)].map((argument) => valueOf(env, argument));
    return callPrelude(env, node, `$ArrayFrom.${iterated.method}`, args);
  }
  if (callee.type !== "Identifier" || !isFree(env, callee.name)) return undefined;
  const { name } = callee;
  const values = (from = 0) => given.slice(from).map((argument) => valueOf(env, argument));
  if (env.isPrelude && /^\$(fraction|stop|unsupported)$/.test(name)) {
    const text = (given[0] as Js.Literal).value as string;
    return name === "$fraction" ? fractionOf(env, text, values(1)) : unsupported(env, text);
  }
  const operation = env.pass.subset.operationNamed(name);
  const arity = env.pass.subset.arityOf(name);
  if (arity !== undefined) {
    if (given.length !== arity || given.some(({ type }) => type === "SpreadElement")) {
      return refuse(env, node, [`This call of ${name}`, `It takes ${arity} argument${arity === 1 ? "" : "s"}.`]);
    }
  } else if (!env.isPrelude || !(name in INTRINSICS)) return undefined;
  const args = values();
  if (!env.code.reachable) return NEVER;
  return operation ? applyOperation(env, operation, args) : (INTRINSICS[name](env, args, node) ?? undefinedIn(env));
}
