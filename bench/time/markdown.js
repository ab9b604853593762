/** Figures as Markdown, for the terminal and the page alike. */
import { median } from "./rounds.js";

/** Three significant digits, or a dash for what could not be measured. */
export const figure = (value) =>
  Number.isNaN(value) ? "-" : value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export const middle = (rounds) => figure(median(rounds));

/** The median, then the least and the greatest. */
export const spread = (rounds) => `${middle(rounds)} (${figure(Math.min(...rounds))}–${figure(Math.max(...rounds))})`;

export const powerOfTwo = (N) => `2^${Math.log2(N)}`;

const verdict = (target, met) => `${target}: ${met ? "met" : "**missed**"}`;

/** Two cells: the rounds, and how their median stands to the target. */
export const atLeast = (target, rounds) => [spread(rounds), verdict(`≥ ${figure(target)}`, median(rounds) >= target)];
export const atMost = (target, value) => verdict(`≤ ${figure(target)}`, value <= target);

/** Columns are padded, so that it also reads well as plain text. */
export function table(heads, rows) {
  const widths = heads.map((head, at) => Math.max(3, head.length, ...rows.map((row) => row[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  return [heads, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Puts each of `parts` between the page's `<!-- name -->` and `<!-- /name -->`. */
export function fillIn(page, parts) {
  return Object.entries(parts).reduce((filled, [name, text]) => {
    const place = new RegExp(`(?<=<!-- ${name} -->\n).*?(?=<!-- /${name} -->)`, "s");
    if (!place.test(filled)) throw new Error(`The page has lost its markers for "${name}".`);
    return filled.replace(place, () => `${text}\n`);
  }, page);
}
