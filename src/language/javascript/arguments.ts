/** The arguments of the called function. Their types shape the program, and their values reach it on the tape. */
import type { Word } from "../../compiler/index.js";
import { Mark } from "../backend/signed/protocol.js";
import { BOOLEAN, INFINITE, INTEGER, NULL, SMALL, Summary, type Type, type Value } from "../backend/signed/types.js";
import { enforce, type Limits } from "../limits.js";
import type { Json } from "../prepared.js";
import { allocateArray, asLength } from "./arrays.js";
import type { Env } from "./env.js";
import { cached } from "./names.js";
import { createObject } from "./objects.js";
import type { World } from "./world.js";

/** The tape names a shape by a number that is small for every N. */
const MOST_SHAPES = 200;

/** Adds the arguments' types to what the world knows. Any integer stands for all, and an empty array for one of integers. */
export function noteArguments(world: World, given: readonly Json[], isWide: boolean, limits: Limits): void {
  const integers = isWide ? INTEGER : SMALL;
  const typeOf = (value: Json, holder: Summary): Type => {
    if (typeof value === "number") return Number.isFinite(value) ? integers : integers | INFINITE;
    if (typeof value !== "object" || value === null) return value === null ? NULL : BOOLEAN;
    if (Array.isArray(value)) {
      const { kind, elements } = cached(world.argumentArrays, holder, () => world.newArraySite("as needed"));
      for (const item of value) note(item, elements);
      return kind;
    }
    const shape = world.shapeOf(Object.keys(value));
    enforce(limits, "names", shape.fields.size);
    if (!world.argumentShapes.includes(shape) && world.argumentShapes.push(shape) > MOST_SHAPES) {
      throw new RangeError(
        `arguments must be objects with fixed fields, but have more than ${MOST_SHAPES} sets of keys.`,
      );
    }
    for (const [name, item] of Object.entries(value)) note(item, shape.fields.get(name)!.values);
    return shape.kind;
  };
  const note = (value: Json, holder: Summary): void => world.include(holder, typeOf(value, holder));
  given.forEach((value, at) => note(value, (world.argumentTypes[at] ??= new Summary())));
  for (const { elements } of world.argumentArrays.values()) if (!elements.type) world.include(elements, integers);
}

/** Reads one value of any depth into the cell at `root`. A list on the heap holds where to go on after each `end`. */
function load(env: Env, root: Word): void {
  const { code, flow, kinds, layout, tape, world } = env;
  const [next, outer] = [code.variable(root), code.variable(0)];
  code.loop((exit, again) => {
    const open = (container: Word, first: Word): void => {
      code.store(next.value, container);
      outer.value = layout.allocate([code.add(next.value, 1), outer.value]);
      next.value = first;
      again();
    };
    const value = tape.read((whenMark, give) => {
      whenMark(Mark.end, () => {
        next.value = code.load(outer.value);
        outer.value = code.load(code.add(outer.value, 1));
        code.ifZero(outer.value, exit);
        again();
      });
      whenMark(Mark.array, () => {
        const { address, first } = allocateArray(env, asLength(env, tape.read()));
        open(address, first);
      });
      if (world.argumentShapes.length > 0) {
        whenMark(Mark.object, () => {
          const id = env.integers.ofWord(code.input());
          world.argumentShapes.forEach((shape, at) =>
            kinds.whenIdentical(id, layout.small(at), () => {
              const { word } = createObject(env, shape, []);
              open(word, code.add(word, 1));
            }),
          );
          flow.code.halt();
        });
      }
      tape.readSingles(whenMark, give);
    });
    code.store(next.value, value.word);
    code.increase(next);
  });
}

/** The arguments, which `setUp` must have read by the time that the program starts. */
export function argumentsIn(env: Env): { values: Value[]; setUp: () => void } {
  const { code, layout, world } = env;
  for (const { kind } of world.argumentShapes) layout.single(kind);
  const first = code.program.nameRegister("address of the arguments");
  const values = world.argumentTypes.map(({ type }, at) => ({ word: code.load(code.add(first, at)), type }));
  const setUp = (): void => {
    const root = layout.allocate([], 1);
    code.step("read the arguments", () => load(env, root));
    code.define(first, code.add(code.load(code.add(code.load(root), 1)), layout.zero));
  };
  return { values, setUp };
}
