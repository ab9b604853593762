#!/usr/bin/env node
/** The command. Each subcommand loads its own code, so that a short one starts fast. */
import { Command, Option } from "commander";
import type { Limits } from "./api/limits.js";
import { LANGUAGES } from "./api/requests.js";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "./api/settings.js";
import { EXIT_CODE_HELP, fail } from "./cli/exit.js";
import { OWN_LIMITS, readSettings } from "./host/environment.js";
import { VERSION } from "./host/version.js";
import { speakAs } from "./language/advice.js";

speakAs("command");

const MACHINE_SETTINGS: SettingName[] = ["N", "d", "form", "method", "root", "limits"];

const program = new Command("cstpp")
  .description("Arithmetic in constant time on a RAM that can only add, with exact instruction counts.")
  .version(VERSION, "-v, --version")
  .configureOutput({ outputError: () => {} })
  .exitOverride()
  .addHelpText("afterAll", EXIT_CODE_HELP);

/** A subcommand with flags for `names`. `settings` reads them, and the environment behind them. */
function subcommand(usage: string, description: string, names: SettingName[]) {
  const command = program.command(usage).description(description);
  const options = names.map((name) => {
    const { flag, variable, accepts, fallback } = SETTINGS[name];
    const option = new Option(`--${flag} <value>`, `${accepts} (${variable}${fallback && `, default ${fallback}`})`);
    command.addOption(option);
    return option;
  });
  const settings = (limits?: Limits): Settings => {
    const flags = options.map((option) => [option.name(), command.getOptionValue(option.attributeName())] as const);
    return readSettings(process.env, Object.fromEntries(flags), names, limits);
  };
  return { command, settings };
}

const example = (line: string) => `\nExample:\n  ${line}`;
const GENERATOR_HELP = `
Generators, whose "below" is N by default:
  random(below)  array(n, below)  sorted(n)  reversed(n)  permutation(n)
  tree(n)  graph(n, m)  adjacency(n, m)  matrix(rows, columns, below)`;
const JSON_FLAG = ["--json", "print what the service would answer, problems included"] as const;
const BUDGET_FLAG = ["--max-instructions <value>", "the budget, preprocessing included"] as const;
const CALL_FLAG = ["--call <name>", "the top-level function of a JavaScript file to call"] as const;
const C_FLAG = ["--c <value>", "a program's values and indexes are below c * N (default 16)"] as const;
const POWER_FLAG = ["--power <value>", "size a program's values, addresses and tables by N^power"] as const;
const languageFlag = () => new Option("--language <name>", "by default, what the file looks like").choices(LANGUAGES);

/** The flags that say how a program is compiled. */
const withProgramFlags = (command: Command): Command =>
  command
    .addOption(languageFlag())
    .option(...C_FLAG)
    .option("--d <value>", "let a script or a listing store any value below N^d")
    .option("--root <value>", "set up in O(N^(1/root)), on a RAM that also has Div and Mod")
    .option(...POWER_FLAG);

{
  const { command, settings } = subcommand("serve", "Start the HTTP service.", SETTING_NAMES);
  command.addHelpText("after", example("cstpp serve --n 2^20 --d 8 --ops mult,div")).action(async () => {
    const chosen = settings();
    await (await import("./server/serve.js")).serve(chosen);
  });
}

{
  const description = "Run one operation, or without a name list them all.";
  const { command, settings } = subcommand("op [name] [operands...]", description, MACHINE_SETTINGS);
  command
    .option(...JSON_FLAG)
    .addHelpText("after", example("cstpp op mult 12 34"))
    .action(async (name: string | undefined, operands: string[]) => {
      (await import("./cli/op.js")).op(name, operands, settings(), command.opts());
    });
}

{
  const description = "Compose an expression into one procedure and run it.";
  const { command, settings } = subcommand("eval <expression> [operands...]", description, MACHINE_SETTINGS);
  command
    .option(...BUDGET_FLAG)
    .option(...JSON_FLAG)
    .addHelpText("after", example('cstpp eval "sqrt(x*x + y*y)" x=3 y=4'))
    .action(async (expression: string, operands: string[]) => {
      (await import("./cli/eval.js")).evaluate(expression, operands, settings(), command.opts());
    });
}

{
  const description = "Run a program, on input from the arguments or else from standard input.";
  const { command, settings } = subcommand("run <file> [input...]", description, ["N", "limits"]);
  command
    .option(...CALL_FLAG)
    .option("--arguments <json>", "all its arguments as one array; otherwise each input is one, as JSON or @file");
  withProgramFlags(command)
    .option(...BUDGET_FLAG)
    .option("--profile", "print the source with each line's count")
    .option(...JSON_FLAG)
    .addHelpText(
      "after",
      example("cstpp run merge-sort.js --call mergeSort '[5, -2, 9, 1]'\n  echo 5 3 8 | cstpp run sort.js --n 100"),
    )
    .action(async (file: string, input: string[]) => {
      await (await import("./cli/run.js")).run(file, input, settings(OWN_LIMITS), command.opts());
    });
}

{
  const description = "Run a program over a range of N, and fit the growth of its counts.";
  const { command, settings } = subcommand("scale <file>", description, ["limits"]);
  command
    .option(...CALL_FLAG)
    .option("--generate <list>", "its arguments, or else the input, such as 'sorted(N), random(N)'")
    .option("--sizes <list>", "values of N such as 2^8,2^10,2^12,2^14; by default N doubles until the budget is spent")
    .option("--seed <value>", "of the random inputs (default 1)");
  withProgramFlags(command)
    .option("--max-instructions <value>", "the budget of all the runs together, preprocessing included")
    .option("--csv [file]", "save the points, or print them in place of the table")
    .option("--json [file]", "likewise, what the service would answer")
    .option("--svg [file]", "likewise, a plot")
    .addHelpText("after", example("cstpp scale merge-sort.js --call mergeSort --generate 'array(N)'"))
    .addHelpText("after", GENERATOR_HELP)
    .action(async (file: string) => {
      await (await import("./cli/scale.js")).scale(file, settings(OWN_LIMITS), command.opts());
    });
}

{
  const description = "Print the listing of an operation, an expression or a program's file.";
  const { command, settings } = subcommand("compile <target>", description, ["d", "form", "method", "root", "limits"]);
  command
    .option("--formula", "print the one addition expression instead")
    .addOption(languageFlag())
    .option(...CALL_FLAG)
    .option("--arguments <json>", "an array of arguments whose types it is to be compiled for")
    .option(...C_FLAG)
    .option(...POWER_FLAG)
    .option("--json", "print the program as JSON")
    .addHelpText("after", example('cstpp compile "x + y" --d 1 --formula'))
    .action(async (target: string) => {
      await (await import("./cli/compile.js")).compile(target, settings(), command.opts());
    });
}

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => (error.code === "EPIPE" ? process.exit() : fail(error)));

await program.parseAsync().catch(fail);
