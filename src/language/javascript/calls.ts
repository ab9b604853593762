/** Calls. A function is inlined until it proves to be recursive or too large for that, and is a routine from then on. */
import type * as Js from "acorn";
import type { Routine, Word } from "../../compiler/index.js";
import { NEVER, Summary, type Value } from "../backend/signed/types.js";
import { arrayOf, elementAt } from "./arrays.js";
import { methodOf } from "./builtins.js";
import { type Env, type JsValue, refuse, type Scope, throwError, undefinedIn, unsupported } from "./env.js";
import { evaluate } from "./expressions.js";
import { whole } from "./fractions.js";
import {
  cached,
  type ClassNode,
  type Declared,
  declaredIn,
  type FunctionNode,
  isClass,
  namesIn,
  type Syntax,
  usesIn,
  varsIn,
} from "./names.js";
import { closureOf, createObject, getMember, preludeValue, whenClosure } from "./objects.js";
import { bind } from "./patterns.js";
import { countRecords, inScope, recordsOf, scopeFrom, variableNamed } from "./scopes.js";
import { block } from "./statements.js";
import { refusalOfFunction } from "./subset.js";
import { Context, type FunctionSite } from "./world.js";

/** The values, or where the call has a spread, one array of them. */
export type Arguments = readonly JsValue[] | { readonly array: Value };

/** Ends a pass whose contexts are no longer those of the program. */
export class Outlined extends Error {}

const DEEPEST_INLINING = 16;
/** About how many instructions the copies of one function may take before it is copied no more. */
const INLINING_ALLOWANCE = 20_000;
/** High, for the memory that a context keeps. */
const STEPS_PER_CONTEXT = 500;

export function callValue(env: Env, node: Syntax, callee: JsValue, self: JsValue, args: Arguments): JsValue {
  return env.flow.merge((give) => {
    whenClosure(env, callee, (site, scope) => {
      if (isClass(site.node) && !site.isPrelude)
        return void throwError(env, "TypeError: a class cannot be called without new");
      const result = isClass(site.node)
        ? construct(env, node, site, scope, args)
        : enter(env, node, site, scope, self, args);
      give(callee.type === site.kind ? result : whole(env, node, result));
    });
    throwError(env, "TypeError: what it calls is not a function");
  });
}

/** `name` is a function of the prelude, or a static method as in "$Root.floor". */
export function callPrelude(env: Env, node: Syntax, name: string, args: readonly JsValue[]): JsValue {
  if (!env.code.reachable) return NEVER;
  const [holder, method] = name.split(".");
  const callee = preludeValue(env, holder)!;
  return callValue(env, node, method ? getMember(env, node, callee, method) : callee, undefinedIn(env), args);
}

export const callMethod = (env: Env, node: Syntax, self: JsValue, name: string, args: readonly JsValue[]): JsValue =>
  callValue(env, node, getMember(env, node, self, name), self, args);

const initialisers = new WeakMap<ClassNode, Js.FunctionExpression>();

/** A class's fields, as a method that assigns them. */
const initialiserOf = (node: ClassNode): Js.FunctionExpression =>
  cached(initialisers, node, () => {
    const fields = node.body.body.filter((member) => member.type === "PropertyDefinition");
    const statements = fields.map(({ key: property, computed, value, start, end, loc }): Js.Statement => {
      const at = { start, end, loc };
      const object = { ...at, type: "ThisExpression" } as const;
      const left = {
        ...at,
        type: "MemberExpression",
        object,
        property,
        computed: computed || property.type === "Literal",
        optional: false,
      } as const;
      const right =
        value ?? ({ ...at, type: "UnaryExpression", operator: "void", prefix: true, argument: object } as const);
      return {
        ...at,
        type: "ExpressionStatement",
        expression: { ...at, type: "AssignmentExpression", operator: "=", left, right },
      };
    });
    const body = { ...node.body, type: "BlockStatement", body: statements } as const;
    return { ...body, type: "FunctionExpression", params: [], body, async: false, generator: false, expression: false };
  });

/** For one of the user's. An arrow or a method is none. */
export const isConstructor = ({ pass }: Env, { node }: FunctionSite): boolean =>
  node.type !== "ArrowFunctionExpression" &&
  /^(function|class)\b/.test(pass.source.text.slice(node.start, node.start + 9));

export function construct(
  env: Env,
  node: Syntax,
  site: FunctionSite,
  scope: Scope | undefined,
  args: Arguments,
): JsValue {
  const { flow, kinds, world } = env;
  const run = (method: FunctionNode | undefined, self: Value, given: Arguments): JsValue =>
    method
      ? enter(env, node, world.functionSite(site.context, method, site.scope, site.isPrelude), scope, self, given)
      : undefinedIn(env);
  const maker = site.node;
  const constructor = isClass(maker) ? methodOf(maker, "constructor", false, "constructor") : maker;
  if (site.isPrelude && isClass(maker) && constructor) return run(constructor, undefinedIn(env), args);
  if (site.isPrelude || !isConstructor(env, site))
    return throwError(env, "TypeError: what it constructs is not a constructor");
  const self = createObject(env, world.shapeOf(site), recordsOf(scope));
  if (isClass(maker)) run(initialiserOf(maker), self, []);
  const result = run(constructor, self, args);
  return flow.merge((give) => {
    kinds.when(result, world.references, give);
    give(self);
  });
}

export function constructValue(env: Env, node: Syntax, callee: JsValue, args: Arguments): JsValue {
  return env.flow.merge((give) => {
    whenClosure(env, callee, (site, scope) => {
      if (site.isPrelude && /^(Number|Boolean)$/.test(site.node.id?.name ?? ""))
        unsupported(env, "wraps a value in an object. Leave out new.");
      give(construct(env, node, site, scope, args));
    });
    throwError(env, "TypeError: what it constructs is not a constructor");
  });
}

/** One value for each parameter. */
function arrange(env: Env, node: Syntax, site: FunctionSite, { params }: FunctionNode, args: Arguments): JsValue[] {
  const { integers, world } = env;
  return params.map((parameter, at) => {
    if (parameter.type !== "RestElement") {
      return "array" in args ? elementAt(env, args.array, integers.literal(at)) : (args[at] ?? undefinedIn(env));
    }
    if ("array" in args)
      return at === 0 ? args.array : callMethod(env, node, args.array, "slice", [integers.literal(at)]);
    return site.isPrelude
      ? { word: 0, type: world.phantom, items: args.slice(at) }
      : arrayOf(env, node, args.slice(at));
  });
}

function enter(
  env: Env,
  node: Syntax,
  site: FunctionSite,
  scope: Scope | undefined,
  self: JsValue,
  args: Arguments,
): JsValue {
  const { code, pass } = env;
  const callee = site.node as FunctionNode;
  const refusal = refusalOfFunction(callee);
  if (refusal) return refuse(env, callee, refusal);
  const values = arrange(env, node, site, callee, args);
  if (!code.reachable) return NEVER;
  if (pass.outlined.has(callee)) return callRoutine(env, site, scope, [self, ...values]);
  const context = env.context.inside(node, site);
  const taken = pass.inlined.get(callee) ?? 0;
  const isInvolved =
    context.passesThrough(node, callee) > 1 || context.depth > DEEPEST_INLINING || taken > INLINING_ALLOWANCE;
  if (isInvolved && env.isTrial && !site.isPrelude) {
    pass.outlined.add(callee);
    throw new Outlined();
  }
  const before = code.program.estimate;
  const result = runBody({ ...env, context, scope }, site, self, values);
  pass.inlined.set(callee, (pass.inlined.get(callee) ?? 0) + code.program.estimate - before);
  return result;
}

function runBody(caller: Env, { node, isPrelude }: FunctionSite, self: JsValue, values: readonly JsValue[]): JsValue {
  const callee = node as FunctionNode;
  const { params, body } = callee;
  const names = params.flatMap(namesIn);
  const hasThis = callee.type !== "ArrowFunctionExpression";
  if (!isPrelude) caller.world.spend(node.end - node.start);
  const parameters = (): Declared[] => {
    caller.world.spend(STEPS_PER_CONTEXT);
    const vars = varsIn(body).map(({ name }) => name);
    const isAssigned = (name: string) => usesIn(callee).assigned.has(name) || vars.includes(name);
    const declared = names.map((name): Declared => ({ name, kind: "let", isAssigned: isAssigned(name) }));
    return hasThis ? [...declared, { name: "this", kind: "const", isAssigned: false }] : declared;
  };
  return caller.flow.merge((give) => {
    const outer = {
      ...caller,
      isPrelude,
      nesting: { depth: 0 },
      jumps: {},
      return: give,
      shortCircuit: undefined,
      table: undefined,
    };
    inScope(outer, callee, parameters, (env) => {
      if (hasThis) variableNamed(env, "this")!.initialise(self);
      params.forEach((parameter, at) =>
        bind(env, parameter.type === "RestElement" ? parameter.argument : parameter, values[at], "initialise"),
      );
      if (body.type !== "BlockStatement") return give(whole(env, body, evaluate(env, body)));
      block(env, body, body.body, () => {
        // A var is the parameter of its name, unless a function of that name hides it.
        const hiding = new Set(declaredIn(body, body.body).map(({ name }) => name));
        return varsIn(body).filter(({ name }) => !names.includes(name) || hiding.has(name));
      });
      give(undefinedIn(env));
    });
  });
}

/** A routine that may be entered again before it returns. Frames form a list on the heap, and are used again. */
export function framedBody({ code, flow, layout, pass: { frame } }: Env, arity: number, body: (args: Word[]) => Word) {
  const framed = (args: Word[]): Word => {
    const previous = code.fetch(frame);
    const known = code.load(previous);
    const [next] = code.merge((give) => {
      code.ifZero(known, () => {
        const fresh = layout.allocate(
          [],
          layout.ready("cells of a frame", () => code.program.frameCells + 1),
        );
        code.store(previous, fresh);
        give([fresh]);
      });
      give([known]);
    });
    code.define(frame, next);
    const result = body(args);
    code.define(frame, previous);
    return result;
  };
  return flow.separately(() => code.routineBody(arity, framed));
}

/** `values` are `this` and the parameters. */
function callRoutine(env: Env, site: FunctionSite, scope: Scope | undefined, values: readonly Value[]): Value {
  const { code, pass, world } = env;
  const { context, parameters, result } = (site.outline ??= {
    context: new Context(site.context),
    parameters: values.map(() => new Summary()),
    result: new Summary(),
  });
  values.forEach(({ type }, at) => world.include(parameters[at], type));
  const usesThis = usesIn(site.node).mentioned.has("this");
  const passed = values.slice(usesThis ? 0 : 1).map(({ word }) => word);
  if (!pass.routines.has(site)) {
    const routine: Routine = { name: site.node.id?.name ?? "a function", frame: pass.frame, graph: () => graph };
    pass.routines.set(site, routine);
    const body = (words: Word[]): Word => {
      const inside: Env = { ...env, context, open: new Map(), repeats: true };
      const scope = scopeFrom(inside, site.scope, words.slice(passed.length));
      const [self, ...args] = parameters.map(({ type }, at) => ({ word: words[usesThis ? at : at - 1] ?? 0, type }));
      const value = runBody({ ...inside, scope }, site, self, args);
      world.include(result, value.type);
      return value.word;
    };
    const build = () => framedBody(env, passed.length + countRecords(site.scope), body);
    const graph = code.annotate({ line: site.node.loc!.start.line, path: [`a call of ${routine.name}`] }, build);
  }
  const word = code.call(pass.routines.get(site)!, [...passed, ...recordsOf(scope)]);
  if (!result.type) code.halt();
  return { word, type: result.type };
}

/** The closure that a function or class expression gives. Its own name is in scope within it. */
export function createClosure(env: Env, node: FunctionNode | ClassNode): JsValue {
  const here = ({ context, scope, world, isPrelude }: Env): JsValue => {
    const site = world.functionSite(context, node, scope?.site, isPrelude);
    site.repeats ||= env.repeats;
    return closureOf(env, site, scope);
  };
  const name = node.id?.name;
  if (!name || node.type === "FunctionDeclaration" || !usesIn(node).mentioned.has(name)) return here(env);
  // The variable that a class declares is as good, unless that can change.
  if (node.type === "ClassDeclaration" && !variableNamed(env, name)!.declared.isAssigned) return here(env);
  return env.flow.merge((give) =>
    inScope(
      env,
      node.id!,
      () => [{ name, kind: "const", isAssigned: false }],
      (inner) => {
        const closure = here(inner);
        variableNamed(inner, name)!.initialise(closure);
        give(closure);
      },
    ),
  );
}
