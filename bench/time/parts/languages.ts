/** What JavaScript costs beside a script, and a large sort from the command. */
import { fileURLToPath } from "node:url";
import { run, type RunAnswer } from "#src/index.js";
import { cstpp } from "../../../test/support/command.js";
import { randomNumbers, SAME_ALGORITHMS } from "../../../test/support/same-algorithm.js";
import { figure, spread, table } from "../markdown.js";
import type { Part } from "../report.js";
import { alternate, column, fewer, mapValues } from "../rounds.js";

const N = 2 ** 14;
const SORTED = 100_000;
const MERGE_SORT = fileURLToPath(new URL("../../../examples/merge-sort.js", import.meta.url));

function compare({ name, input, ...sources }: (typeof SAME_ALGORITHMS)[number]): string[] {
  const [script, javascript] = (["script", "javascript"] as const).map((language) =>
    run(sources[language], { language, N, input: input(N) }),
  );
  if (script.output.join() !== javascript.output.join()) throw new Error(`The two versions of ${name} differ.`);
  const [plain, own] = [script, javascript].map(({ instructions }) => instructions.own);
  return [name, figure(plain / N), figure(own / N), figure(own / plain)];
}

async function sort(below: number) {
  const numbers = randomNumbers(SORTED, 2 * below).map((number) => number - below);
  const started = performance.now();
  const args = ["run", MERGE_SORT, "--call", "mergeSort", "--json"];
  const { stdout } = await cstpp(args, { input: JSON.stringify(numbers) });
  const seconds = (performance.now() - started) / 1000;
  const { result, instructions } = JSON.parse(stdout) as RunAnswer;
  if (JSON.stringify(result) !== JSON.stringify(numbers.sort((x, y) => x - y))) throw new Error("The sort is wrong.");
  return { seconds, own: instructions.own };
}

export const languages: Part = async (report, rounds) => {
  const heads = ["algorithm", "script ÷ N", "JavaScript ÷ N", "JavaScript ÷ script"];
  report.show("Own instructions by language", table(heads, SAME_ALGORITHMS.map(compare)), "languages");

  const sizes = { "10^6, single words": 1e6, "10^9, wide": 1e9 };
  const sorts = await alternate(
    fewer(rounds),
    mapValues(sizes, (below) => () => sort(below)),
  );
  const rows = Object.entries(sorts).map(([name, runs]) => [
    name,
    figure(runs[0].own),
    spread(column(runs, "seconds")),
  ]);
  report.show("Sorting 100,000 numbers", table(["numbers of size below", "own instructions", "seconds"], rows), "sort");
};
