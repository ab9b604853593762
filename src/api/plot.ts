/** Line plots over N as SVG. They have their own light or dark ground, so they are legible on either kind of page. */
import { grouped } from "./problem.js";

export interface Line {
  /** Without one it is a reference curve, which has no dots. */
  readonly name?: string;
  /** From 0 to 3. */
  readonly colour: number;
  readonly dashed?: boolean;
  readonly onlyDots?: boolean;
  /** The positive figures at each N. The line goes through their median, and skips an N that has none. */
  readonly values: readonly (readonly number[])[];
}

const [WIDTH, HEIGHT] = [760, 380];
const AREA = { left: 70, right: 540, top: 56, bottom: 320 };
const [LABEL_WIDTH, LABEL_HEIGHT] = [44, 17];
const MOST_TICKS = 12;

/** From Okabe and Ito's palette. Each line is also named at its end, so nothing depends on colour alone. */
const STYLE = `
svg { --ground: #fff; --ink: #1f2328; --grid: #d8dee4; --c0: #0072b2; --c1: #d55e00; --c2: #009e73; --c3: #cc79a7; }
@media (prefers-color-scheme: dark) {
  svg { --ground: #0d1117; --ink: #e6edf3; --grid: #30363d; --c0: #56b4e9; --c1: #e69f00; }
}
rect { fill: var(--ground); }
text { fill: var(--ink); font: 14px system-ui, sans-serif; }
.title { font-size: 16px; font-weight: 600; }
.grid { stroke: var(--grid); }
g path { fill: none; stroke: currentColor; stroke-width: 2; }
circle { fill: currentColor; }`;

const place = (value: number, [low, high]: number[], [from, to]: number[]) =>
  +(from + ((value - low) / (high - low)) * (to - from)).toFixed(1);

/** The numbers 1, 2 and 5 times a power of ten, from the last at or below `least` to the first above `most`. */
export function logTicks(least: number, most: number): number[] {
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(least)); !ticks.some((tick) => tick > most); power++) {
    ticks.push(...[1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  }
  return ticks.slice(
    ticks.findLastIndex((tick) => tick <= least),
    ticks.findIndex((tick) => tick > most) + 1,
  );
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

const escaped = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const power = (base: string, exponent: number): string => `${base}<tspan dy="-6" font-size="11">${exponent}</tspan>`;
const sizeLabel = (N: number): string =>
  2 ** Math.round(Math.log2(N)) === N ? power("2", Math.round(Math.log2(N))) : grouped(N);

function tickLabel(tick: number): string {
  const [digit, exponent] = tick.toExponential().split("e");
  return tick < 1e5 ? tick.toLocaleString("en-US") : power(digit === "1" ? "10" : `${digit}·10`, Number(exponent));
}

/** Both axes are logarithmic. */
export function plot(title: string, Ns: readonly number[], lines: readonly Line[]): string {
  const all = lines.flatMap(({ values }) => values.flat());
  const ticks = logTicks(Math.min(...all), Math.max(...all));
  const ends = Ns.length > 1 ? [Ns[0], Ns.at(-1)!] : [Ns[0] / 2, Ns[0] * 2];
  const x = (N: number) => place(Math.log(N), ends.map(Math.log), [AREA.left, AREA.right]);
  const y = (value: number) => place(Math.log(value), [ticks[0], ticks.at(-1)!].map(Math.log), [AREA.bottom, AREA.top]);
  const text = (left: number, base: number, content: string, more = "") =>
    `<text x="${left}" y="${base}" ${more}>${content}</text>`;
  const labelled = Ns.reduce<number[]>(
    (kept, N) => (x(N) - x(kept.at(-1)!) < LABEL_WIDTH ? kept : [...kept, N]),
    [Ns[0]],
  );

  const parts = [
    `<title>${escaped(title)}</title><style>${STYLE}</style><rect width="100%" height="100%" rx="6"/>`,
    text(16, 30, escaped(title), 'class="title"'),
    text((AREA.left + AREA.right) / 2, HEIGHT - 12, "N", 'text-anchor="middle"'),
    ...labelled.map((N) => text(x(N), AREA.bottom + 26, sizeLabel(N), 'text-anchor="middle"')),
    ...ticks
      .filter((tick) => ticks.length <= MOST_TICKS || tick.toExponential().startsWith("1"))
      .flatMap((tick) => [
        `<path class="grid" d="M${AREA.left} ${y(tick)}H${AREA.right}"/>`,
        text(AREA.left - 10, y(tick) + 5, tickLabel(tick), 'text-anchor="end"'),
      ]),
  ];
  const endOf = ({ values }: Line) => y(median(values.findLast(({ length }) => length > 0)!));
  let labelAt = -Infinity;
  for (const line of lines.filter(({ values }) => values.flat().length > 0).sort((a, b) => endOf(a) - endOf(b))) {
    const known = Ns.map((N, at) => ({ left: x(N), figures: line.values[at] })).filter(
      ({ figures }) => figures.length > 0,
    );
    const points = known.map(({ left, figures }) => [left, y(median(figures))]);
    const spreads = known.map(({ left, figures }) => `M${left} ${y(Math.min(...figures))}V${y(Math.max(...figures))}`);
    parts.push(`<g style="color: var(--c${line.colour})">`);
    if (!line.onlyDots) parts.push(`<path d="M${points.join("L")}"${line.dashed ? ' stroke-dasharray="6 5"' : ""}/>`);
    if (line.name !== undefined) {
      labelAt = Math.max(endOf(line), labelAt + LABEL_HEIGHT);
      parts.push(
        `<path d="${spreads.join("")}"/>`,
        ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3"/>`),
        text(AREA.right + 12, labelAt + 5, escaped(line.name)),
      );
    }
    parts.push("</g>");
  }
  const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size}>\n${parts.join("\n")}\n</svg>\n`;
}
