/** How the command ends. */
import { CommanderError } from "commander";
import { Problem, type ProblemCode } from "../api/problem.js";
import { SettingError } from "../api/settings.js";

export const EXIT = {
  ok: 0,
  fault: 1,
  wrongInput: 2,
  overflow: 3,
  undefined: 4,
  trapped: 5,
  tooLarge: 6,
  interrupted: 130,
} as const;

export const EXIT_CODE_HELP = `
Exit codes:
  ${EXIT.ok}  done
  ${EXIT.fault}  a fault in cstpp or the system
  ${EXIT.wrongInput}  a wrong flag, setting, operand, file or syntax
  ${EXIT.overflow}  the result overflows
  ${EXIT.undefined}  the result is undefined
  ${EXIT.trapped}  the run stopped: budget, register bound, no more input, a fraction or a throw
  ${EXIT.tooLarge}  a limit refused the job
  ${EXIT.interrupted}  interrupted by Ctrl-C`;

const BY_PROBLEM: Partial<Record<ProblemCode, number>> = {
  undefined: EXIT.undefined,
  budget_exceeded: EXIT.trapped,
  register_bound: EXIT.trapped,
  input_exhausted: EXIT.trapped,
  not_an_integer: EXIT.trapped,
  thrown: EXIT.trapped,
  too_large: EXIT.tooLarge,
  internal_error: EXIT.fault,
};

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof SettingError) return new Problem("invalid_request", error.message, { parameter: error.setting });
  if (error instanceof CommanderError) {
    return new Problem("invalid_request", `${error.message.replace(/^error: /, "").replace("\n", " ")}; see --help`);
  }
  return new Problem("internal_error", (error instanceof Error && error.stack) || String(error));
}

/** The flags may be what could not be parsed. After `scale`, a file's name sends the JSON there instead. */
function wantsJson(args: readonly string[]): boolean {
  const at = args.indexOf("--json");
  return at >= 0 && (args[2] !== "scale" || (args[at + 1] ?? "-").startsWith("-"));
}

/** Ends the process, with one line on standard error, or with --json a problem on standard output. */
export function fail(error: unknown): void {
  if (
    error instanceof CommanderError &&
    ["commander.version", "commander.helpDisplayed", "commander.help"].includes(error.code)
  ) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.wrongInput;
    return;
  }
  const problem = asProblem(error);
  const exit = () => process.exit(BY_PROBLEM[problem.code] ?? EXIT.wrongInput);
  if (wantsJson(process.argv)) return void process.stdout.write(`${JSON.stringify(problem)}\n`, exit);
  process.stdout.write("", () => process.stderr.write(`cstpp: ${problem.message}\n`, exit));
}
