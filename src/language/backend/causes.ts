/** What the faults of `checks.ts` and `arithmetic.ts` mean to the user. */
import { type Image, nameOfN, registerLimit, stepAt } from "../../machine/image.js";
import { instructionAt } from "../../machine/instructions.js";
import type { Trap } from "../../machine/traps.js";
import { option } from "../advice.js";
import { LARGEST_C, LARGEST_D, type Sizes } from "../options.js";
import { type Ending, type Transcript, wordByWord } from "../prepared.js";
import { type Fault, reportedValue, wordsReported } from "./faults.js";

/** The options that widen a word, as far as they can still grow. */
export const widerWords = (c: number): string => (c < LARGEST_C ? option("N", "c") : option("N"));

/** Any smaller d than `least` would not help, and might even lower the bound. */
const orSetD = (least: number): string => (least <= LARGEST_D ? `, or set ${option("d")} to ${least} or more` : "");

function digitsIn(value: bigint, N: number): number {
  let digits = 1;
  while (digits <= LARGEST_D && BigInt(N) ** BigInt(digits) <= value) digits++;
  return digits;
}

/** The failure of one of the program's own checks, if the instruction at `at` belongs to one. */
function faultAt(image: Image, sizes: Sizes, N: number, at: number, report: readonly number[], trap: Trap | null) {
  const { c, d, slack = 0, power } = sizes;
  const [script] = image.procedures;
  const { fault, path } = stepAt(script, at) as { fault?: Fault; path: readonly string[] };
  if (!fault || (trap && trap.kind !== "register_bound")) return undefined;
  const words = c * N + slack;
  const wordBound = `${slack > 0 ? "the listing's bound" : `c * ${nameOfN(power)}`} = ${words}`;
  const wideBound = (d: number): string => (N ** d > words ? `N^${d * power} = ${BigInt(N) ** BigInt(d)}` : wordBound);
  if (fault === "undefined") return { code: fault, message: `${path[0]} is undefined for its operands.` } as const;
  const code = "register_bound";
  if (fault === "overflow") {
    const advice = `Raise ${option("N")}${orSetD(Math.max((d ?? image.d) + 1, digitsIn(BigInt(words), N)))}.`;
    return { code, message: `${path[0]} overflows: it is not below ${wideBound(d ?? image.d)}. ${advice}` } as const;
  }
  const headroom = instructionAt(script, at)[0] === "Add" ? registerLimit(image.registers, N) - words : 0;
  const value = trap ? trap.value! - headroom : reportedValue(report);
  const isStored = fault === "stored value";
  const bound = isStored && d !== undefined ? wideBound(d) : wordBound;
  const advice = `Raise ${widerWords(c)}${isStored ? orSetD(digitsIn(BigInt(value), N)) : ""}.`;
  return { code, value, message: `the ${fault} ${value} in ${path[0]} is not below ${bound}. ${advice}` } as const;
}

/** For a program on natural numbers. The words that report a fault are not among its outputs. */
export function transcribeChecked(image: Image, sizes: Sizes, N: number, ending: Ending): Transcript {
  const { trap, haltedAt, output } = ending;
  const at = trap?.at ?? haltedAt;
  if (at === null || at < image.entry) return wordByWord(output);
  const shown = output.length - wordsReported(image.procedures[0], at);
  return { ...wordByWord(output.slice(0, shown)), cause: faultAt(image, sizes, N, at, output.slice(shown), trap) };
}
