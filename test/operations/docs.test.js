import { readFileSync } from "node:fs";
import t from "tap";
import "tsx";

const { currentDoc, DOC } = await import("../../scripts/write-operations-doc.ts");

t.equal(readFileSync(DOC, "utf8"), currentDoc(), "docs/operations.md is current; if not, run `npm run docs`");
