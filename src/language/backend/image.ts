/** Links a user's program with the tables that it needs, and bounds its registers. */
import type { ProgramDraft, Settings } from "../../compiler/draft.js";
import { type Builder, collectTerms, growth } from "../../compiler/index.js";
import { link, type ProcedureSource } from "../../compiler/link.js";
import { registerBound } from "../../compiler/register-bound.js";
import { type Image, primitivesFor, type RegisterBound, sectionsOf } from "../../machine/image.js";
import { type Limits, withinProgramLimit } from "../limits.js";
import type { Prepared } from "../prepared.js";
import { cellsPerN, plus } from "./bounds.js";

/** Covers all the tables. Arrays and word tables add to the slope only, so a small N needs little. */
function boundFor({ footprint, preprocessing, root }: Image, program: ProgramDraft): RegisterBound {
  const built = new Set(preprocessing.map(({ name }) => name));
  const tables = [...new Set(program.owners.values())].filter(({ name }) => built.has(name));
  const perN = tables.reduce((sum, table) => sum + cellsPerN(table), 0);
  const terms = collectTerms([...footprint.terms, ...growth(-perN, 2)]);
  return plus(registerBound({ ...footprint, terms }, root, program.valuesPerN), { perN, fixed: 0 });
}

const aboutStandIn = ({ standIn }: Settings): Partial<Image> =>
  !standIn
    ? {}
    : standIn.power > 1
      ? { power: standIn.power }
      : { root: standIn.root, primitives: primitivesFor(standIn.root) };

/** An image with one procedure, for every N. Its `registers` do not cover the program's own words. */
export function linkProgram(
  source: Pick<ProcedureSource, "name" | "build" | "prologue">,
  settings: Settings,
  limits: Limits,
): Image {
  let program!: ProgramDraft;
  const build = (code: Builder): void => {
    ({ program } = code);
    source.build(code);
  };
  const procedure = { ...source, summary: "", operands: [], mayLoop: true, build };
  const image = withinProgramLimit(limits, (maxInstructions) => link([procedure], { ...settings, maxInstructions }));
  return { ...image, registers: boundFor(image, program), ...aboutStandIn(settings) };
}

export function codeOf(image: Image): Pick<Prepared, "image" | "codes" | "lines" | "primitives" | "power"> {
  const [procedure] = image.procedures;
  const { steps, stepOf } = procedure;
  const { primitives, power } = image;
  const lines = stepOf.map((step) => steps[step].line ?? 1);
  return { image, codes: sectionsOf(image, procedure), lines, primitives, power };
}
