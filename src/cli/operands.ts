import { type Given, repeated } from "../api/operands.js";
import { Problem, quote } from "../api/problem.js";

/** Words such as `x=3` name their operand. The others take, in order, the names that are left. */
export function readOperandWords(words: readonly string[], names: readonly string[]): Given {
  const given = new Map<string, string>();
  for (const word of words.filter((word) => word.includes("="))) {
    const name = word.slice(0, word.indexOf("=")).trim();
    if (given.has(name)) throw repeated(name, "invalid_operand");
    given.set(name, word.slice(word.indexOf("=") + 1));
  }
  const free = names.filter((name) => !given.has(name) && !given.has(name.toUpperCase()));
  for (const word of words.filter((word) => !word.includes("="))) {
    const name = free.shift();
    const expected = names.length === 0 ? "there are none" : `give only ${names.join(" and ")}`;
    if (name === undefined)
      throw new Problem("invalid_operand", `${quote(word)} is one operand too many; ${expected}.`);
    given.set(name, word);
  }
  return Object.fromEntries(given);
}
