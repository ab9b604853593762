/** Counts as labelled bars. */
import { h } from "../dom.js";
import { grouped } from "../numbers.js";
import type { Share } from "../worker/ask.js";

export function bar(part: number, whole: number): HTMLElement {
  const fill = h("span");
  fill.style.width = `${(100 * part) / whole}%`;
  return h("span", "bar", fill);
}

/** A share that has parts opens to show them. */
export function bars(shares: readonly Share[], longest = Math.max(...shares.map(({ count }) => count))): HTMLElement {
  const rows = shares.map(({ name, count, parts }) => {
    const cells = [h("span", "name", name), bar(count, longest), h("span", "count", grouped(count))];
    if (parts.length === 0) return h("li", {}, h("div", "share", ...cells));
    return h("li", {}, h("details", {}, h("summary", "share", ...cells), bars(parts, longest)));
  });
  return h("ul", "bars", ...rows);
}

export const opcodeBars = (counts: Readonly<Record<string, number>>): HTMLElement =>
  h(
    "div",
    "opcodes",
    bars(
      Object.entries(counts)
        .map(([name, count]) => ({ name, count, parts: [] }))
        .sort((a, b) => b.count - a.count),
    ),
  );
