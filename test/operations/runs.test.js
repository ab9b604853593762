import t from "tap";
import { constantSize } from "#src/compiler/index.js";
import { link } from "#src/compiler/link.js";
import { putCount, tableOfRuns } from "#src/operations/tables/runs.js";
import { load } from "../support/operations.js";

t.test("a run of any length fills its own cells and leaves the rest zero", async (t) => {
  const CELLS = 70;
  for (let length = 1; length <= 35; length++) {
    const table = tableOfRuns({
      name: "RUN",
      summary: "A count from cell 3 on.",
      size: constantSize(CELLS),
      fill: (code, self) => putCount(code, self.address(code, 3), length),
    });
    const build = (code) => code.output(table.get(code, 0));
    const { ram, image } = load(link([{ name: "read", summary: "", operands: [], build }], { d: 1, root: 1 }), 2);
    const wanted = Array.from({ length: CELLS }, (_, at) => (at >= 3 && at < 3 + length ? at - 3 : 0));
    t.strictSame([...ram.cells.slice(image.firstTableCell, image.firstTableCell + CELLS)], wanted, `${length} cells`);
  }
});
