/** Rewrites the generated tables of docs/operations.md. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import type { Operation } from "#src/operations/operation.js";

export const DOC = new URL("../docs/operations.md", import.meta.url);
const MARK = "<!-- Generated from here on by `npm run docs`. -->";
const DEGREES = [1, 2, 4, 8];

const table = (header: string[], rows: (string | number)[][]) =>
  [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
const number = (value: number) => value.toLocaleString("en-US");
/** An asterisk in a formula is not emphasis. */
const plain = (text: string) => text.replace(/[*|]/g, "\\$&");

/** Tables that differ only in width are listed as one. */
const familyOf = (name: string) => name.replace(/_\d+x\d+$/, "").replace(/^(N\^\d+) in base .*/, "N^d");

function generate() {
  const images = DEGREES.map((d) => compileOperations(CATALOGUE, { d }));
  const { preprocessing } = images[DEGREES.indexOf(4)];
  const expressions = compileOperations(CATALOGUE, { d: 4, form: "expression" });
  const tablesOf = (name: string) => {
    const families = preprocessing.slice(1).flatMap((each) => (each.usedBy.includes(name) ? familyOf(each.name) : []));
    return [...new Set(families)].map((family) => `\`${family}\``).join(" ");
  };
  const call = ({ name, operands, overflows }: Operation) =>
    `\`${name}(${operands.join(", ")})\`${overflows ? " †" : ""}`;
  return [
    "## Definitions",
    table(
      ["operation", "result", "undefined when"],
      CATALOGUE.map((each) => [call(each), plain(each.summary), plain(each.undefinedWhen ?? "")]),
    ),
    "## Bounds",
    table(
      ["operation", ...DEGREES.map((d) => `d = ${d}`), "d = 4, as an expression"],
      CATALOGUE.map(({ name }, at) => [
        `\`${name}\``,
        ...[...images, expressions].map(({ procedures }) => number(procedures[at].bound!)),
      ]),
    ),
    "With all operations loaded:",
    table(
      ["", ...DEGREES.map((d) => `d = ${d}`)],
      [
        ["least base", ...images.map(({ footprint }) => footprint.leastBase)],
        ["register bound", ...images.map(({ registers }) => `${registers.perN} N + ${number(registers.fixed)}`)],
      ],
    ),
    "## Tables used, at d = 4",
    table(
      ["operation", "tables, in the order they are built"],
      CATALOGUE.map(({ name }) => [`\`${name}\``, tablesOf(name)]),
    ),
  ].join("\n\n");
}

export const currentDoc = () => `${readFileSync(DOC, "utf8").split(MARK)[0]}${MARK}\n\n${generate()}\n`;

if (import.meta.url === pathToFileURL(process.argv[1]).href) writeFileSync(DOC, currentDoc());
