import { existsSync } from "node:fs";
import { concludeRun, readJob, refusing, startRun } from "../api/jobs.js";
import { grouped, Problem, quote } from "../api/problem.js";
import { type Language, readRunRequest, type SizeOptions } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { isNatural } from "../api/spelling.js";
import { groupingNote, wordsOf } from "../api/tape.js";
import { answerSoFar, type ExecuteRequest, type Progress } from "../language/execute.js";
import type { Run } from "../language/prepared.js";
import { languageOfFile, readData, readProgram, STANDARD_INPUT } from "./files.js";
import { type OutputFlags, print, remark } from "./print.js";
import { describeCounts, printDelays, printModel, printProfile, printRemarks } from "./run-report.js";
import { bar, watch } from "./watch.js";

interface RunFlags extends OutputFlags, SizeOptions {
  readonly language?: Language;
  readonly maxInstructions?: string;
  readonly profile?: boolean;
}

/** A program that cannot read, or has its input in its text, must not wait on a pipe that nobody closes. */
const READS = {
  script: /\bread(At)?\b/,
  listing: /\binput\b/i,
  textbook: /^(?![^]*(?:^|[\r\n])[ \t]*<input>)[^]*\bread\b/i,
};

const forShell = (path: string) => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`);

function refuseFileAsInput(program: string, words: string[]): void {
  const file = words.find((word) => !isNatural(word) && (/\.[a-z]+$/i.test(word) || existsSync(word)));
  if (file === undefined) return;
  const advice = `To read them from a file, put < before its name: cstpp run ${forShell(program)} < ${forShell(file)}`;
  const detail = `${quote(file)} looks like a file, but the arguments are the input words themselves. ${advice}`;
  throw new Problem("invalid_operand", detail, { parameter: `input[${words.indexOf(file)}]` });
}

/** Runs with the outputs printed as they come, unless they are wanted as JSON. */
async function runAloud(request: ExecuteRequest, { json }: RunFlags): Promise<{ run: Run; isInterrupted: boolean }> {
  // A run that is repeated with more room gives its outputs again.
  let printed = 0;
  const printNew = ({ transcript: { output } }: Run): void => {
    if (json || output.length <= printed) return;
    bar.clear();
    print(output.slice(printed).join("\n"));
    printed = output.length;
  };
  let wordsSeen = 0;
  const look = ({ total, setup, wordsOutput, soFar }: Progress): void => {
    if (json) return;
    if (wordsOutput !== wordsSeen) printNew(soFar());
    wordsSeen = wordsOutput;
    bar.say(`${total === setup ? "Setting up" : "Running"}: ${grouped(total - setup || setup)} instructions`);
  };
  const ending = await watch(startRun(request), look);
  const run = "result" in ending ? ending.result : ending.interruptedAt.soFar();
  printNew(run);
  return { run, isInterrupted: !("result" in ending) };
}

/** For a run that did not come to its end: says what it had cost by then, or throws that with its problem. */
function reportStop(run: Run, request: ExecuteRequest, flags: RunFlags, problem?: Problem): void {
  const answer = answerSoFar(run, request);
  if (flags.json && problem) throw problem;
  if (flags.json) return print(JSON.stringify({ interrupted: true, ...answer }));
  if (flags.profile) printProfile(request.source, answer.instructions);
  const soFar = `So far: ${describeCounts(answer, request.N)}.`;
  if (problem) throw new Problem(problem.code, `${problem.message} ${soFar}`);
  remark(`Interrupted. ${soFar}`);
}

export async function run(file: string, words: string[], settings: Settings, flags: RunFlags): Promise<void> {
  const source = await readProgram(file);
  refuseFileAsInput(file, words);
  const { c, d, root, power, maxInstructions } = flags;
  const language = languageOfFile(file, { source, language: flags.language, limits: settings.limits });
  const piped = words.length === 0 && file !== STANDARD_INPUT && !process.stdin.isTTY && READS[language].test(source);
  const input = piped ? wordsOf(await readData(STANDARD_INPUT)) : words;
  const job = readRunRequest(
    { language, source, input, c, d, root, power, maxInstructions },
    settings,
    settings.limits,
  );
  const request = refusing(() => readJob(job, settings.limits));
  const { run, isInterrupted } = await runAloud(request, flags);
  if (isInterrupted) return reportStop(run, request, flags);
  let answer;
  try {
    answer = concludeRun(run, request);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return reportStop(run, request, flags, error);
  }
  if (flags.json) return print(JSON.stringify(answer));
  if (flags.profile) printProfile(source, answer.instructions);
  remark(describeCounts(answer, request.N));
  printModel(answer, run);
  printDelays(answer);
  printRemarks(answer);
  const note = groupingNote(input);
  if (note) remark(`Warning: ${note}`);
}
