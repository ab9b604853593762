/** Measures time and memory as docs/performance.md describes. With --write, it also puts the figures on that page. */
import { cpus, totalmem, type } from "node:os";
import { InvalidArgumentError, Option, program } from "commander";
import { watchStealing } from "./time/cores.js";
import { against as againstBuild } from "./time/parts/builds.js";
import { engine } from "./time/parts/engine.js";
import { deployment, http } from "./time/parts/http.js";
import { languages } from "./time/parts/languages.js";
import { start } from "./time/parts/start.js";
import { type Part, Report } from "./time/report.js";

/** To add a benchmark, write a `Part` in time/parts and name it here. */
const PARTS: Record<string, Part> = { http, start, engine, languages };

const MOST_ROUNDS = 99;

function readRounds(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_ROUNDS) return Number(text);
  throw new InvalidArgumentError(`It accepts a whole number from 1 to ${MOST_ROUNDS}.`);
}

function readUrl(text: string): string {
  if (/^https?:\/\/[^?#]+$/.test(text) && URL.canParse(text)) return text.replace(/\/+$/, "");
  throw new InvalidArgumentError("It accepts the root of a service, such as http://127.0.0.1:3000.");
}

function conditions(rounds: number, stolenShare: number): string {
  const hardware = `${cpus().length} cores (${cpus()[0].model}) and ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const stolen = `\nThe hypervisor gave ${Math.round(100 * stolenShare)}% of the cores' time to other guests meanwhile.`;
  return `Node ${process.versions.node} on ${type()}, with ${hardware}; ${rounds} rounds.${stolenShare >= 0.01 ? stolen : ""}`;
}

interface Flags {
  readonly url?: string;
  readonly against?: string;
  readonly only?: string;
  readonly rounds: number;
  readonly write?: boolean;
}

async function main({ url, against, only, rounds, write }: Flags): Promise<void> {
  const stolenShare = await watchStealing();
  const report = new Report();
  const alone = url ? deployment(url) : against ? againstBuild(against) : only ? PARTS[only] : undefined;
  for (const part of alone ? [alone] : Object.values(PARTS)) await part(report, rounds);
  // One part alone does not speak for the figures that stay on the page.
  report.show("This run", conditions(rounds, await stolenShare()), alone ? undefined : "hardware");
  if (write) await report.write();
}

program
  .name("npm run bench --")
  .option("--url <root>", "load a running deployment, and measure nothing else", readUrl)
  .addOption(new Option("--only <part>", "measure one part").choices(Object.keys(PARTS)).conflicts("url"))
  .addOption(
    new Option("--against <folder>", "time queries beside another built checkout, and measure nothing else").conflicts([
      "url",
      "only",
    ]),
  )
  .option("--rounds <number>", "how often each thing is measured", readRounds, 15)
  .addOption(new Option("--write", "rewrite the figures and plots of docs/performance.md").conflicts("url"));

await main(program.parse().opts<Flags>()).catch(({ message }: Error) => program.error(message));
