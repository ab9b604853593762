/** The settings of a user's program. */
import { DEFAULT_LIMITS } from "../../api/limits.js";
import { readNumber } from "../../api/operands.js";
import { LANGUAGES, readRunRequest } from "../../api/requests.js";
import { readTape, wordsOf } from "../../api/tape.js";
import { field, form, select, submitButton, textInput } from "../dom.js";
import { type Example, EXAMPLES } from "../examples.js";
import { readSetting } from "../numbers.js";
import type { WriteState } from "../state.js";
import type { Script } from "../worker/scripts.js";

const optional = (typed: string) => (typed.trim() ? typed : undefined);

export function readScript({ language, source, N, input, c, d, budget }: WriteState): Script {
  const request = { language, source, c: optional(c), d: optional(d) };
  return {
    ...readRunRequest(request, { N: readSetting("N", N) }, DEFAULT_LIMITS),
    arguments: undefined,
    input: readTape(wordsOf(input), DEFAULT_LIMITS),
    maxInstructions: budget.trim() ? Number(readNumber("The budget", budget, DEFAULT_LIMITS.operandLength)) : undefined,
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
