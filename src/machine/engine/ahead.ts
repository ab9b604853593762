/**
 * Codes translated before their RAM exists. A translation reads N and the limits from memory, so one that was made for
 * a small RAM also runs on every larger one that has the same type of cell and the same room for input and output.
 */
import type { Code } from "../instructions.js";
import type { Ram } from "../ram.js";
import { ACCUMULATORS, Engine } from "./engine.js";
import { encodeModule, instantiate } from "./module.js";
import { type Plan, planCode } from "./plan.js";
import { translate } from "./translate.js";

/** Plain data, so it can be kept in a file. */
export interface Translated {
  readonly madeFor: ReturnType<typeof shapeOf>;
  readonly plans: readonly Plan[];
  /** One module, with a function for each chunk of each code. */
  readonly binary: Uint8Array<ArrayBuffer>;
}

const shapeOf = ({ cells, input, output, valueLimit }: Ram) => ({
  layout: [cells.BYTES_PER_ELEMENT, cells.byteOffset, input.length, output.length].join(),
  cellCount: cells.length,
  valueLimit,
});

export function translateAhead(ram: Ram, codes: readonly Code[]): Translated {
  const plans = codes.map(planCode);
  const functions = plans.flatMap((plan, at) =>
    plan.chunkStarts.slice(1).map((_, chunk) => {
      return translate({ ram, code: codes[at], plan, tally: "total" }, chunk, ACCUMULATORS);
    }),
  );
  return { madeFor: shapeOf(ram), plans, binary: encodeModule(functions).slice() };
}

export function suits({ madeFor }: Translated, ram: Ram): boolean {
  const { layout, cellCount, valueLimit } = shapeOf(ram);
  return layout === madeFor.layout && cellCount >= madeFor.cellCount && valueLimit >= madeFor.valueLimit;
}

/** An engine for each of the codes that were translated. The translation must suit the RAM. */
export function enginesFrom({ plans, binary }: Translated, ram: Ram, codes: readonly Code[]): Engine[] {
  const functions = instantiate(binary, ram.memory);
  return plans.map((plan, at) => {
    return new Engine(ram, codes[at], "total", plan, functions.splice(0, plan.chunkStarts.length - 1));
  });
}
