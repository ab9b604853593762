/** Compiles a program on the natural numbers, which checks its own values: a script, or a listing of RAM(OP). */
import type { Builder } from "../../compiler/index.js";
import { cellsNeeded, type Image, type RegisterBound } from "../../machine/image.js";
import { withDefaults } from "../limits.js";
import type { Sizes } from "../options.js";
import type { Prepared, SourceRequest } from "../prepared.js";
import { Arithmetic } from "./arithmetic.js";
import { above, constant, plus, times } from "./bounds.js";
import { transcribeChecked } from "./causes.js";
import { Checks, HEADROOM } from "./checks.js";
import { longestReport } from "./faults.js";
import { codeOf, linkProgram } from "./image.js";
import { Numbers } from "./numbers.js";
import { OpenMemory } from "./open-memory.js";
import { standInFor } from "./stand-in.js";

export interface Naturals {
  readonly code: Builder;
  readonly numbers: Numbers;
  readonly checks: Checks;
  readonly arithmetic: Arithmetic;
  readonly open: OpenMemory;
}

export interface NaturalProgram {
  readonly name: string;
  readonly sizes: Sizes;
  /** If it may use open memory: how many indexes past c * N it needs there. */
  readonly spareIndexes?: number;
  /** It may be called twice, and must end by halting. */
  readonly build: (naturals: Naturals) => void;
}

/** More temporaries than computing the headroom and the addresses can add to a program. */
const SPARE_REGISTERS = 8;

export function compileNaturals(
  { name, sizes, spareIndexes, build }: NaturalProgram,
  { savesMemory, namesVariables, limits }: Omit<SourceRequest, "source">,
): Omit<Prepared, "language" | "warnings"> & { readonly image: Image } {
  const { c, d, root, power, slack = 0 } = sizes;
  // Operations overflow at N^d, which must not be below the bound on words even at N = 2.
  const degree = Math.max(d ?? 1, Math.ceil(Math.log2(2 * c + slack)));
  // Here words stay as large as N under a root, so the operations reduce their tables themselves.
  const settings = { d: degree, root, standIn: standInFor({ power, root: 1 }), savesMemory, namesVariables };

  /** Its checks assume the bound `registers`. The bound that it needs is the image's. */
  const compileFor = (registers: RegisterBound, open: OpenMemory) => {
    let numbers!: Numbers;
    const buildOn = (code: Builder): void => {
      numbers = new Numbers(code);
      const checks = new Checks(code, numbers, sizes, registers);
      build({ code, numbers, checks, arithmetic: new Arithmetic(code, numbers, checks), open });
    };
    const prologue = spareIndexes === undefined ? undefined : open.prologue;
    const image = linkProgram({ name, build: buildOn, prologue }, settings, withDefaults(limits));
    const addresses = plus(image.registers, times({ perN: c, fixed: spareIndexes ?? 0 }, open.planes));
    return { image: { ...image, registers: above(addresses, plus(numbers.words.most, constant(1))) }, open };
  };

  // The checks need the register bound, and open memory its stride. Both are known only once all is compiled.
  const draft = compileFor({ perN: c, fixed: slack }, new OpenMemory(1));
  const { planes } = draft.open;
  const hasChecks = draft.image.preprocessing.some(({ name }) => name === HEADROOM);
  let { image } = draft;
  if (hasChecks || planes > 1) {
    const registers = plus(image.registers, constant(SPARE_REGISTERS));
    image = { ...compileFor(registers, new OpenMemory(planes)).image, registers, needsExactBound: hasChecks };
  }
  return {
    ...codeOf(image),
    image,
    c,
    d,
    memory: (N) => ({ registers: image.registers, cells: planes > 0 ? undefined : cellsNeeded(image, N) }),
    wordsFor: (outputs) => outputs + longestReport(image.procedures[0]),
    transcribe: (ending, N) => transcribeChecked(image, sizes, N, ending),
  };
}
