/**
 * Objects, closures and their members. Each is the address of its tag, which the records of its scopes follow, and for
 * an object then its fields. A closure that carries nothing is its tag alone.
 */
import type { Word } from "../../compiler/index.js";
import { BOOLEAN, NULL, NUMBER, Summary, type Type, UNDEFINED, UNSET, type Value } from "../backend/signed/types.js";
import { lengthOf } from "./arrays.js";
import { methodOf, preludeDefinition } from "./builtins.js";
import { callPrelude, callValue } from "./calls.js";
import { type Env, type JsValue, type Scope, throwError, undefinedIn, unsupported } from "./env.js";
import { cached, isClass, membersNamed, type Syntax } from "./names.js";
import { countRecords, isInReach, recordsOf, scopeFrom } from "./scopes.js";
import { type FunctionSite, type Shape, unionOf } from "./world.js";

export function closureOf({ layout }: Env, site: FunctionSite, scope: Scope | undefined): JsValue {
  const tag = layout.single(site.kind);
  return {
    ...tag,
    ...(site.isBoxed && { word: layout.allocate([tag.word, ...recordsOf(scope)]) }),
    closure: { site, scope },
  };
}

export function preludeValue(env: Env, name: string): JsValue | undefined {
  const node = preludeDefinition(name);
  return node && closureOf(env, env.world.functionSite(env.world.root, node, undefined, true), undefined);
}

function scopeIn(env: Env, holder: Value, { scope }: FunctionSite): Scope | undefined {
  const records = Array.from({ length: countRecords(scope) }, (_, at) =>
    env.code.read(env.code.add(holder.word, 1 + at)),
  );
  return scopeFrom(env, scope, records);
}

/** Runs `use`, which must jump away, for each closure that the value may be. Gives the value as it is otherwise. */
export function whenClosure(
  env: Env,
  value: JsValue,
  use: (site: FunctionSite, scope: Scope | undefined) => void,
): Value {
  const known = value.closure && isInReach(env, value.closure.scope) ? value.closure : undefined;
  return env.world.among(env.world.functionSites, value.type).reduce<Value>(
    (rest, site) =>
      env.kinds.when(rest, site.kind, () => {
        if (!known && countRecords(site.scope) > 0) env.world.raise(site, "isBoxed");
        use(site, known ? known.scope : scopeIn(env, value, site));
      }),
    value,
  );
}

/** JSON lists fields in the order in which they were first set. Where that can vary, each has a stamp in front of it. */
export function fieldsOf({ fields, maker, isPrinted }: Shape) {
  const mayVary = isPrinted && [...fields.values()].filter(({ isLate }) => isLate).length > 1;
  let next = 1 + countRecords(maker?.scope);
  const placed = [...fields].map(([name, { values, isLate }]) => {
    const isStamped = mayVary && isLate;
    next += isStamped ? 2 : 1;
    return { values, isLate, name, isStamped, offset: next - 1 };
  });
  return { placed, size: next };
}

const STEPS_PER_FIELD = 4;

/** The same while compiling, where it counts as work. */
export function fieldsIn({ world }: Env, shape: Shape): ReturnType<typeof fieldsOf> {
  world.spend(STEPS_PER_FIELD * shape.fields.size);
  return fieldsOf(shape);
}

const fieldNamed = (env: Env, shape: Shape, name: string) =>
  fieldsIn(env, shape).placed.find((field) => field.name === name);

/** `words` are a literal's fields, or the records of a class. */
export function createObject(env: Env, shape: Shape, words: readonly Word[]): Value {
  const { layout } = env;
  return {
    word: layout.allocate([layout.single(shape.kind).word, ...words], fieldsIn(env, shape).size),
    type: shape.kind,
  };
}

const classOf = ({ maker }: Shape): FunctionSite | undefined => (maker && isClass(maker.node) ? maker : undefined);

function methodIn(
  env: Env,
  holder: FunctionSite | undefined,
  name: string,
  isStatic: boolean,
  kind: "method" | "get" | "set",
) {
  const node = holder && isClass(holder.node) && methodOf(holder.node, name, isStatic, kind);
  return node ? env.world.functionSite(holder.context, node, holder.scope, holder.isPrelude) : undefined;
}

/** Runs `use` once for all the shapes that `groupOf` cannot tell apart, as they need no test between them. */
function whenShape(
  env: Env,
  value: Value,
  groupOf: (shape: Shape) => unknown,
  use: (object: Value, shapes: Shape[]) => void,
): Value {
  const groups = new Map<unknown, Shape[]>();
  for (const shape of env.world.among(env.world.shapes, value.type))
    cached(groups, groupOf(shape), () => []).push(shape);
  return [...groups.values()].reduce(
    (rest, shapes) => env.kinds.when(rest, unionOf(shapes.map(({ kind }) => kind)), (object) => use(object, shapes)),
    value,
  );
}

const hasMember = (env: Env, shape: Shape, name: string): boolean =>
  (["method", "get", "set"] as const).some((kind) => methodIn(env, classOf(shape), name, false, kind));

/** Stops as Node does on null and undefined. */
export function notNullish(env: Env, value: JsValue, action: string): JsValue {
  const stop = (what: string) => () => throwError(env, `TypeError: Cannot ${action} of ${what}`);
  return env.kinds.when(value, NULL | UNDEFINED, (nullish) => {
    env.kinds.when(nullish, NULL, stop("null"));
    stop("undefined")();
  });
}

/** Stops as Node does unless the value belongs to a class that declares this private name around the node. */
function branded(env: Env, node: Syntax, value: JsValue, name: string): JsValue {
  if (!name.startsWith("#")) return value;
  const { world } = env;
  const declares = (isStatic: boolean, maker?: Syntax): boolean =>
    !!maker &&
    isClass(maker) &&
    maker.start <= node.start &&
    node.end <= maker.end &&
    membersNamed(maker, name, isStatic).length > 0;
  const classes = world
    .among(world.functionSites, world.functions)
    .filter((site) => declares(false, site.node) || declares(true, site.node));
  // Each evaluation of a class makes private names of its own.
  const isOwn = node.type === "MemberExpression" && node.object.type === "ThisExpression";
  if (!isOwn && (classes.length > 1 || classes[0]?.repeats))
    return unsupported(env, "needs a class that is declared only once.");
  const owners = [
    ...world.among(world.shapes, value.type).filter(({ maker }) => declares(false, maker?.node)),
    ...classes.filter((site) => declares(true, site.node)),
  ];
  return env.kinds.only(value, unionOf(owners.map(({ kind }) => kind)), () =>
    throwError(env, `TypeError: ${name} is private to another class`),
  );
}

export function getMember(env: Env, node: Syntax, holder: JsValue, name: string): JsValue {
  const { code, flow, kinds, world } = env;
  if (holder.items && name === "length") return env.integers.literal(holder.items.length);
  const value = branded(env, node, notNullish(env, holder, `read the property ${name}`), name);
  return flow.merge((give) => {
    /** `example` tells which names JavaScript itself gives to such a value. */
    const inherited = (
      self: Value,
      owner: FunctionSite | undefined,
      scope: () => Scope | undefined,
      example: object,
    ): void => {
      const isStatic = typeof example === "function";
      const [method, getter] = (["method", "get"] as const).map((kind) => methodIn(env, owner, name, isStatic, kind));
      if (method) give(closureOf(env, method, scope()));
      else if (getter) give(callValue(env, node, closureOf(env, getter, scope()), self, []));
      else if (name.startsWith("#")) throwError(env, `TypeError: ${name} is read before it is set`);
      else if (name in example || (isStatic && owner?.isPrelude))
        unsupported(env, `uses ${name} of a value for which it is not supported.`);
      else give(undefinedIn(env));
    };
    let rest: Value = kinds.when(value, world.arrays, (array) => {
      if (name === "length") give(lengthOf(env, array));
      else inherited(array, preludeValue(env, "Array")!.closure!.site, () => undefined, []);
    });
    const groupOf = (shape: Shape) => (hasMember(env, shape, name) ? shape : fieldNamed(env, shape, name)?.offset);
    rest = whenShape(env, rest, groupOf, (object, shapes) => {
      const fields = shapes.map((shape) => fieldNamed(env, shape, name)).filter((field) => field !== undefined);
      const type: Type = unionOf(fields.map(({ values, isLate }) => values.type | (isLate ? UNSET : 0n)));
      const owner = classOf(shapes[0]);
      const absent = () => inherited(object, owner, () => scopeIn(env, object, owner!), {});
      if (fields.length === 0) absent();
      else give(kinds.when({ word: code.load(code.add(object.word, fields[0].offset)), type }, UNSET, absent));
    });
    rest = whenClosure(env, { ...value, type: rest.type }, (site, scope) =>
      inherited(
        value,
        site,
        () => scope,
        function () {},
      ),
    );
    kinds.when(rest, NUMBER | BOOLEAN, () => inherited(value, undefined, () => undefined, Object(0) as object));
    unsupported(env, `reads ${name} of a string. Strings are labels only.`);
  });
}

export function setMember(env: Env, node: Syntax, holder: JsValue, name: string, value: JsValue): void {
  const { code, flow, kinds, layout, world } = env;
  flow.block((done) => {
    let rest: Value = branded(env, node, notNullish(env, holder, `set the property ${name}`), name);
    if (name === "length") {
      rest = kinds.when(rest, world.arrays, (array) => {
        callPrelude(env, node, "$setLength", [array, value]);
        done();
      });
    }
    if (!code.reachable) return;
    const isAccessor = (shape: Shape) =>
      (["get", "set"] as const).some((kind) => methodIn(env, classOf(shape), name, false, kind));
    for (const shape of world.among(world.shapes, rest.type).filter((shape) => !isAccessor(shape))) {
      world.isStale ||= !shape.fields.has(name);
      world.include(cached(shape.fields, name, () => ({ values: new Summary(), isLate: true })).values, value.type);
    }
    const groupOf = (shape: Shape) =>
      isAccessor(shape) || fieldNamed(env, shape, name)!.isStamped ? shape : fieldNamed(env, shape, name)!.offset;
    rest = whenShape(env, rest, groupOf, (object, [shape]) => {
      const setter = methodIn(env, classOf(shape), name, false, "set");
      if (setter) callValue(env, node, closureOf(env, setter, scopeIn(env, object, shape.maker!)), object, [value]);
      else if (isAccessor(shape)) throwError(env, `TypeError: ${name} has only a getter`);
      else {
        const { offset, isStamped } = fieldNamed(env, shape, name)!;
        const address = code.add(object.word, offset);
        // Places on the heap only rise, so a fresh one serves as the time.
        if (isStamped)
          code.ifZero(code.load(address), () => code.store(code.add(object.word, offset - 1), layout.allocatePlace(1)));
        code.store(address, value.word);
      }
      done();
    });
    kinds.when(rest, world.references, () =>
      unsupported(env, `gives an array or a function the property ${name}. Keep it in a variable.`),
    );
    throwError(env, `TypeError: Cannot create the property ${name} on a primitive value`);
  });
}
