import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { prebuiltFor } from "#src/service/prebuilt.js";
import { readSettings } from "#src/service/settings.js";

t.test("a prebuilt image is what the compiler gives now", async (t) => {
  for (const root of [1, 2, 3]) {
    const prebuilt = await prebuiltFor(readSettings({ RAM_ROOT: `${root}` }));
    t.ok(isDeepStrictEqual(prebuilt, compileOperations(CATALOGUE, { d: 4, root })), `root ${root}`);
  }
});

t.test("none is given for settings that may need less memory", async (t) => {
  for (const environment of [{ RAM_D: "3" }, { RAM_ROOT: "4" }, { RAM_OPS: "add,mult" }]) {
    t.equal(await prebuiltFor(readSettings(environment)), undefined);
  }
});
