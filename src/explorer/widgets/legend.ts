/** What the settings of a form mean, under the form. */
import { h } from "../dom.js";

export type Meanings = Readonly<Record<string, string>>;

export const MEANINGS = {
  N: "is the size of the problem. Tables have O(N) cells, and a register holds numbers of size O(N).",
  d: "is how many digits in base N an operand has, so operands are below N^d.",
  Form: "is procedure, which may branch, or expression, which has only sums and look-ups.",
  Method: "is shortest, or paper for the mini-table product and long division as the paper prints them.",
  Root: "r above 1 builds the tables for N^(1/r) only, on a machine that may also divide.",
} satisfies Meanings;

export function legend(meanings: Meanings, open = true): HTMLElement {
  const items = Object.entries(meanings).map(([name, meaning]) => h("li", {}, h("strong", {}, name), ` ${meaning}`));
  return h("details", { className: "legend", open }, h("summary", {}, "What the settings mean"), h("ul", {}, ...items));
}
