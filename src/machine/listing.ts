/** Programs as text: one instruction a line, with comments that name the table or the step. */
import {
  type Image,
  nameOfN,
  procedureOf,
  type ProcedureRef,
  type RegisterBound,
  type Section,
  stepAt,
} from "./image.js";
import { endOf, type Instruction, instructionAt } from "./instructions.js";

export const printInstruction = (instruction: Instruction): string => instruction.join(" ");

/** Names can come from a user's source, and a line break in one must not start an instruction. */
const comment = (text: string): string => `; ${text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ")}`.trimEnd();

function describeStep(section: Section, index: number): string {
  const { path, line } = stepAt(section, index);
  return [...(line === undefined ? [] : [`line ${line}`]), ...path].join(" > ");
}

function printSection(lines: string[], section: Section, title: string): void {
  lines.push("", comment(`==== ${section.origin}: ${title}`));
  let step = 0;
  let heading = "";
  for (let index = section.origin; index < endOf(section); index++) {
    const offset = index - section.origin;
    if (offset === 0 || section.stepOf[offset] !== step) {
      step = section.stepOf[offset];
      const described = describeStep(section, index);
      if (described !== heading) lines.push(comment(`${index}: ${described || section.name}`));
      heading = described;
    }
    lines.push(printInstruction(instructionAt(section, index)));
  }
}

const titled = (name: string, summary: string): string => (summary ? `${name}: ${summary}` : name);

const EXACT_BOUND = "Its checks rely on the RAM to stop a run that reaches this bound.";

/** The bound that a printed listing states among its opening comments. `isExact` if a larger one would not do. */
export function readStatedBound(text: string): (RegisterBound & { power: number; isExact: boolean }) | undefined {
  const opening = text.slice(0, text.search(/^[ \t]*[^\s;]|$(?![^])/m));
  const stated = /^; Every value and address stays below ([1-9]\d{0,9}) N(?:\^(\d\d?))? \+ (\d{1,12})\.\s*$/m.exec(
    opening,
  );
  if (!stated) return undefined;
  const [, perN, power = 1, fixed] = stated;
  return { perN: Number(perN), fixed: Number(fixed), power: Number(power), isExact: opening.includes(EXACT_BOUND) };
}

/** The whole program of one procedure. `assemble` reads it back to the same instructions. */
export function printListing(image: Image, reference: ProcedureRef): string {
  const procedure = procedureOf(image, reference);
  const { name, operands, summary, bound } = procedure;
  const { perN, fixed } = image.registers;
  const lines = [
    comment(`${name}(${operands.join(", ")}) at d = ${image.d}, on RAM(${image.primitives.join(", ")})`),
    comment(`Every value and address stays below ${perN} ${nameOfN(image.power)} + ${fixed}.`),
    ...(image.needsExactBound ? [comment(EXACT_BOUND)] : []),
    comment(`The entry is instruction ${image.entry}.`),
  ];
  if (bound !== undefined) lines.push(comment(`A query takes at most ${bound} instructions.`));
  for (const [register, role] of image.registerNames) lines.push(comment(`R[${register}]: ${role}`));
  for (const table of image.preprocessing) printSection(lines, table, `table ${titled(table.name, table.summary)}`);
  printSection(lines, procedure, `entry of ${titled(name, summary)}`);
  return `${lines.join("\n")}\n`;
}
