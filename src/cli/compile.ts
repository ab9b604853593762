import { existsSync } from "node:fs";
import { readArguments } from "../api/arguments.js";
import { compileJob, refusing } from "../api/jobs.js";
import { Problem } from "../api/problem.js";
import { compileWithinReach } from "../api/program-size.js";
import { operationsNamed } from "../api/queries.js";
import { type Language, readExpressionRequest, readSizeOptions, type SizeOptions } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { printFormula } from "../language/formula.js";
import { prepare } from "../language/prepare.js";
import type { Image } from "../machine/image.js";
import { printListing } from "../machine/listing.js";
import { wholeProgram } from "../machine/program.js";
import { readCallArguments } from "./arguments.js";
import { languageOfFile, readProgram, STANDARD_INPUT } from "./files.js";
import { type OutputFlags, print } from "./print.js";

interface CompileFlags extends OutputFlags, SizeOptions {
  readonly formula?: boolean;
  readonly call?: string;
  readonly arguments?: string;
  readonly language?: Language;
}

/** No expression ends in an extension, so a mistyped path is reported as one. */
const isFile = (target: string) => target === STANDARD_INPUT || /\.[a-z]+$/i.test(target) || existsSync(target);

async function compileFile(file: string, { limits }: Settings, flags: CompileFlags): Promise<Image> {
  const source = await readProgram(file);
  if (flags.formula) {
    throw new Problem("invalid_request", "A program has no formula; give an operation or an expression.");
  }
  const { call } = flags;
  const language = languageOfFile(file, { source, call, language: flags.language, limits });
  const given =
    flags.arguments === undefined ? undefined : await readCallArguments({ source }, [], flags.arguments, false);
  const request = { language, source, call, arguments: readArguments({ call, arguments: given }, language, limits) };
  const { image } = refusing(() => prepare({ ...request, ...readSizeOptions(flags, limits), limits }));
  if (!image) throw new Problem("invalid_request", "That file is a listing already, which runs as it stands.");
  return image;
}

function compileTarget(target: string, settings: Settings, flags: CompileFlags): Image | Promise<Image> {
  const operations = operationsNamed([target]);
  if (operations.length === 0 && isFile(target)) return compileFile(target, settings, flags);
  if (flags.power !== undefined) throw new Problem("invalid_request", "--power is for a program's file.");
  if (operations.length > 0) return compileWithinReach(operations, settings);
  return compileJob(readExpressionRequest({ expr: target }, settings, settings.limits), settings.limits);
}

export async function compile(target: string, settings: Settings, flags: CompileFlags): Promise<void> {
  const image = await compileTarget(target, flags.formula ? { ...settings, form: "expression" } : settings, flags);
  const [procedure] = image.procedures;
  const expression = flags.formula ? printFormula(image, procedure) : undefined;
  if (flags.json) return print(JSON.stringify({ ...wholeProgram(image, procedure), expression }));
  print((expression ?? printListing(image, procedure)).trimEnd());
}
