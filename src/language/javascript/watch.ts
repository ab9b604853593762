/** Names a program's variables for a stepper, and reads their values off the RAM. */
import { type Cells, lengthInUse, showItems, type Watched } from "../../machine/trail.js";
import { peek } from "../backend/peek.js";
import { showScalar } from "../backend/signed/show.js";
import type { Env, JsValue, PassState, Scope } from "./env.js";
import { cached } from "./names.js";
import { fieldsOf } from "./objects.js";
import type { ScopeSite } from "./world.js";

/** How many arrays and objects of one value are opened, and how deep. There may be cycles. */
const SHOWN = { parts: 40, depth: 4 };

function showValue(env: Env, cells: Cells, first: number): string | undefined {
  const { world, layout } = env;
  const { zero, M, kindOf } = layout.seenIn(cells);
  let parts = 0;
  const show = (word: number, depth: number): string => {
    if (!word) return "empty";
    const scalar = showScalar(env, cells, word);
    if (scalar !== undefined) return scalar;
    const kind = kindOf(word);
    const text = [...world.textKinds].find(([, each]) => each === kind);
    if (text) return JSON.stringify(text[0]);
    const shape = world.shapes.find((each) => each.kind === kind);
    if (kind && !shape) return "function";
    if (depth >= SHOWN.depth || ++parts > SHOWN.parts) return "…";
    if (shape) {
      const fields = fieldsOf(shape).placed.filter(({ offset }) => cells[word + offset]);
      return `{${fields.map(({ name, offset }) => `${name}: ${show(cells[word + offset], depth + 1)}`).join(", ")}}`;
    }
    const [kept, start, room] = [cells[word] - zero, cells[word + 1] + zero, cells[word + 2] - zero];
    // An array with all the room may not keep its length.
    const length = Math.max(kept, room === M - 1 ? lengthInUse(room, (index) => cells[start + index] > 0) : 0);
    return `[${showItems(length, (index) => show(cells[start + index], depth + 1))}]`;
  };
  return !first || (kindOf(first) ?? 0n) & world.functions ? undefined : show(first, 0);
}

const watchedByPass = new WeakMap<PassState, Map<ScopeSite, Map<string, Watched>>>();

/** The word that is noted for a shared variable is the address of its scope's record. */
function watchedIn(env: Env, site: ScopeSite): Map<string, Watched> {
  const watched = (name: string): Watched => {
    const shared = site.shared.get(name);
    const wordOf = (cells: Cells, noted: number): number => {
      if (!shared) return noted;
      const register = env.pass.registers.get(shared);
      return site.isOnce ? (register ? peek(cells, register) : 0) : cells[noted + shared.position];
    };
    // Every function that is not an arrow has a `this`, and few have a use for it.
    const unlessIdle = (shown?: string) => (name === "this" && shown === "undefined" ? undefined : shown);
    return {
      name,
      isInPlace: shared && site.isOnce,
      show: (cells, [noted]) => unlessIdle(showValue(env, cells, wordOf(cells, noted))),
    };
  };
  const bySite = cached(watchedByPass, env.pass, () => new Map<ScopeSite, Map<string, Watched>>());
  return cached(bySite, site, () => new Map([...site.declared.keys()].map((name) => [name, watched(name)])));
}

const isWatching = ({ code, isPrelude }: Env): boolean => !isPrelude && code.takesNotes;

const inScopes = new WeakMap<Scope, Watched[]>();

/** Seen from outside, a scope that is entered more than once does not tell which entry it is. */
function visibleFrom(env: Env, scope: Scope | undefined): Watched[] {
  if (!scope) return [];
  const own = scope.slots || scope.site.isOnce ? watchedIn(env, scope.site).values() : [];
  return cached(inScopes, scope, () => [...visibleFrom(env, scope.parent), ...own]);
}

export function noteScope(env: Env): void {
  if (isWatching(env)) env.code.note({ scope: visibleFrom(env, env.scope) });
}

/** For a scope that has just been entered, or with `isRenewed`, that has just got a new record. */
export function noteEntry(env: Env, { site, record }: Scope, isRenewed = false): void {
  if (!isWatching(env)) return;
  for (const [name, variable] of watchedIn(env, site)) {
    if (record && site.shared.has(name)) env.code.note({ variable, words: [record()] });
    else if (!isRenewed) env.code.note({ variable });
  }
  noteScope(env);
}

/** For a variable that is not shared. What exists only while compiling has no word to show. */
export function noteValue(env: Env, { site }: Scope, name: string, { word, type }: JsValue): void {
  if (!isWatching(env)) return;
  const isShown = !(type & env.world.phantom);
  env.code.note({ variable: watchedIn(env, site).get(name)!, words: isShown ? [word] : undefined });
}
