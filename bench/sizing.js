/** Prints start-up time and memory by N and d. With --write, it also puts them into docs/deployment.md. */
import { readFile, writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { metricOf, peakResidentBytes, residentBytes, startService } from "../test/support/service-process.js";

const PAGE = new URL("../docs/deployment.md", import.meta.url);
const ON_PAGE = /(?<=<!-- sizing -->\n).*?(?=<!-- \/sizing -->)/s;
const STARTS = 3;

const MACHINES = [
  ...[10, 16, 18, 20, 22].map((bits) => ({ RAM_N: `2^${bits}`, RAM_D: "4" })),
  ...["1", "8", "16"].flatMap((RAM_D) => ["2^16", "2^20"].map((RAM_N) => ({ RAM_N, RAM_D }))),
  { RAM_N: "2^22", RAM_D: "4", RAM_OPS: "mult" },
  { RAM_N: "2^16", RAM_D: "32", RAM_OPS: "mult" },
  { RAM_N: "2^16", RAM_D: "4", RAM_FORM: "expression" },
  { RAM_N: "10^12", RAM_D: "4", RAM_ROOT: "3" },
];

async function measure(settings) {
  const service = await startService(settings);
  try {
    return {
      ready: service.readyMilliseconds / 1000,
      preprocessing: await metricOf(service, "cstpp_preprocessing_seconds"),
      resident: await residentBytes(service),
      peak: await peakResidentBytes(service),
    };
  } finally {
    await service.stop();
  }
}

const row = (...cells) => `| ${cells.join(" | ")} |`;
const mebibytes = (bytes) => (bytes === undefined ? "?" : Math.round(bytes / 2 ** 20));

async function rowOf(settings) {
  const starts = [];
  while (starts.length < STARTS) starts.push(await measure(settings));
  const median = (figure) => starts.map((start) => start[figure]).sort((a, b) => a - b)[STARTS >> 1];
  const { RAM_N, RAM_D, ...others } = settings;
  const named = Object.entries(others).map(([name, value]) => `\`${name}=${value}\``);
  const seconds = ["ready", "preprocessing"].map((figure) => median(figure).toFixed(2));
  return row(RAM_N, RAM_D, named.join(" "), ...seconds, mebibytes(median("resident")), mebibytes(median("peak")));
}

const { write } = parseArgs({ options: { write: { type: "boolean" } } }).values;
let report = "";
function say(line) {
  console.log(line);
  report += `${line}\n`;
}

say(
  `Medians of ${STARTS} starts, with Node ${process.versions.node} on ${cpus().length} cores (${cpus()[0].model}).\n`,
);
say(row("N", "d", "other settings", "ready after (s)", "of which preprocessing (s)", "resident (MiB)", "peak (MiB)"));
say(row("---", "---:", "---", "---:", "---:", "---:", "---:"));
for (const settings of MACHINES) say(await rowOf(settings));

if (write) {
  const page = await readFile(PAGE, "utf8");
  if (!ON_PAGE.test(page)) throw new Error("docs/deployment.md has lost its sizing markers.");
  await writeFile(
    PAGE,
    page.replace(ON_PAGE, () => report),
  );
}
