import type { Builder } from "../../compiler/index.js";
import type { Image, RegisterBound } from "../../machine/image.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { above, constant, plus } from "../backend/bounds.js";
import { HEADROOM } from "../backend/checks.js";
import { linkProgram } from "../backend/image.js";
import { withDefaults } from "../limits.js";
import { DEFAULT_C, LARGEST_C, LARGEST_D, requireInteger } from "../options.js";
import type { Prepared, SourceRequest } from "../prepared.js";
import { Source } from "../syntax/parse.js";
import { Lowering } from "./lower.js";
import { ScriptReader } from "./reader.js";
import { roundingNotes } from "./remarks.js";

/** More temporaries than computing the headroom can add to a program. */
const SPARE_REGISTERS = 8;

/** An image with one procedure, named "script", for every N. Throws `SourceError` or `LimitExceeded`. */
export function compileScript(
  text: string,
  { c = DEFAULT_C, d, savesMemory, limits: given }: Omit<SourceRequest, "source"> = {},
): Image & Pick<Prepared, "warnings" | "notes"> {
  requireInteger("c", c, 1, LARGEST_C);
  if (d !== undefined) requireInteger("d", d, 1, LARGEST_D);
  const limits = withDefaults(given);
  const source = new Source(text, limits);
  const reader = new ScriptReader(source, CATALOGUE);
  const { body } = reader.read();
  const lastLine = source.program.body.at(-1)?.loc?.end.line ?? 1;
  // Operations overflow at N^d, which must not be below c * N even at N = 2.
  const settings = { d: Math.max(d ?? 1, 1 + Math.ceil(Math.log2(c))), root: 1, savesMemory };
  const remarks = { warnings: reader.warnings, notes: roundingNotes(reader.operators) };

  /** Its checks assume the bound `registers`. The bound that it needs is the image's. */
  const compileFor = (registers: RegisterBound) => {
    let lowering!: Lowering;
    const build = (code: Builder): void => {
      lowering = new Lowering(code, { c, d }, registers, limits);
      code.annotate({ line: lastLine }, () => {
        lowering.statements(body);
        code.halt();
      });
    };
    const image = linkProgram({ name: "script", build }, settings, limits);
    const pastWords = plus(lowering.numbers.words.most, constant(1));
    return { ...image, registers: above(image.registers, pastWords), ...remarks };
  };

  // The checks need the register bound, which is known only once all the tables are.
  const draft = compileFor({ perN: c, fixed: 0 });
  if (!draft.preprocessing.some(({ name }) => name === HEADROOM)) return draft;
  const registers = plus(draft.registers, constant(SPARE_REGISTERS));
  return { ...compileFor(registers), registers };
}
