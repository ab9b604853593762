/** Variables. They live in temporary registers until a pass finds one in use out of their reach, which shares it. */
import type { Word } from "../../compiler/index.js";
import type { Slot } from "../backend/signed/flow.js";
import { NEVER, Summary, UNSET, type Value } from "../backend/signed/types.js";
import { type Env, type JsValue, type Scope, throwError, undefinedIn } from "./env.js";
import { cached, type Declared } from "./names.js";
import { noteEntry, noteScope, noteValue } from "./watch.js";
import type { ScopeSite, Shared } from "./world.js";

export interface Variable {
  readonly declared: Declared;
  /** True if it can stand for what exists only while compiling. */
  readonly isTransparent: boolean;
  get(): JsValue;
  initialise(value: JsValue): void;
  set(value: JsValue): void;
}

const hasRecord = ({ isOnce, shared }: ScopeSite): boolean => !isOnce && shared.size > 0;

/** How many records a closure of this scope carries. */
export const countRecords = (site: ScopeSite | undefined): number =>
  site ? countRecords(site.parent) + Number(hasRecord(site)) : 0;

/** Outermost first. One that is missing was found to be needed in this pass, which is stale then. */
export const recordsOf = (scope: Scope | undefined): Word[] =>
  scope ? [...recordsOf(scope.parent), ...(hasRecord(scope.site) ? [scope.record?.() ?? 0] : [])] : [];

/** The scope whose records these are. */
export function scopeFrom(env: Env, site: ScopeSite | undefined, records: readonly Word[]): Scope | undefined {
  if (!site) return undefined;
  const position = countRecords(site.parent);
  const seenFromOutside = (): Scope => ({
    site,
    parent: scopeFrom(env, site.parent, records),
    record: () => records[position] ?? 0,
  });
  return (site.isOnce && env.open.get(site)) || seenFromOutside();
}

/** False if one of its temporary registers is out of reach here. */
export const isInReach = (env: Env, scope: Scope | undefined): boolean =>
  !scope || ((!scope.slots || env.open.get(scope.site) === scope) && isInReach(env, scope.parent));

/**
 * Runs `body` in a new scope. `renew` gives the scope fresh copies of its shared variables, as each round of a `for`
 * loop has its own.
 */
export function inScope(
  outer: Env,
  key: object,
  declarations: () => readonly Declared[],
  body: (env: Env, renew: () => void) => void,
): void {
  const { code, flow, layout, world, open } = outer;
  const site = cached(outer.context.scopes, key, (): ScopeSite => {
    const declared = new Map<string, Declared>();
    for (const each of declarations())
      declared.set(each.name, declared.has(each.name) ? { ...each, kind: "var", isAssigned: true } : each);
    return { parent: outer.scope?.site, declared, shared: new Map(), isOnce: !outer.repeats };
  });
  if (site.declared.size === 0) return body(outer, () => {});
  // Each declaration copies the types of all the variables in scope.
  world.spend((site.declared.size * (flow.variablesInScope + site.declared.size)) / 10);
  flow.block(() => {
    const recordOf = (words: readonly Word[]): Value => ({
      word: layout.allocate(words, site.shared.size),
      type: world.phantom,
    });
    const record = hasRecord(site) ? flow.declare(site, recordOf([]), true) : undefined;
    const slots = new Map<string, Slot>();
    const scope: Scope = { site, parent: outer.scope, slots, record: record && (() => flow.get(record).word) };
    const env = { ...outer, scope };
    noteEntry(env, scope);
    for (const declared of site.declared.values()) {
      const { name, kind, isAssigned, mayBeSkipped = false } = declared;
      if (!site.shared.has(name))
        slots.set(name, flow.declare(declared, { word: 0, type: UNSET }, isAssigned || mayBeSkipped));
      if (kind === "var") variableNamed(env, name)!.initialise(undefinedIn(env));
    }
    open.set(site, scope);
    body(env, () => {
      const cells = (address: Word) =>
        Array.from({ length: site.shared.size }, (_, at) => code.load(code.add(address, at)));
      if (record) flow.set(record, recordOf(cells(flow.get(record).word)));
      noteEntry(env, scope, true);
    });
    open.delete(site);
  });
}

function sharedStorage({ code, pass, world }: Env, scope: Scope, name: string) {
  const { site } = scope;
  const shared = cached(site.shared, name, (): Shared => {
    world.isStale = true;
    return { position: site.shared.size, values: new Summary() };
  });
  const register = () => cached(pass.registers, shared, () => code.program.nameRegister(name));
  const address = () => code.add(scope.record?.() ?? 0, shared.position);
  return {
    get: (): Value => ({
      word: site.isOnce ? code.fetch(register()) : code.load(address()),
      type: shared.values.type | UNSET,
      constant: shared.constant,
    }),
    set({ word, type, constant }: Value): void {
      if (!code.reachable) return;
      // A constant of a scope that is entered once has a single value. It is set in a pass before it is relied on.
      if (!site.declared.get(name)!.isAssigned && site.isOnce && shared.constant !== constant) {
        shared.constant = constant;
        world.isStale = true;
      }
      world.include(shared.values, type);
      if (site.isOnce) code.define(register(), word);
      else code.store(address(), word);
    },
  };
}

export function variableNamed(env: Env, name: string): Variable | undefined {
  const { flow, kinds } = env;
  // A function without variables of its own enters no scope, and shows where it is only by using a name.
  noteScope(env);
  let { scope } = env;
  while (scope && !scope.site.declared.has(name)) scope = scope.parent;
  if (!scope) return undefined;
  const declared = scope.site.declared.get(name)!;
  const slot = scope.slots?.get(name);
  const inSlot = (slot: Slot) => ({
    get: () => flow.get(slot),
    set(value: Value): void {
      flow.set(slot, value);
      noteValue(env, scope, name, value);
    },
  });
  const storage = slot ? inSlot(slot) : sharedStorage(env, scope, name);
  const get = (): JsValue => {
    if (!env.code.reachable) return NEVER;
    return kinds.when(storage.get(), UNSET, () =>
      throwError(env, `ReferenceError: ${name} is used before its declaration has run`),
    );
  };
  return {
    declared,
    isTransparent: !!slot && !slot.variable,
    get,
    initialise: (value) => storage.set(value),
    set(value) {
      get();
      if (declared.isAssigned) storage.set(value);
      else throwError(env, `TypeError: ${name} is a constant`);
    },
  };
}
