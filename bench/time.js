/** Measures time and memory as docs/performance.md describes. With --write, it also puts the figures on that page. */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { InvalidArgumentError, Option, program } from "commander";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { watchStealing } from "./time/cores.js";
import { measurePreprocessing, measureQueries } from "./time/engine.js";
import { measureDeployment, measureHttp } from "./time/http.js";
import { fillIn } from "./time/markdown.js";
import * as report from "./time/report.js";
import { measureStarts } from "./time/startup.js";

const PAGE = new URL("../docs/performance.md", import.meta.url);
const PLOTS = new URL("../docs/plots/", import.meta.url);

const SIZES = [10, 12, 14, 16, 18, 20, 22].map((bits) => 2 ** bits);
/** The interpreter would take too long over the largest. */
const PREPROCESSED_SIZES = [16, 18, 20].map((bits) => 2 ** bits);
const STARTS = { usual: {}, small: { RAM_N: "1e4" }, rooted: { RAM_N: "1e12", RAM_ROOT: "3" } };
const MOST_ROUNDS = 99;

/** For what takes seconds a round. */
const fewer = (rounds) => Math.ceil(rounds / 3);

function readRounds(text) {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_ROUNDS) return Number(text);
  throw new InvalidArgumentError(`It accepts a whole number from 1 to ${MOST_ROUNDS}.`);
}

function readUrl(text) {
  if (/^https?:\/\/[^?#]+$/.test(text) && URL.canParse(text)) return text.replace(/\/+$/, "");
  throw new InvalidArgumentError("It accepts the root of a service, such as http://127.0.0.1:3000.");
}

const shown = {};
function show(name, title, text) {
  console.log(`${title}\n\n${text}\n`);
  shown[name] = text;
}

async function inTurn(items, measure) {
  const results = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

function showLoad(measured) {
  show("load", `Under load, at N = ${measured.N} and d = ${measured.d}`, report.loadTable(measured));
  show("batch", "/batch against single requests", report.batchTable(measured));
}

/** Each prints its tables, and returns what the plots need of it. */
const PARTS = {
  async http(rounds) {
    const measured = await measureHttp(rounds);
    showLoad(measured);
    show("bare", "Against bare Fastify", report.bareTable(measured));
  },
  async start(rounds) {
    show("start", "Start-up", report.startTable(await measureStarts(STARTS, fewer(rounds))));
    const machines = Object.fromEntries(SIZES.map((N) => [N, { RAM_N: String(N) }]));
    const starts = await measureStarts(machines, fewer(rounds));
    // The page has these as plots only, since docs/deployment.md has the table.
    console.log(`${report.growthTable(SIZES, starts)}\n`);
    return starts;
  },
  async engine(rounds) {
    const image = compileOperations(CATALOGUE, { d: 4 });
    const preprocessed = await inTurn(PREPROCESSED_SIZES, (N) => measurePreprocessing(N, fewer(rounds)));
    show("preprocessing", "The engine against the interpreter: preprocessing", report.preprocessingTable(preprocessed));
    const sizes = await inTurn(SIZES, (N) => measureQueries(image, N, rounds));
    show("speed-up", "The engine against the interpreter: queries", report.speedUpTable(sizes));
    show("queries", "Time of a query", report.queryTable(sizes));
    show("cost", "Preprocessing of all operations at d = 4", report.costTable(sizes));
    return sizes;
  },
};

async function main({ url, only, rounds, write }) {
  const stolenShare = await watchStealing();
  const deployed = async () => showLoad(await measureDeployment(url, rounds));
  const parts = url ? [deployed] : only ? [PARTS[only]] : Object.values(PARTS);
  const [, starts, sizes] = await inTurn(parts, (part) => part(rounds));
  show("hardware", "This run", report.conditions(rounds, await stolenShare()));
  if (!write) return;
  await writeFile(PAGE, fillIn(await readFile(PAGE, "utf8"), shown));
  await mkdir(PLOTS, { recursive: true });
  for (const [name, svg] of Object.entries(report.plots(sizes, starts))) await writeFile(new URL(name, PLOTS), svg);
}

program
  .name("npm run bench --")
  .option("--url <root>", "load a running deployment, and measure nothing else", readUrl)
  .addOption(new Option("--only <part>", "measure one part").choices(Object.keys(PARTS)).conflicts("url"))
  .option("--rounds <number>", "how often each thing is measured", readRounds, 15)
  .addOption(new Option("--write", "rewrite docs/performance.md and its plots").conflicts(["url", "only"]));

await main(program.parse().opts()).catch(({ message }) => program.error(message));
