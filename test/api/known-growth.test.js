import { scale } from "cstpp";
import t from "tap";
import { FUNCTIONS, SCRIPTS } from "../support/known-growth.js";
import { sweep } from "../support/sweep.js";

const FEW_SIZES = { "N^3": [4, 8, 16, 32], "N^2": [64, 128, 256, 512] };

/** The sample takes four sizes, and the whole sweep doubles N within a budget. */
const optionsFor = (expected, name) => {
  const sizes = FEW_SIZES[expected] ?? (name.startsWith("N^2") ? FEW_SIZES["N^2"] : [64, 256, 1024, 4096]);
  return sweep({ sizes }, { maxInstructions: expected === "N^3" ? 4e8 : 1e8 });
};

t.test("scripts", async (t) => {
  for (const [expected, name, source, generate] of SCRIPTS) {
    const { growth } = scale(source, { generate, ...optionsFor(expected, name) });
    t.equal(growth.own, expected, name);
    for (const table of ["setup", "space"]) t.match(growth[table], /^(1|N|unclear)$/, `and its ${table}`);
  }
});

t.test("JavaScript functions", async (t) => {
  for (const [expected, name, source, generate] of FUNCTIONS) {
    const { growth } = scale(source, { call: "f", generate, ...optionsFor(expected, name) });
    t.strictSame([growth.own, growth.setup], [expected, generate.startsWith("matrix") ? "N^2" : "N"], name);
  }
});
