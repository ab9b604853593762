import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { prebuiltFor } from "#src/service/prebuilt.js";
import { readSettings } from "#src/service/settings.js";

t.test("the prebuilt image is what the compiler gives now", async (t) => {
  t.ok(isDeepStrictEqual(await prebuiltFor(readSettings({})), compileOperations(CATALOGUE, { d: 4 })));
});

t.test("it is no guide to settings that may need less memory", async (t) => {
  for (const environment of [{ RAM_D: "3" }, { RAM_ROOT: "2" }, { RAM_OPS: "add,mult" }]) {
    t.equal(await prebuiltFor(readSettings(environment)), undefined);
  }
});
