/** The long sweep behind test/operations/certified-preprocessing.test.js: every table, in every kind of machine. */
import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { keepsToItsBounds, upTo } from "../support/operations.js";

for (const [options, everyNUpTo] of [
  [{ d: 1 }, 300],
  [{ d: 4 }, 5],
  [{ d: 2, form: "expression", method: "paper" }, 5],
  [{ d: 1, root: 2 }, 20],
]) {
  t.test(JSON.stringify(options), async (t) => {
    const image = compileOperations(CATALOGUE, options);
    const { leastBase } = image.footprint;
    const bases = [leastBase, leastBase + 2, leastBase + 4, 2 ** Math.ceil(Math.log2(leastBase))];
    const changes = bases.flatMap((base) => [-1, 0, 1].map((step) => base ** (2 * image.root) + step));
    keepsToItsBounds(t, image, [
      ...upTo(everyNUpTo + 1)
        .slice(2)
        .map(Number),
      ...changes,
    ]);
  });
}
