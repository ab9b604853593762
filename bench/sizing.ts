/** Prints start-up time and memory by N and d. With --write, it also puts them into docs/deployment.md. */
import { readFile, writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { metricOf, peakResidentBytes, residentBytes, startService } from "../test/support/service-process.js";
import { fillIn } from "./time/markdown.js";
import { column, median } from "./time/rounds.js";

const PAGE = new URL("../docs/deployment.md", import.meta.url);
const STARTS = 3;

type Settings = Record<string, string>;

const MACHINES: Settings[] = [
  ...[10, 16, 18, 20, 22].map((bits) => ({ RAM_N: `2^${bits}`, RAM_D: "4" })),
  ...["1", "8", "16"].flatMap((RAM_D) => ["2^16", "2^20"].map((RAM_N) => ({ RAM_N, RAM_D }))),
  { RAM_N: "2^22", RAM_D: "4", RAM_OPS: "mult" },
  { RAM_N: "2^16", RAM_D: "32", RAM_OPS: "mult" },
  { RAM_N: "2^16", RAM_D: "4", RAM_FORM: "expression" },
  { RAM_N: "10^12", RAM_D: "4", RAM_ROOT: "3" },
];

async function measure(settings: Settings) {
  const service = await startService(settings);
  try {
    return {
      ready: service.readyMilliseconds / 1000,
      preprocessing: await metricOf(service, "cstpp_preprocessing_seconds"),
      resident: await residentBytes(service),
      peak: (await peakResidentBytes(service)) ?? NaN,
    };
  } finally {
    await service.stop();
  }
}

const row = (...cells: (string | number)[]) => `| ${cells.join(" | ")} |`;
const mebibytes = (bytes: number) => (Number.isNaN(bytes) ? "?" : Math.round(bytes / 2 ** 20));

async function rowOf(settings: Settings): Promise<string> {
  const starts: Awaited<ReturnType<typeof measure>>[] = [];
  while (starts.length < STARTS) starts.push(await measure(settings));
  const usual = (figure: keyof (typeof starts)[0]) => median(column(starts, figure));
  const { RAM_N, RAM_D, ...others } = settings;
  const named = Object.entries(others).map(([name, value]) => `\`${name}=${value}\``);
  const seconds = [usual("ready"), usual("preprocessing")].map((figure) => figure.toFixed(2));
  return row(RAM_N, RAM_D, named.join(" "), ...seconds, mebibytes(usual("resident")), mebibytes(usual("peak")));
}

const { write } = parseArgs({ options: { write: { type: "boolean" } } }).values;
let report = "";
function say(line: string): void {
  console.log(line);
  report += `${line}\n`;
}

say(
  `Medians of ${STARTS} starts, with Node ${process.versions.node} on ${cpus().length} cores (${cpus()[0].model}).\n`,
);
say(row("N", "d", "other settings", "ready after (s)", "of which preprocessing (s)", "resident (MiB)", "peak (MiB)"));
say(row("---", "---:", "---", "---:", "---:", "---:", "---:"));
for (const settings of MACHINES) say(await rowOf(settings));

if (write) await writeFile(PAGE, fillIn(await readFile(PAGE, "utf8"), { sizing: report.trimEnd() }));
