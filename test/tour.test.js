import { readFileSync } from "node:fs";
import t from "tap";
import "tsx";
import { cstpp } from "./support/command.js";

const { currentTour, stepsOf, TOUR } = await import("../scripts/write-tour.ts");
const page = readFileSync(TOUR, "utf8");

t.equal(page, currentTour(), "docs/tour.md is current; if not, run `npm run docs`");

t.test("each cell that the prose names is one that a query reads", async (t) => {
  const cells = ["shortest", "paper"].flatMap(stepsOf).flatMap(({ table }) => table ?? []);
  const read = cells.map(({ name, index, value }) => `\`${name}[${index}] = ${value}\``);
  const named = page.match(/`\w+\[\d+\] = \d+`/g);
  t.strictSame(
    named.filter((cell) => !read.includes(cell)),
    [],
  );
});

t.test("the command prints what the page shows", async (t) => {
  const [, line, shown] = /^\$ cstpp (.*?)\n(.*?)```/ms.exec(page);
  const { stdout, stderr } = await cstpp(line.split(" "));
  t.equal(stdout + stderr, shown);
});
