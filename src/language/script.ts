import { type Builder, collectTerms, growth } from "../compiler/index.js";
import { link } from "../compiler/link.js";
import type { ProgramDraft } from "../compiler/draft.js";
import { registerBound } from "../compiler/register-bound.js";
import type { Image, RegisterBound } from "../machine/image.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { type Limits, withDefaults, withinProgramLimit } from "./limits.js";
import { above, cellsPerN, constant, type Linear, plus } from "./script/bounds.js";
import { HEADROOM } from "./script/checks.js";
import { Lowering } from "./script/lower.js";
import { ScriptReader } from "./script/reader.js";
import { Source } from "./syntax/parse.js";

export const DEFAULT_C = 16;
export const LARGEST_C = 2 ** 16;
export const LARGEST_D = 32;

export interface ScriptOptions {
  /** Indexes, inputs, outputs and stored values are below c * N. */
  readonly c?: number;
  /** If given, stored values may also be anything below N^d. */
  readonly d?: number;
  readonly limits?: Partial<Limits>;
}

export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new RangeError(`${name} must be an integer from ${least} to ${most}, not ${value}.`);
}

/** More temporaries than computing the headroom can add to a program. */
const SPARE_REGISTERS = 8;

/** Covers the script's words and all cells. Its arrays and word tables add to the slope only, so a small N needs little. */
function boundFor({ footprint, preprocessing }: Image, program: ProgramDraft, largestWord: Linear): RegisterBound {
  const built = new Set(preprocessing.map(({ name }) => name));
  const tables = [...new Set(program.owners.values())].filter(({ name }) => built.has(name));
  const perN = tables.reduce((sum, table) => sum + cellsPerN(table), 0);
  const terms = collectTerms([...footprint.terms, ...growth(-perN, 2)]);
  const others = registerBound({ ...footprint, terms }, 1, program.valuesPerN);
  return above(plus(others, { perN, fixed: 0 }), plus(largestWord, constant(1)));
}

/** An image with one procedure, named "script", for every N. Throws `SourceError` or `LimitExceeded`. */
export function compileScript(text: string, { c = DEFAULT_C, d, limits: given }: ScriptOptions = {}): Image {
  requireInteger("c", c, 1, LARGEST_C);
  if (d !== undefined) requireInteger("d", d, 1, LARGEST_D);
  const limits = withDefaults(given);
  const source = new Source(text, limits);
  const { body } = new ScriptReader(source, CATALOGUE).read();
  const lastLine = source.program.body.at(-1)?.loc?.end.line ?? 1;
  // Operations overflow at N^d, which must not be below c * N even at N = 2.
  const settings = { d: Math.max(d ?? 1, 1 + Math.ceil(Math.log2(c))), root: 1 };

  /** Its checks assume the bound `registers`. The bound that it needs is the image's. */
  const compileFor = (registers: RegisterBound): Image => {
    let boundOf!: (image: Image) => RegisterBound;
    const build = (code: Builder): void => {
      const lowering = new Lowering(code, { c, d }, registers, limits);
      code.annotate({ line: lastLine }, () => {
        lowering.statements(body);
        code.halt();
      });
      boundOf = (image) => boundFor(image, code.program, lowering.numbers.words.most);
    };
    const script = { name: "script", summary: "", operands: [], mayLoop: true, build };
    const image = withinProgramLimit(limits, (maxInstructions) => link([script], { ...settings, maxInstructions }));
    return { ...image, registers: boundOf(image) };
  };

  // The checks need the register bound, which is known only once all the tables are.
  const draft = compileFor({ perN: c, fixed: 0 });
  if (!draft.preprocessing.some(({ name }) => name === HEADROOM)) return draft;
  const registers = plus(draft.registers, constant(SPARE_REGISTERS));
  return { ...compileFor(registers), registers };
}
