/** Rewrites the generated tables of docs/operations.md. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Image, procedureOf } from "#src/machine/image.js";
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

const COLUMNS = [...DEGREES.map((d) => ({ d })), { d: 4, form: "expression" } as const];

function generate() {
  const columns = COLUMNS.map((options) => compileOperations(CATALOGUE, options));
  const images = columns.slice(0, DEGREES.length);
  // The methods differ for the operations that multiply or divide in base N.
  const users = images.flatMap(({ preprocessing }) => preprocessing.find(({ name }) => name === "TRIANGLES")!.usedBy);
  const differing = CATALOGUE.filter(({ name }) => users.includes(name));
  const paper = COLUMNS.map((options) => compileOperations(differing, { ...options, method: "paper" }));
  const heads = [...DEGREES.map((d) => `d = ${d}`), "d = 4, as an expression"];
  const boundOf = (name: string, image: Image) => number(procedureOf(image, name).bound!);
  const call = ({ name, operands, overflows }: Operation) =>
    `\`${name}(${operands.join(", ")})\`${overflows ? " †" : ""}`;
  return [
    table(
      ["operation", "result", "undefined when"],
      CATALOGUE.map((each) => [call(each), plain(each.summary), plain(each.undefinedWhen ?? "")]),
    ),
    "## Bounds",
    "A bound is the longest path through the procedure, so it holds for every N and every operand. In expression form\n" +
      "every query takes exactly that many instructions. Where the methods differ, the figure in brackets is for `paper`.",
    table(
      ["operation", ...heads],
      CATALOGUE.map((operation) => {
        const { name } = operation;
        const beside = (at: number) => (differing.includes(operation) ? ` (${boundOf(name, paper[at])})` : "");
        return [`\`${name}\``, ...columns.map((image, at) => boundOf(name, image) + beside(at))];
      }),
    ),
    "With all operations loaded, B is never below the *least base*, and no value or address reaches the register bound:",
    table(
      ["", ...DEGREES.map((d) => `d = ${d}`)],
      [
        ["least base", ...images.map(({ footprint }) => footprint.leastBase)],
        ["register bound", ...images.map(({ registers }) => `${registers.perN} N + ${number(registers.fixed)}`)],
      ],
    ),
  ].join("\n\n");
}

export const currentDoc = () => `${readFileSync(DOC, "utf8").split(MARK)[0]}${MARK}\n\n${generate()}\n`;

if (import.meta.url === pathToFileURL(process.argv[1]).href) writeFileSync(DOC, currentDoc());
