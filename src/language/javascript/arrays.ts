/**
 * Arrays. One is the address of three cells: its length, the place of its elements, and how many fit there.
 * A hole holds 0, and so does every cell past the length.
 */
import type { Word } from "../../compiler/index.js";
import type { Jump } from "../backend/signed/flow.js";
import {
  BOOLEAN,
  NATURAL,
  NEGATIVE,
  NULLISH,
  NUMBER,
  POSITIVE,
  TOP,
  type Type,
  type Value,
  WIDE_POSITIVE,
  ZERO,
} from "../backend/signed/types.js";
import { constant, compute, plus } from "../backend/bounds.js";
import { type Env, throwError, undefinedIn, unsupported } from "./env.js";
import { cached, type Syntax } from "./names.js";
import { type ArraySite, unionOf } from "./world.js";

const [PLACE, CAPACITY] = [1, 2];
/** So that the first few items that are pushed need no move. */
const LEAST_CAPACITY = 4;
/** Each takes M addresses, though only the cells that are written count as space. */
const MOST_WITH_ALL_ROOM = 8;

const sitesOf = ({ world }: Env, array: Value): ArraySite[] => world.among(world.arraySites, array.type);
const hasAllRoom = (env: Env, array: Value): boolean => sitesOf(env, array).every(({ room }) => room === "all");
export const elementsOf = (env: Env, array: Value): Type =>
  unionOf(sitesOf(env, array).map(({ elements }) => elements.type));

export function includeElements(env: Env, array: Value, type: Type): void {
  if (env.code.reachable) for (const { elements } of sitesOf(env, array)) env.world.include(elements, type);
}

function placeOf(env: Env, array: Value): Word {
  const address = env.code.add(array.word, PLACE);
  return hasAllRoom(env, array) ? env.code.read(address) : env.code.load(address);
}

/** Works out ahead of any loop what every access needs. It is dropped again if none comes. */
export function prepareAccess(env: Env, value: Value): void {
  if (value.type && !(value.type & ~env.world.arrays)) placeOf(env, value);
}

/** For an index that lies within the array's room. */
export const addressOf = (env: Env, array: Value, index: Value): Word => env.code.add(placeOf(env, array), index.word);

export function lengthOf(env: Env, array: Value): Value {
  for (const site of sitesOf(env, array)) {
    if (site.room === "all") env.world.raise(site, "isMeasured");
    site.isMeasured = true;
  }
  return { word: env.code.load(array.word), type: NATURAL };
}

export function asLength(env: Env, value: Value): Value {
  return env.kinds.only(value, NATURAL, (other) => {
    env.kinds.when(other, WIDE_POSITIVE, () => env.flow.halt("longer arrays"));
    throwError(env, "RangeError: Invalid array length");
  });
}

const largestLength = ({ code, layout, integers }: Env): Word =>
  layout.ready("the largest length", () => integers.ofWord(compute(code, plus(layout.M, constant(-1)))).word);

/** An array of holes, and the address of its first element. */
export function allocateArray(env: Env, length: Value, hasAll = false): { address: Word; first: Word } {
  const { code, layout, integers } = env;
  const capacity = length.constant === 0 ? integers.literal(LEAST_CAPACITY) : length;
  const cells = hasAll ? compute(code, layout.M) : (capacity.constant ?? layout.magnitude(capacity.word));
  if (hasAll && code.reachable) layout.reserved++;
  const place = layout.allocatePlace(cells);
  const address = layout.allocate([length.word, place, hasAll ? largestLength(env) : capacity.word]);
  return { address, first: code.add(place, layout.zero) };
}

/** An array of that length, which starts with `items`. A null among them is a hole. */
export function createArray(env: Env, node: Syntax, length: Value, items: readonly (Value | null)[] = []): Value {
  const { code, world } = env;
  const mayHaveAll = !env.repeats && !code.program.settings.savesMemory;
  const site = cached(env.context.arrays, node, () =>
    world.newArraySite(mayHaveAll ? "may have all" : "as needed", length.constant === undefined),
  );
  const { address, first } = allocateArray(env, asLength(env, length), site.room === "all");
  const array = { word: address, type: site.kind };
  includeElements(env, array, unionOf(items.map((item) => item?.type ?? 0n)));
  env.layout.fill(
    first,
    items.map((item) => item?.word ?? 0),
  );
  return array;
}

export const arrayOf = (env: Env, node: Syntax, items: readonly (Value | null)[]): Value =>
  createArray(env, node, env.integers.literal(items.length), items);

/** The element. `absent` runs for a hole, and for a key that no element has. */
export function elementOr(env: Env, array: Value, key: Value, absent: Jump): Value {
  const { flow, kinds, integers } = env;
  const index = kinds.only(key, NATURAL, (other) => {
    kinds.when(other, NUMBER | NULLISH | BOOLEAN, () => {
      const isLost = env.isPrelude || !(other.type & NEGATIVE) ? 0 : env.code.fetch(env.pass.hasStrayKey);
      flow.ifNonzero(isLost, () => unsupported(env, "reads outside an array after a write at a negative index."));
      absent();
    });
    unsupported(env, "indexes an array by what is not a number.");
  });
  if (env.repeats && !env.isPrelude) giveAllRoom(env, array, false);
  if (!hasAllRoom(env, array))
    flow.when(false, (within) => integers.whenLess(index, lengthOf(env, array), within), absent);
  return cellOr(env, array, index, absent);
}

/** The same for an index that is known to be below the length. */
export function cellOr(env: Env, array: Value, index: Value, hole: Jump): Value {
  const word = env.code.load(addressOf(env, array, index));
  env.flow.ifZero(word, hole);
  return { word, type: elementsOf(env, array) };
}

export const orUndefined = (env: Env, read: (absent: Jump) => Value): Value =>
  env.flow.merge((give) => give(read(() => give(undefinedIn(env)))));

export const elementAt = (env: Env, array: Value, key: Value): Value =>
  orUndefined(env, (absent) => elementOr(env, array, key, absent));

function giveAllRoom(env: Env, array: Value, isWritten = true): void {
  const { world } = env;
  if (!env.code.reachable) return;
  const wanting = sitesOf(env, array).filter(({ room, isLong }) => room === "may have all" && (isWritten || isLong));
  const left = MOST_WITH_ALL_ROOM - world.arraySites.filter(({ room }) => room === "all").length;
  for (const site of wanting.slice(0, left)) {
    site.room = "all";
    world.isStale = true;
  }
}

export function setElement(env: Env, array: Value, key: Value, value: Value): void {
  const { code, flow, kinds } = env;
  flow.block((done) => {
    const index = kinds.only(key, NATURAL, (other) => {
      kinds.when(other, WIDE_POSITIVE, () => flow.halt("longer arrays"));
      kinds.when(other, env.isPrelude ? 0n : NEGATIVE, () => {
        code.define(env.pass.hasStrayKey, 1);
        done();
      });
      unsupported(env, "writes to an array at an index that is not a natural number.");
    });
    if (code.reachable) setCell(env, array, index, value);
  });
}

function setCell(env: Env, array: Value, index: Value, value: Value): void {
  const { code, flow, integers } = env;
  // The prelude's arrays are made with their length, and would use up the few that can have all the room.
  if (!env.isPrelude) giveAllRoom(env, array);
  const hasAll = hasAllRoom(env, array);
  const address = hasAll ? addressOf(env, array, index) : undefined;
  if (!hasAll || sitesOf(env, array).some(({ isMeasured }) => isMeasured)) {
    flow.block((fits) => {
      if (address) flow.ifNonzero(code.load(address), fits);
      integers.whenLess(index, lengthOf(env, array), fits);
      extendPast(env, array, index);
    });
  }
  includeElements(env, array, value.type);
  code.store(address ?? addressOf(env, array, index), value.word);
}

export function append(env: Env, array: Value, value: Value): void {
  if (!env.code.reachable) return;
  giveAllRoom(env, array);
  const end = lengthOf(env, array);
  extendPast(env, array, end);
  includeElements(env, array, value.type);
  env.code.store(addressOf(env, array, end), value.word);
}

function extendPast(env: Env, array: Value, index: Value): void {
  const next = env.code.add(index.word, 1);
  env.flow.ifZero(env.code.read(next), () => env.flow.halt("longer arrays"));
  resize(env, array, { word: next, type: POSITIVE | TOP });
}

/** Sets the length. The caller has cleared any cells that this cuts off. */
export function resize(env: Env, array: Value, length: Value): void {
  const { code, flow, integers } = env;
  if (!hasAllRoom(env, array)) {
    const capacity = { word: code.load(code.add(array.word, CAPACITY)), type: NATURAL };
    flow.block((fits) => {
      flow.when(false, (tooLong) => integers.whenLess(capacity, length, tooLong), fits);
      move(env, array, length);
    });
  }
  code.store(array.word, length.word);
}

export const SEVERAL = 8;

/**
 * Runs `body` with the words of -count, ..., -1. That end is the cheapest to find: the next word's cell is not 0.
 * `several` does the work of `SEVERAL` words in a row, for as long as more than those are left.
 */
export function countUp(
  { code, layout }: Env,
  count: Value,
  body: (word: Word) => void,
  several?: (first: Word) => void,
): void {
  code.block((done) => {
    if (count.type & ZERO) code.ifZero(layout.magnitude(count.word), done);
    const word = code.variable(layout.sum(layout.zero, code.read(count.word), 1));
    if (several) {
      code.loop((exit) => {
        code.ifNonzero(code.load(code.add(word.value, SEVERAL)), exit);
        several(word.value);
        code.increase(word, SEVERAL);
      });
    }
    code.loop(() => {
      body(word.value);
      code.increase(word);
      code.ifNonzero(code.load(word.value), done);
    });
  });
}

/** Moves the elements to where twice `length` of them fit, so that a push takes constant time on average. */
function move(env: Env, array: Value, length: Value): void {
  const { code, layout, pass } = env;
  const body = ([header, needed]: Word[]): Word => {
    const doubled = layout.sum(needed, needed);
    const [capacity] = code.merge((give) => {
      code.ifZero(doubled, () => give([largestLength(env)]));
      give([doubled]);
    });
    const count = { word: code.load(header), type: NATURAL };
    const place = layout.allocatePlace(layout.magnitude(capacity));
    const [from, to] = [code.load(code.add(header, PLACE)), place].map((start) =>
      code.add(start, layout.magnitude(count.word)),
    );
    countUp(env, count, (word) => code.store(code.add(to, word), code.load(code.add(from, word))));
    layout.fill(code.add(header, PLACE), [place, capacity]);
    return header;
  };
  const step = code.currentStep;
  const name = `moving an array ${step}`;
  const routine = cached(pass.routines, name, () => ({
    name,
    graph: () => code.inStep(step, () => code.routineBody(2, body)),
  }));
  code.call(routine, [array.word, length.word]);
}

/** For an array that is not empty. It takes constant time, as the elements stay where they are. */
export function dropFirst(env: Env, array: Value): void {
  const { code, layout, world } = env;
  for (const site of sitesOf(env, array)) {
    world.isStale ||= site.room === "all";
    site.room = "as needed";
  }
  const [length, place, capacity] = [0, PLACE, CAPACITY].map((at) => code.load(code.add(array.word, at)));
  const lessOne = (word: Word): Word => layout.sum(word, layout.small(-1).word);
  layout.fill(array.word, [lessOne(length), code.add(place, 1), lessOne(capacity)]);
}
