/** Figures as Markdown, for the terminal and the page alike. */
import { median, type Rounds } from "./rounds.js";

/** Three significant digits, or a dash for what could not be measured. */
export const figure = (value: number): string =>
  Number.isNaN(value) ? "-" : value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export const middle = (rounds: Rounds): string => figure(median(rounds));

/** The median, then the least and the greatest. */
export const spread = (rounds: Rounds): string =>
  `${middle(rounds)} (${figure(Math.min(...rounds))}–${figure(Math.max(...rounds))})`;

export const powerOfTwo = (N: number): string => `2^${Math.log2(N)}`;
export const code = (text: string): string => `\`${text}\``;

/** Columns are padded, so that it also reads well as plain text. */
export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = heads.map((head, at) => Math.max(3, head.length, ...rows.map((row) => row[at].length)));
  const line = (cells: readonly string[]) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  return [heads, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Puts each of `parts` between the page's `<!-- name -->` and `<!-- /name -->`. */
export function fillIn(page: string, parts: Record<string, string>): string {
  return Object.entries(parts).reduce((filled, [name, text]) => {
    const place = new RegExp(`(?<=<!-- ${name} -->\n).*?(?=<!-- /${name} -->)`, "s");
    if (!place.test(filled)) throw new Error(`The page has lost its markers for "${name}".`);
    return filled.replace(place, () => `${text}\n`);
  }, page);
}
