/** Puts mixed load on a service of its own for a bounded time, checks every answer, and reports memory over time. */
import { setTimeout as sleep } from "node:timers/promises";
import { InvalidArgumentError, program } from "commander";
import { metricOf, residentBytes, startService } from "../test/support/service-process.js";
import { Load } from "./soak/load.js";

const SAMPLES = 15;
const LONGEST_SECONDS = 86_400;

function readSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_SECONDS) return Number(text);
  throw new InvalidArgumentError(`It accepts a number above 0 and up to ${LONGEST_SECONDS}.`);
}

const { seconds, seed, n, d, limits } = program
  .name("npm run soak --")
  .option("--seconds <number>", "how long the load lasts", readSeconds, 30)
  .option("--seed <text>", "picks other requests", "1")
  .option("--n <value>", "the service's RAM_N")
  .option("--d <value>", "the service's RAM_D")
  .option("--limits <pairs>", "the service's RAM_LIMITS; a small cache is full early", "cacheBytes=2^25")
  .parse()
  .opts<{ seconds: number; seed: string; n?: string; d?: string; limits: string }>();

const service = await startService({ RAM_N: n, RAM_D: d, RAM_LIMITS: limits }).catch(({ message }: Error) =>
  program.error(message),
);
const load = new Load(service.url, seed);
const started = performance.now();
const elapsed = () => (performance.now() - started) / 1000;
const goesOn = () => elapsed() < seconds && load.failures.length === 0;

const printRow = (...cells: (string | number)[]) =>
  console.log(cells.map((cell) => String(cell).padStart(14)).join(""));
const mebibytes = (bytes: number) => Math.round(bytes / 2 ** 20);
const residents: number[] = [];

async function sample() {
  const [heap, cache] = [
    await metricOf(service, "nodejs_heap_size_used_bytes"),
    await metricOf(service, "cstpp_cache_bytes"),
  ];
  residents.push(await residentBytes(service));
  const answered = Object.values(load.answered).reduce((sum, count) => sum + count);
  printRow(elapsed().toFixed(1), answered, ...[residents.at(-1)!, heap, cache].map(mebibytes));
}

async function watch() {
  for (let taken = 1; taken <= SAMPLES && load.failures.length === 0; taken++) {
    await sleep(1000 * Math.max(0, (seconds * taken) / SAMPLES - elapsed()));
    await sample();
  }
}

printRow("seconds", "requests", "resident MiB", "heap MiB", "cache MiB");
await sample();
await Promise.all([
  load.run(goesOn),
  watch().catch((error) => load.failures.push({ kind: "/metrics", path: "/metrics", found: String(error) })),
]);
const exit = await service.stop();

// The first third is left out: workers start and the cache fills then.
const third = Math.floor(residents.length / 3);
if (third > 0) {
  const [middle, last] = [residents.slice(-2 * third, -third), residents.slice(-third)].map((part) =>
    Math.max(...part),
  );
  console.log(`\nMost resident: ${mebibytes(middle)} MiB in the middle third, ${mebibytes(last)} MiB in the last.`);
}
const tallies = Object.entries(load.answered).map(([kind, count]) => `${count} ${kind}`);
console.log(`Right answers: ${tallies.join(", ")}.`);
console.log(`Wrong or failed: ${load.failures.length}. The service exited with ${exit}.`);
for (const failure of load.failures) console.error(JSON.stringify(failure));
if (load.failures.length > 0 || exit !== 0) process.exitCode = 1;
