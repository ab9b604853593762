/** The files of examples/, ready to run. Each gives an input in its opening comment, as in "Try 3 0." */
import type { WriteState } from "./state.js";

/** By file name. The bundler puts them here. */
declare const EXAMPLE_FILES: Record<string, string>;

export interface Example {
  readonly title: string;
  readonly settings: Omit<WriteState, "lines" | "position">;
}

const SHOWN_FIRST = "sieve.js";

export const EXAMPLES: readonly Example[] = Object.entries(EXAMPLE_FILES)
  .map(([title, source]): Example => {
    const language = title.endsWith(".js") ? "script" : "listing";
    const input = /Try ([\d ]+)\./.exec(source)?.[1] ?? "";
    return { title, settings: { language, source, N: "200", input, c: "", d: "", budget: "" } };
  })
  .sort((a, b) => Number(b.title === SHOWN_FIRST) - Number(a.title === SHOWN_FIRST));
