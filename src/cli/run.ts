import { existsSync } from "node:fs";
import { runJob } from "../api/jobs.js";
import { grouped, Problem, quote } from "../api/problem.js";
import { type Language, readRunRequest } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { isNatural } from "../api/spelling.js";
import { groupingNote, wordsOf } from "../api/tape.js";
import { languageOfFile, readData, readProgram, STANDARD_INPUT } from "./files.js";
import { type OutputFlags, print, remark } from "./print.js";

interface RunFlags extends OutputFlags {
  readonly language?: Language;
  readonly c?: string;
  readonly d?: string;
  readonly maxInstructions?: string;
}

/** A program that cannot read must not wait on a pipe that nobody closes. */
const READS = { script: /\bread\b/, listing: /\binput\b/i };

const forShell = (path: string) => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`);

function refuseFileAsInput(program: string, words: string[]): void {
  const file = words.find((word) => !isNatural(word) && (/\.[a-z]+$/i.test(word) || existsSync(word)));
  if (file === undefined) return;
  const advice = `To read them from a file, put < before its name: cstpp run ${forShell(program)} < ${forShell(file)}`;
  const detail = `${quote(file)} looks like a file, but the arguments are the input words themselves. ${advice}`;
  throw new Problem("invalid_operand", detail, { parameter: `input[${words.indexOf(file)}]` });
}

export async function run(file: string, words: string[], settings: Settings, flags: RunFlags): Promise<void> {
  const source = await readProgram(file);
  refuseFileAsInput(file, words);
  const { c, d, maxInstructions } = flags;
  const language = languageOfFile(file, { source, language: flags.language, limits: settings.limits });
  const piped = words.length === 0 && file !== STANDARD_INPUT && !process.stdin.isTTY && READS[language].test(source);
  const input = piped ? wordsOf(await readData(STANDARD_INPUT)) : words;
  const job = readRunRequest({ language, source, input, c, d, maxInstructions }, settings, settings.limits);
  const result = runJob(job, settings.limits);
  if (flags.json) return print(JSON.stringify(result));
  const { output, instructions, space, warnings } = result;
  if (output.length > 0) print(output.join("\n"));
  const counts = `${grouped(instructions.total)} instructions, ${grouped(instructions.setup)} of them set-up`;
  remark(`${counts}; ${grouped(space)} cells (N = ${job.N})`);
  for (const { line, detail } of warnings) remark(`Warning, line ${line}: ${detail}`);
  for (const note of result.notes ?? []) remark(`Note: ${note}`);
  const note = groupingNote(input);
  if (note) remark(`Warning: ${note}`);
}
