import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { Machine } from "#src/machine/machine.js";
import { suits } from "#src/machine/engine/ahead.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { prebuiltFor } from "#src/server/startup/prebuilt.js";
import { readSettings } from "#src/host/environment.js";
import { sweep, thinned } from "../support/sweep.js";

t.test("a prebuilt image is what the compiler gives now", async (t) => {
  for (const options of thinned([{ root: 1 }, { root: 2 }, { root: 3 }, { method: "paper" }])) {
    const { image } = await prebuiltFor(readSettings({ RAM_ROOT: `${options.root ?? 1}`, RAM_METHOD: options.method }));
    t.ok(isDeepStrictEqual(image, compileOperations(CATALOGUE, { d: 4, ...options })), JSON.stringify(options));
  }
});

t.test("its translation builds the same tables in the same counts, for either type of cell", async (t) => {
  for (const [root, N] of [
    [1, 2],
    ...sweep(
      [],
      [
        [1, 70001],
        [2, 1e9],
        [2, 1e6],
        [3, 1e12],
      ],
    ),
  ]) {
    const { image, translations } = await prebuiltFor(readSettings({ RAM_ROOT: `${root}` }));
    const [ahead, plain] = [translations, []].map((given) => new Machine(image, N, given).preprocessAll());
    t.equal(translations.filter((translation) => suits(translation, ahead.ram)).length, 1, `root ${root}, N = ${N}`);
    t.same(ahead.report(), plain.report());
    t.ok(isDeepStrictEqual(ahead.ram.cells, plain.ram.cells));
  }
});

t.test("none is given for other settings", async (t) => {
  for (const environment of [
    { RAM_D: "3" },
    { RAM_D: "5" },
    { RAM_FORM: "expression" },
    { RAM_ROOT: "4" },
    { RAM_ROOT: "2", RAM_METHOD: "paper" },
    { RAM_OPS: "add,mult" },
  ]) {
    t.equal(await prebuiltFor(readSettings(environment)), undefined);
  }
});
