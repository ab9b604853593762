import { readFileSync } from "node:fs";
import t from "tap";
import { currentDoc, DOC } from "../../scripts/write-operations-doc.js";

t.equal(readFileSync(DOC, "utf8"), currentDoc(), "docs/operations.md is current; if not, run `npm run docs`");
