/** The input tape as people type it. A comma may separate words, as in 1,2,3, or group digits, as in 1,234,567. */
import type { Limits } from "./limits.js";
import { readNumber } from "./operands.js";
import { Problem, quote } from "./problem.js";
import { isNatural } from "./spelling.js";

/** Cuts at spaces, line ends, semicolons and the commas that end a word. Other commas are left to `readTape`. */
export const wordsOf = (text: string): string[] =>
  text
    // A spreadsheet may put every cell in quotes.
    .replace(/(?<![^\s,;])"(\d+)"(,|(?![^\s;]))/g, "$1 ")
    .split(/[ \t\r\n;]+/)
    .map((word) => word.replace(/(?<!,),+$/, ""))
    .filter((word) => word.trim() !== "");

const GROUPED = /^-?[1-9]\d{0,2}(,\d{3})+$/;
const isGrouped = (word: unknown): word is string => typeof word === "string" && GROUPED.test(word);
/** As a spreadsheet writes a number with a decimal comma: 12,00 or 1,5E+10. */
const DECIMAL_COMMA = /^-?\d+,(0\d+|\d+E\+\d+)$/;
const isList = (word: unknown): word is string =>
  typeof word === "string" && word.includes(",") && !isGrouped(word) && !DECIMAL_COMMA.test(word);

const bothReadings = (word: string): string =>
  `write ${quote(word.replaceAll(",", ""))} for one number, or ${quote(word.replaceAll(",", ", "))} for ${word.split(",").length} words`;

/** One word such as 1,2,3 shows that this tape's commas separate. Without one, only two or more in a word can group. */
function separated(words: readonly unknown[]): unknown[] {
  const commasSeparate = words.some(isList);
  const tape: unknown[] = [];
  for (const word of words) {
    if (isGrouped(word) && (commasSeparate ? word.includes(",0") : word.split(",").length === 2)) {
      const parameter = `input[${tape.length}]`;
      const detail = `${parameter} = ${quote(word)} is ambiguous: ${bothReadings(word)}.`;
      throw new Problem("invalid_operand", detail, { parameter });
    }
    if (isList(word) || (commasSeparate && isGrouped(word))) for (const part of word.split(",")) tape.push(part);
    else tape.push(word);
  }
  return tape;
}

/** What to tell someone who typed 100,200,300, which is read as one number. */
export function groupingNote(words: readonly string[]): string | undefined {
  const word = words.some(isList) ? undefined : words.find(isGrouped);
  return word && `The input ${quote(word)} was read as one number. To leave no doubt, ${bothReadings(word)}.`;
}

const MINUS = /^\s*[-\u2212](?=\d)/;

/** What is left of a negative number without its sign. */
function magnitudeOf(typed: unknown): unknown {
  if (typeof typed === "string") return MINUS.test(typed) ? typed.replace(MINUS, "") : undefined;
  return (typeof typed === "number" || typeof typed === "bigint") && typed < 0 ? -typed : undefined;
}

function readWord(typed: unknown, position: number, { operandLength }: Limits, isSigned: boolean): number {
  const parameter = `input[${position}]`;
  // In -2^3+1 the sign is not that of the whole.
  const magnitude = isSigned && !/\d *[-+\u2212]/.test(String(typed)) ? magnitudeOf(typed) : undefined;
  const word = readNumber(parameter, magnitude ?? typed, operandLength);
  if (word <= Number.MAX_SAFE_INTEGER) return Number(magnitude === undefined ? word : -word);
  const detail = `${parameter} is past 2^53 - 1, which no register holds; give it as several smaller words.`;
  throw new Problem("register_bound", detail, { parameter });
}

export function readTape(typed: readonly unknown[], limits: Limits, isSigned = false): number[] {
  // An argument or a string in a list may be one number with spaces in it, as 1 500 is, or else several words.
  const isSeveral = (word: unknown): word is string =>
    typeof word === "string" &&
    /^\s*-?\d+[\s,;][-\d\s,;]*$/.test(word) &&
    !isNatural(word.replace(MINUS, "").slice(0, limits.operandLength));
  const words = typed.flatMap((word) => (isSeveral(word) ? wordsOf(word) : [word]));
  return separated(words).map((word, position) => readWord(word, position, limits, isSigned));
}
