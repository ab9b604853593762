/** JavaScript's operators, on values of any type. */
import type { Jump } from "../backend/signed/flow.js";
import {
  BOOLEAN,
  FALSE,
  INTEGER,
  isWithin,
  NULL,
  NULLISH,
  NUMBER,
  TRUE,
  type Type,
  UNDEFINED,
  type Value,
  ZERO,
} from "../backend/signed/types.js";
import { elementOr } from "./arrays.js";
import { callPrelude, isConstructor } from "./calls.js";
import { type Env, type JsValue, notANumber, textIn, throwError, unsupported } from "./env.js";
import { fractionOf, rounded, whole } from "./fractions.js";
import type { Syntax } from "./names.js";
import { unionOf } from "./world.js";

/** JavaScript's ToNumber. `ifUndefined` must jump away, as NaN is no value here. */
export function toNumber(env: Env, value: Value, ifUndefined: Jump = () => notANumber(env)): Value {
  const { flow, kinds, layout } = env;
  const primitive = kinds.only(value, NUMBER | BOOLEAN | NULL, (other) => {
    kinds.when(other, UNDEFINED, ifUndefined);
    unsupported(env, "takes a string, an array, an object or a function for a number.");
  });
  if (isWithin(primitive.type, NUMBER)) return primitive;
  return flow.merge((give) => {
    give(
      kinds.only(primitive, NUMBER, (other) => {
        kinds.when(other, TRUE, () => give(layout.small(1)));
        give(layout.small(0));
      }),
    );
  });
}

export const falsyKinds = ({ world }: Env): Type => ZERO | NULLISH | FALSE | (world.textKinds.get("") ?? 0n);

export function toBoolean({ flow, layout }: Env, test: (jump: Jump) => void): Value {
  return flow.merge((give) => {
    test(() => give(layout.single(TRUE)));
    give(layout.single(FALSE));
  });
}

export const kindsByTypeName = ({ world }: Env): Map<string, Type> =>
  new Map(
    Object.entries({
      number: NUMBER,
      boolean: BOOLEAN,
      undefined: UNDEFINED,
      string: world.texts,
      function: world.functions,
      object: NULL | world.arrays | world.objects,
    }),
  );

export function typeNameOf(env: Env, value: Value): Value {
  return env.flow.merge((give) => {
    for (const [name, kinds] of kindsByTypeName(env))
      value = env.kinds.when(value, kinds, () => give(textIn(env, name)));
  });
}

const BITWISE: Record<string, string> = {
  "&": "$and",
  "|": "$or",
  "^": "$xor",
  "<<": "$shiftLeft",
  ">>": "$shiftRight",
  ">>>": "$shiftUnsigned",
};
const WITH_INFINITY: Record<string, string> = {
  "+": "$infiniteSum",
  "-": "$infiniteDifference",
  "*": "$infiniteProduct",
  "%": "$infiniteRemainder",
};

const isLiteralBelow = ({ constant }: Value, end: number): boolean =>
  constant !== undefined && constant >= 0 && constant < end;

export function toInt32(env: Env, node: Syntax, value: JsValue): Value {
  return isLiteralBelow(value, 2 ** 31)
    ? value
    : callPrelude(env, node, "$int32", [rounded(env, node, value, "trunc")]);
}

function bitwise(env: Env, node: Syntax, operator: string, left: JsValue, right: JsValue): Value {
  const [x, y] = [left, right].map((value) => toInt32(env, node, value));
  if (y.constant === 0 && operator !== "&" && operator !== ">>>") return x;
  const isCount = operator.length > 1 && !isLiteralBelow(y, 32);
  return callPrelude(env, node, BITWISE[operator], [
    x,
    isCount ? callPrelude(env, node, "$and", [y, env.layout.small(31)]) : y,
  ]);
}

/** An integer added to a fraction, where Node's double is sure to round as the exact sum does. */
function offsetFraction(env: Env, node: Syntax, operator: string, left: JsValue, right: JsValue): JsValue | undefined {
  const [{ fraction }, other] = left.fraction ? [left, right] : [right, left];
  if (!fraction || other.fraction || (operator !== "+" && operator !== "-")) return undefined;
  const [x, y] = fraction.parts;
  if (fraction.kind === "$Root" && left.fraction && isLiteralBelow(other, 2 ** 16)) {
    return callPrelude(env, node, "$offsetRoot", [
      x,
      env.integers.literal(operator === "+" ? other.constant! : -other.constant! || 0),
    ]);
  }
  if (fraction.kind !== "$Quotient" || !Number.isInteger(Math.log2(y.constant ?? 0)) || y.constant! > 2 ** 16)
    return undefined;
  const scaled = arithmetic(env, node, "*", other, y);
  return quotient(env, arithmetic(env, node, operator, left.fraction ? x : scaled, left.fraction ? scaled : x), y);
}

function quotient(env: Env, x: Value, y: Value): JsValue {
  const finite = (value: Value) =>
    env.kinds.only(value, INTEGER, () => unsupported(env, "is a division with an infinity in it."));
  const parts = [finite(x), env.kinds.when(finite(y), ZERO, () => unsupported(env, "divides by zero."))];
  return fractionOf(env, "$Quotient", parts);
}

export function arithmetic(env: Env, node: Syntax, operator: string, left: JsValue, right: JsValue): JsValue {
  const { code, flow, kinds, integers } = env;
  const offset = offsetFraction(env, node, operator, left, right);
  if (offset) return offset;
  const compute = (): JsValue => {
    if (operator in BITWISE) return bitwise(env, node, operator, left, right);
    const [x, y] = [left, right].map((value) => toNumber(env, whole(env, node, value)));
    if (operator === "/") return quotient(env, x, y);
    if (operator === "**")
      return y.constant === 2 ? arithmetic(env, node, "*", x, x) : callPrelude(env, node, "$power", [x, y]);
    return flow.merge((give) => {
      flow.block((infinite) => {
        const [a, b] = [x, y].map((value) => kinds.only(value, INTEGER, infinite));
        if (!code.reachable) return;
        if (operator === "%")
          give(
            integers.remainder(
              a,
              kinds.when(b, ZERO, () => notANumber(env)),
            ),
          );
        else give(integers[operator === "+" ? "add" : operator === "-" ? "subtract" : "multiply"](a, b));
      });
      give(callPrelude(env, node, WITH_INFINITY[operator], [x, y]));
    });
  };
  const result = compute();
  code.keep(result.word);
  return result;
}

function whenStrictlyEqual(env: Env, x: Value, y: Value, jump: Jump): void {
  const { flow, kinds, integers, world } = env;
  flow.block((differ) => {
    if (x.type & y.type & world.functions) {
      x = kinds.when(x, world.functions, () => {
        kinds.only(y, world.functions, differ);
        unsupported(env, "compares two functions.");
      });
    }
    integers.whenSame(x, y, jump);
  });
}

/** Equal values of the same type are the same, and null stands for undefined. A boolean is a number then. */
function whenLooselyEqual(env: Env, x: Value, y: Value, jump: Jump): void {
  const { flow, kinds, world } = env;
  flow.block((differ) => {
    x = kinds.when(x, NULLISH, () => {
      kinds.when(y, NULLISH, jump);
      differ();
    });
    y = kinds.when(y, NULLISH, differ);
    const converts = () => unsupported(env, "compares values of different types by converting one. Write ===.");
    for (const type of [world.texts, world.references]) {
      x = kinds.when(x, type, (same) => {
        whenStrictlyEqual(env, same, kinds.only(y, type, converts), jump);
        differ();
      });
    }
    whenStrictlyEqual(env, toNumber(env, x), toNumber(env, kinds.only(y, NUMBER | BOOLEAN, converts)), jump);
  });
}

/** x < y, or with `orEqual` x <= y. Against an integer, a fraction compares as its floor or its ceiling does. */
function whenBelow(env: Env, node: Syntax, left: JsValue, right: JsValue, orEqual: boolean, jump: Jump): void {
  const { flow, integers } = env;
  const low = right.fraction ? whole(env, node, left) : rounded(env, node, left, orEqual ? "ceil" : "floor");
  const high = rounded(env, node, right, orEqual ? "floor" : "ceil");
  flow.block((unordered) => {
    const [x, y] = [low, high].map((value) => toNumber(env, value, unordered));
    if (!env.code.reachable) return;
    if (orEqual) flow.when(false, (above) => integers.whenLess(y, x, above), jump);
    else integers.whenLess(x, y, jump);
  });
}

function whenInstance(env: Env, value: Value, maker: JsValue, jump: Jump): void {
  const { kinds, world } = env;
  const [site, ...others] = world.among(world.functionSites, maker.type);
  if (
    !site ||
    others.length > 0 ||
    maker.type !== site.kind ||
    site.repeats ||
    !(site.isPrelude || isConstructor(env, site)) ||
    (site.isPrelude && site.node.id?.name !== "Array")
  ) {
    return void unsupported(env, "needs Array, or a class that is declared only once.");
  }
  const instances = site.isPrelude
    ? world.arrays
    : unionOf(world.shapes.filter((shape) => shape.maker === site).map(({ kind }) => kind));
  kinds.when(value, instances, jump);
}

export const isComparison = (operator: string): boolean => /^([<>]=?|[=!]==?|in|instanceof)$/.test(operator);

export function whenCompared(
  env: Env,
  node: Syntax,
  operator: string,
  left: JsValue,
  right: JsValue,
  jump: Jump,
): void {
  const { flow, kinds, world } = env;
  if (operator[0] === "!")
    return flow.when(false, (equal) => whenCompared(env, node, `=${operator.slice(1)}`, left, right, equal), jump);
  if (operator[0] === "<") return whenBelow(env, node, left, right, operator === "<=", jump);
  if (operator[0] === ">") return whenBelow(env, node, right, left, operator === ">=", jump);
  flow.block((fails) => {
    // A fraction that is not whole equals nothing but another.
    const exact = (value: JsValue, other: JsValue): JsValue =>
      value.fraction &&
      !other.fraction &&
      (operator === "===" || (operator === "==" && !(other.type & world.converted)))
        ? kinds.when(rounded(env, node, value, "exact"), NULL, fails)
        : whole(env, node, value);
    const [x, y] = [exact(left, right), exact(right, left)];
    if (!env.code.reachable) return;
    if (operator === "instanceof") return whenInstance(env, x, y, jump);
    if (operator !== "in") return (operator === "==" ? whenLooselyEqual : whenStrictlyEqual)(env, x, y, jump);
    const array = kinds.only(y, world.arrays, (other) => {
      kinds.when(other, world.references, () =>
        unsupported(env, "looks for a key in an object. Compare the field with undefined."),
      );
      throwError(env, "TypeError: in needs an object");
    });
    elementOr(env, array, x, fails);
    if (env.code.reachable) jump();
  });
}
