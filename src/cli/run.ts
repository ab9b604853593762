import { existsSync } from "node:fs";
import { concludeRun, readJob, refusing, startRun } from "../api/jobs.js";
import { grouped, Problem, quote } from "../api/problem.js";
import { type Language, readRunRequest, type SizeOptions } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { isNatural } from "../api/spelling.js";
import { groupingNote, wordsOf } from "../api/tape.js";
import { answerSoFar, type ExecuteRequest, type Progress } from "../language/execute.js";
import type { Run } from "../language/prepared.js";
import { readCallArguments } from "./arguments.js";
import { languageOfFile, readData, readProgram, STANDARD_INPUT } from "./files.js";
import { type OutputFlags, print, remark } from "./print.js";
import { describeCounts, printDelays, printModel, printProfile, printRemarks } from "./run-report.js";
import { bar, watch } from "./watch.js";

interface RunFlags extends OutputFlags, SizeOptions {
  readonly language?: Language;
  readonly call?: string;
  readonly arguments?: string;
  readonly maxInstructions?: string;
  readonly profile?: boolean;
}

/** A program that cannot read, or has its input in its text, must not wait on a pipe that nobody closes. */
const READS = {
  script: /\bread(At)?\b/,
  javascript: /\bread(At)?\(/,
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
  const { call, c, d, root, power, maxInstructions } = flags;
  const { limits } = settings;
  const language = languageOfFile(file, { source, call, language: flags.language, limits });
  // With a function to call, the words are its arguments, and only standard input can be the tape.
  const typed = call === undefined ? words : [];
  refuseFileAsInput(file, typed);
  const mayBePiped = ![file, flags.arguments, ...words].includes(STANDARD_INPUT) && !process.stdin.isTTY;
  const isPiped = mayBePiped && typed.length === 0 && READS[language].test(source);
  const input = isPiped ? wordsOf(await readData(STANDARD_INPUT)) : typed;
  const given =
    call === undefined && flags.arguments === undefined
      ? undefined
      : await readCallArguments({ source, call, limits }, words, flags.arguments, mayBePiped && !isPiped);
  const options = { language, source, call, arguments: given, input, c, d, root, power, maxInstructions };
  const job = readRunRequest(options, settings, limits);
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
  if (call !== undefined) print(answer.resultText ?? JSON.stringify(answer.result));
  if (flags.profile) printProfile(source, answer.instructions);
  remark(describeCounts(answer, request.N));
  printModel(answer, run);
  printDelays(answer);
  printRemarks(answer);
  const note = groupingNote(input);
  if (note) remark(`Warning: ${note}`);
}
