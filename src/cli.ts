#!/usr/bin/env node
/** The command. Each subcommand loads its own code, so that a short one starts fast. */
import { Command, Option } from "commander";
import { EXIT_CODE_HELP, fail } from "./cli/exit.js";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings, readSettings } from "./service/settings.js";
import { VERSION } from "./service/version.js";

const MACHINE_SETTINGS: SettingName[] = ["N", "d", "form", "root", "limits"];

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
  const settings = (): Settings => {
    const flags = options.map((option) => [option.name(), command.getOptionValue(option.attributeName())] as const);
    return readSettings(process.env, Object.fromEntries(flags), names);
  };
  return { command, settings };
}

const example = (line: string) => `\nExample:\n  ${line}`;
const JSON_FLAG = ["--json", "print what the service would answer, problems included"] as const;

{
  const { command, settings } = subcommand("serve", "Start the HTTP service.", SETTING_NAMES);
  command.addHelpText("after", example("cstpp serve --n 2^20 --d 8 --ops mult,div")).action(async () => {
    const chosen = settings();
    await (await import("./service/serve.js")).serve(chosen);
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

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => (error.code === "EPIPE" ? process.exit() : fail(error)));

await program.parseAsync().catch(fail);
