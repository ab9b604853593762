/** The settings of a user's program. */
import { field, form, select, submitButton, textInput } from "../dom.js";
import { type Example, EXAMPLES } from "../examples.js";
import { readD, readN, readSetting } from "../numbers.js";
import { LANGUAGES, type WriteState } from "../state.js";
import type { Script } from "../worker/scripts.js";

export function readScript({ language, source, N, input, c, d, budget }: WriteState): Script {
  const natural = (name: string, typed: string, least = 1) => readSetting(name, typed, least, Number.MAX_SAFE_INTEGER);
  const optional = (typed: string, read: (typed: string) => number) => (typed.trim() ? read(typed) : undefined);
  // A comma that ends a word only separates it from the next.
  const words = input.match(/\S*[^\s,]/g) ?? [];
  return {
    language,
    source,
    N: readN(N),
    input: words.map((word, at) => natural(`Input ${at + 1}`, word, 0)),
    c: optional(c, (typed) => natural("c", typed)),
    d: optional(d, readD),
    maxInstructions: optional(budget, (typed) => natural("The budget", typed)),
  };
}

export interface ScriptFormListener {
  readonly onChange: (change: Partial<WriteState>) => void;
  readonly onExample: (example: Example) => void;
  readonly onRun: () => void;
}

/** `refresh` brings the fields into line with `write`. */
export function scriptForm(write: WriteState, { onChange, onExample, onRun }: ScriptFormListener) {
  const choices = [["", "Your own"] as const, ...EXAMPLES.map(({ title }) => title)];
  const example = select(choices, "", (picked) => {
    const found = EXAMPLES.find(({ title }) => title === picked);
    if (found) onExample(found);
  });
  const input = (key: keyof WriteState, placeholder?: string) =>
    textInput("", (text) => onChange({ [key]: text }), placeholder);
  const controls = {
    language: select(LANGUAGES, write.language, (language) => onChange({ language })),
    N: input("N"),
    input: input("input", "such as 3 1 4"),
    c: input("c", "16"),
    d: input("d"),
    budget: input("budget", "1e8"),
  };
  const refresh = (): void => {
    example.value = EXAMPLES.find(({ settings }) => settings.source === write.source)?.title ?? "";
    for (const key of Object.keys(controls) as (keyof typeof controls)[]) controls[key].value = write[key];
  };
  refresh();
  const element = form(
    "fields",
    onRun,
    field("Example", example, "operation"),
    field("Language", controls.language),
    field("N", controls.N, "medium"),
    field("Input", controls.input, "wide"),
    field("c", controls.c, "narrow"),
    field("d", controls.d, "narrow"),
    field("Budget", controls.budget, "medium"),
    submitButton("Compile and run"),
  );
  return { element, refresh };
}
