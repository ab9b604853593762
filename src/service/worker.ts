/** What the pool's threads run. Large results go back as transferred bytes, which cost the serving thread nothing. */
import { move, transferableSymbol, valueSymbol } from "piscina";
import type { Image } from "../machine/image.js";
import { printListing } from "../machine/listing.js";
import { Problem } from "./problem.js";

const encode = (text: string) => new TextEncoder().encode(text);

const TASKS = {
  /** Of the image's one procedure. */
  listing: (image: Image) => encode(printListing(image, image.procedures[0])),
};

export type Tasks = typeof TASKS;
export type Job = { [Name in keyof Tasks]: { task: Name; input: Parameters<Tasks[Name]>[0] } }[keyof Tasks];

/** An error loses its class on the way between threads, and must not be taken for the worker's death. */
export type Outcome = { value: unknown } | { refusal: ConstructorParameters<typeof Problem> } | { fault: unknown };

/** The buffers of the typed arrays in `value`, or directly inside it. */
function buffersIn(value: object): ArrayBuffer[] {
  const parts: unknown[] = ArrayBuffer.isView(value) ? [value] : Object.values(value);
  return parts.filter((part) => ArrayBuffer.isView(part)).map(({ buffer }) => buffer as ArrayBuffer);
}

export default function perform({ task, input }: Job): unknown {
  try {
    const value = (TASKS[task] as (input: Job["input"]) => object)(input);
    return move({ [transferableSymbol]: buffersIn(value), [valueSymbol]: { value } satisfies Outcome });
  } catch (fault) {
    const outcome: Outcome =
      fault instanceof Problem ? { refusal: [fault.code, fault.message, fault.facts] } : { fault };
    return outcome;
  }
}
