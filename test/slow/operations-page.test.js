import { readFileSync } from "node:fs";
import t from "tap";
import "tsx";
import { CATALOGUE } from "#src/operations/catalogue.js";

const { currentDoc, DOC } = await import("../../scripts/write-operations-doc.ts");

t.equal(readFileSync(DOC, "utf8"), currentDoc(), "docs/operations.md is current; if not, run `npm run docs`");

const ideas = /## How each one works(.*?)\n## /s
  .exec(readFileSync(DOC, "utf8"))[1]
  .match(/^\|.*?\|/gm)
  .join();
t.strictSame(
  CATALOGUE.map(({ name }) => name).filter((name) => !ideas.includes(`\`${name}\``)),
  [],
  "every operation has its idea",
);
