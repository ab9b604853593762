import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { agreesOnSamples, load, named } from "../support/operations.js";
import { sweep, thinned } from "../support/sweep.js";

t.test("one program is right at every N, on both sides of squares and powers of two", async (t) => {
  const image = compileOperations(CATALOGUE, { d: 4 });
  for (const N of sweep([2, 65536], [2, 10, 16900, 16901, 65535, 65536, 65537]))
    agreesOnSamples(t, load(image, N), sweep(100, 300));
});

t.test("odd degrees", async (t) => {
  for (const d of sweep([1], [1, 3, 5]))
    agreesOnSamples(t, load(compileOperations(CATALOGUE, { d }), 40000), sweep(50, 200));
});

t.test("each operation alone, with operands that fill its least base", async (t) => {
  for (const operation of thinned(CATALOGUE, 3)) {
    const image = compileOperations([operation], { d: 3 });
    agreesOnSamples(t, load(image, image.footprint.leastBase ** 2), sweep(50, 200));
  }
});

t.test("the four operations at a large d", async (t) => {
  const image = compileOperations(named("pred", "add", "sub", "mult", "div", "mod", "lt", "eq"), { d: sweep(12, 32) });
  for (const N of [2, 3, 30000]) agreesOnSamples(t, load(image, N), sweep(30, 100));
});
