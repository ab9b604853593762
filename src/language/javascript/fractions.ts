/** Quotients, roots and logarithms, which stay unevaluated until it is known how they are rounded. */
import { NULL, type Value } from "../backend/signed/types.js";
import { preludeHas } from "./builtins.js";
import { callPrelude } from "./calls.js";
import type { Env, JsValue } from "./env.js";
import type { Syntax } from "./names.js";

export const fractionOf = ({ code, world }: Env, kind: string, parts: readonly Value[]): JsValue => ({
  word: 0,
  type: world.phantom,
  fraction: { kind, parts, step: code.currentStep },
});

/** `way` is a method of the fraction's class in the prelude. Without one, the fraction must be whole. */
export function rounded(env: Env, node: Syntax, value: JsValue, way: string): JsValue {
  const { fraction } = value;
  if (!fraction) return value;
  if (!preludeHas(fraction.kind, way, true)) return whole(env, node, value);
  return callPrelude(env, node, `${fraction.kind}.${way}`, fraction.parts);
}

export function whole(env: Env, node: Syntax, value: JsValue): JsValue {
  if (!value.fraction) return value;
  const { step } = value.fraction;
  const stop = () => env.code.inStep(step, () => callPrelude(env, node, "$notWhole", []));
  return env.kinds.when(rounded(env, node, value, "exact"), NULL, stop);
}

/** Does the fraction's work now, so that it is counted once and on its own line however often it is used. */
export function settled(env: Env, node: Syntax, value: JsValue): JsValue {
  if (!value.fraction) return value;
  const parts = ["floor", "ceil"].map((way) => rounded(env, node, value, way));
  return { ...value, fraction: { ...value.fraction, kind: "$Between", parts } };
}
