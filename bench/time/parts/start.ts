/** The time until a service is ready, and the memory resident then. */
import { plot } from "#src/api/plot.js";
import { residentBytes, startService } from "../../../test/support/service-process.js";
import { powerOfTwo, spread, table } from "../markdown.js";
import type { Part } from "../report.js";
import { alternate, column, fewer, mapValues, SIZES } from "../rounds.js";

type Settings = Record<string, string>;

const SETTINGS: Record<string, Settings> = {
  "the defaults": {},
  "`RAM_N=1e4`": { RAM_N: "1e4" },
  "`RAM_N=1e12 RAM_ROOT=3`": { RAM_N: "1e12", RAM_ROOT: "3" },
};

async function startOnce(settings: Settings) {
  const service = await startService(settings);
  const mebibytes = (await residentBytes(service)) / 2 ** 20;
  await service.stop();
  return { seconds: service.readyMilliseconds / 1000, mebibytes };
}

export const start: Part = async (report, rounds) => {
  const measure = async (machines: Record<string, Settings>) =>
    Object.entries(
      await alternate(
        fewer(rounds),
        mapValues(machines, (settings) => () => startOnce(settings)),
      ),
    );

  const bySettings = (await measure(SETTINGS)).map(([name, starts]) => [name, spread(column(starts, "seconds"))]);
  report.show("Start-up", table(["settings", "ready after (s)"], bySettings), "start");

  const bySize = await measure(Object.fromEntries(SIZES.map((N) => [powerOfTwo(N), { RAM_N: String(N) }])));
  const rows = bySize.map(([N, starts]) => [N, spread(column(starts, "seconds")), spread(column(starts, "mebibytes"))]);
  report.show("Start-up by N", table(["N", "ready after (s)", "resident (MiB)"], rows));

  const lineOf = (field: "seconds" | "mebibytes") => [
    { name: "all operations, d = 4", colour: 0, values: bySize.map(([, starts]) => column(starts, field)) },
  ];
  report.plot("start-up.svg", plot("Time until ready (s)", SIZES, lineOf("seconds")));
  report.plot("memory.svg", plot("Resident memory when ready (MiB)", SIZES, lineOf("mebibytes")));
};
