/** From a source in any language to a program, and from that to the RAM that a run needs. */
import { registerLimit } from "../machine/image.js";
import { endOf } from "../machine/instructions.js";
import { cellsThatFit } from "../machine/ram.js";
import type { RunOptions } from "../machine/run.js";
import { option } from "./advice.js";
import { atPower } from "./backend/stand-in.js";
import { isJavaScript, javascript } from "./javascript/index.js";
import { enforce, LimitExceeded, withDefaults } from "./limits.js";
import { listing } from "./listing/index.js";
import { requireInteger } from "./options.js";
import {
  type FrontEnd,
  type Language,
  LANGUAGES,
  type Prepared,
  type RunRequest,
  type SourceRequest,
  type Tape,
} from "./prepared.js";
import { isScript, script } from "./script/index.js";
import { textbook } from "./textbook/index.js";

/** In the order in which they may claim a source. */
export const FRONT_ENDS: Record<Language, FrontEnd> = { textbook, listing, javascript, script };

/** The language that the request names, or else the first of `among` that claims its source, or else their last. */
export function languageOf(request: SourceRequest, among = Object.keys(FRONT_ENDS) as Language[]): Language {
  if (request.language !== undefined) return request.language;
  const claimant = among.find((language) => FRONT_ENDS[language].claims(request)) ?? among[among.length - 1];
  // A script may start like a listing, with a semicolon, and its lines may look like add = 1.
  const isAssembly = claimant === "listing" || claimant === "textbook";
  if (!isAssembly) return claimant;
  if (among.includes("javascript") && isJavaScript(request)) return "javascript";
  return among.includes("script") && isScript(request) ? "script" : claimant;
}

/** Compiles or assembles. Throws `SourceError` or `LimitExceeded`, and `RangeError` for an option that makes no sense. */
export function prepare(request: SourceRequest): Prepared {
  const language = languageOf(request);
  if (!LANGUAGES.includes(language)) throw new RangeError(`language must be one of ${LANGUAGES.join(", ")}.`);
  return atPower(FRONT_ENDS[language].prepare(request));
}

/** `prepare`, for runs up to that N. A program that is too large for them is compiled again with fewer tables. */
export function prepareFor(request: SourceRequest & Pick<RunRequest, "N">): Prepared {
  const prepared = prepare(request);
  const { cells = 0 } = prepared.memory(request.N);
  return cells > withDefaults(request.limits).memoryCells ? prepare({ ...request, savesMemory: true }) : prepared;
}

export const tapeFor = (prepared: Prepared, request: RunRequest): Tape =>
  prepared.tape?.(request) ?? { words: request.input ?? [] };

/** The RAM that a run needs. Throws `LimitExceeded`, before anything is allocated, if that is too large. */
export function runOptionsFor(prepared: Prepared, request: RunRequest, tape = tapeFor(prepared, request)): RunOptions {
  const limits = withDefaults(request.limits);
  const { N, maxInstructions: budget = limits.maxInstructions } = request;
  const ownBudget = request.maxInstructions === undefined ? limits.defaultInstructions : undefined;
  const { registers, cells } = prepared.memory(N);
  // The sum of two values must be exact in a double.
  requireInteger("N", N, 2, Math.floor((2 ** 52 - registers.fixed) / registers.perN));
  enforce(limits, "maxInstructions", budget);
  requireInteger("maxInstructions", budget, 0, limits.maxInstructions);
  if (cells !== undefined && cells > limits.memoryCells) {
    const advice = `This program's arrays and tables need ${cells}. Lower ${prepared.power ? option("N", "c", "power") : option("N", "c")}.`;
    throw new LimitExceeded("memoryCells", limits, advice);
  }
  const outputLimit = prepared.wordsFor(limits.outputWords);
  const valueLimit = registerLimit(registers, N);
  const rest = {
    N,
    valueLimit,
    outputLimit,
    inputLimit: tape.words.length,
    profiledLength: endOf(prepared.codes.at(-1)!),
  };
  const takesAll = cells === undefined || cells === limits.memoryCells;
  const cellLimit = takesAll ? Math.min(limits.memoryCells, Math.max(0, cellsThatFit(rest))) : cells;
  return { N, valueLimit, cellLimit, input: tape.words, budget, ownBudget, outputLimit };
}
