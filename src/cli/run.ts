import { runJob } from "../api/jobs.js";
import { grouped } from "../api/problem.js";
import { type Language, readRunRequest } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { languageOf, readData, readProgram, STANDARD_INPUT } from "./files.js";
import { type OutputFlags, print, remark } from "./print.js";

interface RunFlags extends OutputFlags {
  readonly language?: Language;
  readonly c?: string;
  readonly d?: string;
  readonly maxInstructions?: string;
}

/** A program that cannot read must not wait on a pipe that nobody closes. */
const READS = { script: /\bread\b/, listing: /\binput\b/i };

/** A comma separates only before a space or a line end; in 1,234,567 it groups digits. */
const wordsOf = (text: string) => text.split(/,?[ \t\r\n]+|;|,$/).filter((word) => word.trim() !== "");

export async function run(file: string, words: string[], settings: Settings, flags: RunFlags): Promise<void> {
  const source = await readProgram(file);
  const { language = languageOf(file, source), c, d, maxInstructions } = flags;
  const piped = words.length === 0 && file !== STANDARD_INPUT && !process.stdin.isTTY && READS[language].test(source);
  const input = piped ? wordsOf(await readData(STANDARD_INPUT)) : words;
  const job = readRunRequest({ language, source, input, c, d, maxInstructions }, settings, settings.limits);
  const result = runJob(job, settings.limits);
  if (flags.json) return print(JSON.stringify(result));
  const { output, instructions, space } = result;
  if (output.length > 0) print(output.join("\n"));
  const counts = `${grouped(instructions.total)} instructions, ${grouped(instructions.setup)} of them set-up`;
  remark(`${counts}; ${grouped(space)} cells (N = ${job.N})`);
}
