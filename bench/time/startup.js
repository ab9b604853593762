import { residentBytes, startService } from "../../test/support/service-process.js";
import { alternate } from "./rounds.js";

async function start(settings) {
  const service = await startService(settings);
  const mebibytes = (await residentBytes(service)) / 2 ** 20;
  await service.stop();
  return { seconds: service.readyMilliseconds / 1000, mebibytes };
}

/** By the keys of `machines`, which holds settings: each start's seconds until ready, and the memory resident then. */
export const measureStarts = (machines, rounds) =>
  alternate(
    rounds,
    Object.fromEntries(Object.entries(machines).map(([name, settings]) => [name, () => start(settings)])),
  );
