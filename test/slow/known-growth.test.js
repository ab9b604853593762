import { scale } from "cstpp";
import t from "tap";
import { FUNCTIONS, SCRIPTS } from "../support/known-growth.js";
import { sweep } from "../support/sweep.js";

const SMALL = [64, 128, 256, 512];
/** By growth or by name. The cost of a quicksort varies too much with its input for four sizes to tell. */
const SIZES = {
  "N^3": [4, 8, 16, 32],
  "N^2": SMALL,
  "N^2 log N": SMALL,
  "a quicksort": [...SMALL, 1024, 2048, 4096, 8192],
};

/** The sample takes a few sizes, and the whole sweep doubles N within a budget. */
const optionsFor = (expected, name) =>
  sweep(
    { sizes: SIZES[name] ?? SIZES[expected] ?? [64, 256, 1024, 4096] },
    { maxInstructions: expected === "N^3" ? 4e8 : 1e8 },
  );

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
