/** The settings of a user's program. */
import { parseTyped } from "../../api/arguments.js";
import { DEFAULT_LIMITS } from "../../api/limits.js";
import { readNumber } from "../../api/operands.js";
import { type Language, LANGUAGES, readRunRequest, type RunJob } from "../../api/requests.js";
import { wordsOf } from "../../api/tape.js";
import { button, field, form, h, select, submitButton, textInput } from "../dom.js";
import { EXAMPLES } from "../examples.js";
import { readSetting } from "../numbers.js";
import type { Program } from "../state.js";
import { legend, MEANINGS } from "../widgets/legend.js";

const optional = (typed: string) => typed.trim() || undefined;

/** What a run and a sweep have in common. */
export const requestOf = ({ language, source, call, c, d, root, power, budget }: Program) => ({
  language: language === "auto" ? undefined : language,
  source,
  call: optional(call),
  c: optional(c),
  d: optional(d),
  root: optional(root),
  power: optional(power),
  maxInstructions: optional(budget) && String(readNumber("The budget", budget, DEFAULT_LIMITS.operandLength)),
});

function readArguments(typed: string): unknown[] {
  try {
    return parseTyped(`[${typed}]`) as unknown[];
  } catch {
    throw new Error('The arguments must be JSON values with commas between them, such as [5, -2, 9], {"x": 1}, 3.');
  }
}

export function readScript(program: Program): RunJob {
  const request = {
    ...requestOf(program),
    input: wordsOf(program.input),
    arguments: optional(program.arguments) === undefined ? undefined : readArguments(program.arguments),
  };
  return readRunRequest(request, { N: readSetting("N", program.N) }, DEFAULT_LIMITS);
}

const PROGRAM_MEANINGS = {
  Language:
    "is javascript, a script on the natural numbers, a listing of RAM instructions, or a textbook program of the accumulator RAM.",
  Call: "names a top-level JavaScript function to run on the arguments.",
  Input: "is the numbers that the program reads.",
  N: MEANINGS.N,
  c: "sets the size of a word: values and indexes below c · N fit in one register.",
  d: "lets a script or a listing store any value below N^d.",
  Root: MEANINGS.Root,
  Power: "k puts N^k in the place of N in every bound and table.",
  Budget: "is the most instructions to run.",
};

export interface ScriptFormListener {
  readonly onChange: (change: Partial<Program>) => void;
  readonly onExample: (example: Program) => void;
  readonly onOpen: (file: File) => void;
  readonly onSave: () => void;
  readonly onRun: () => void;
}

/** `refresh` brings the fields into line with `program`. */
export function scriptForm(program: Program, { onChange, onExample, onOpen, onSave, onRun }: ScriptFormListener) {
  const example = select([["", "Your own"], ...EXAMPLES.map(({ name }) => name)], "", (picked) => {
    const found = EXAMPLES.find(({ name }) => name === picked);
    if (found) onExample(found);
  });
  const chooser = h("input", { type: "file", hidden: true });
  chooser.onchange = () => {
    if (chooser.files?.[0]) onOpen(chooser.files[0]);
    // Or the same file could not be opened again.
    chooser.value = "";
  };
  const input = (key: keyof Program, placeholder?: string) =>
    textInput("", (text) => onChange({ [key]: text }), placeholder);
  const controls = {
    language: select(["auto", ...LANGUAGES], program.language, (language) => onChange({ language })),
    call: input("call"),
    arguments: input("arguments"),
    N: input("N"),
    input: input("input"),
    c: input("c", "16"),
    d: input("d"),
    root: input("root", "1"),
    power: input("power", "1"),
    budget: input("budget"),
  };
  const refresh = (): void => {
    example.value = EXAMPLES.find(({ source }) => source === program.source)?.name ?? "";
    for (const key of Object.keys(controls) as (keyof typeof controls)[]) controls[key].value = program[key];
  };
  const showRecognised = (language?: Language): void => {
    controls.language.options[0].text = language ? `auto: ${language}` : "auto";
    controls.language.options[0].value = "auto";
  };
  refresh();
  const fields = form(
    "stack settings",
    onRun,
    h(
      "div",
      "fields",
      field("Example", example, "operation"),
      button("Open…", () => chooser.click(), { title: "Open a file of your own" }),
      button("Save", onSave, { title: "Save the source as a file" }),
      chooser,
      field("Language", controls.language, "language"),
      field("Call", controls.call, "language"),
      field("Arguments", controls.arguments, "wide"),
    ),
    h(
      "div",
      "fields",
      field("Input", controls.input, "wide"),
      field("N", controls.N, "medium"),
      field("c", controls.c, "narrow"),
      field("d", controls.d, "narrow"),
      field("Root", controls.root, "narrow"),
      field("Power", controls.power, "narrow"),
      field("Budget", controls.budget, "medium"),
      submitButton("Compile and run"),
    ),
  );
  return { element: h("div", {}, fields, legend(PROGRAM_MEANINGS, false)), refresh, showRecognised };
}
