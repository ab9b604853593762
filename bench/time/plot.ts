/** Line plots over N as SVG. They have their own light or dark ground, so they are legible on either kind of page. */
import { median, type Rounds } from "./rounds.js";

/** The values of N that the plots cover. */
export const SIZES = [10, 12, 14, 16, 18, 20, 22].map((bits) => 2 ** bits);

export interface Line {
  readonly name: string;
  /** From 0 to 2. */
  readonly colour: number;
  readonly dashed?: boolean;
  /** The rounds at each N. */
  readonly values: readonly Rounds[];
}

const [WIDTH, HEIGHT] = [760, 380];
const AREA = { left: 70, right: 560, top: 56, bottom: 320 };
const LABEL_HEIGHT = 17;

/** From Okabe and Ito's palette. Each line is also named at its end, so nothing depends on colour alone. */
const STYLE = `
svg { --ground: #fff; --ink: #1f2328; --grid: #d8dee4; --c0: #0072b2; --c1: #d55e00; --c2: #009e73; }
@media (prefers-color-scheme: dark) {
  svg { --ground: #0d1117; --ink: #e6edf3; --grid: #30363d; --c0: #56b4e9; --c1: #e69f00; --c2: #009e73; }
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

/** Both axes are logarithmic. */
export function plot(title: string, Ns: readonly number[], lines: readonly Line[]): string {
  const all = lines.flatMap(({ values }) => values.flat());
  const ticks = logTicks(Math.min(...all), Math.max(...all));
  const x = (N: number) => place(Math.log(N), [Ns[0], Ns.at(-1)!].map(Math.log), [AREA.left, AREA.right]);
  const y = (value: number) => place(Math.log(value), [ticks[0], ticks.at(-1)!].map(Math.log), [AREA.bottom, AREA.top]);
  const text = (left: number, base: number, content: string, more = "") =>
    `<text x="${left}" y="${base}" ${more}>${content}</text>`;

  const parts = [
    `<title>${title}</title><style>${STYLE}</style><rect width="100%" height="100%" rx="6"/>`,
    text(16, 30, title, 'class="title"'),
    text((AREA.left + AREA.right) / 2, HEIGHT - 12, "N", 'text-anchor="middle"'),
    ...Ns.map((N) => {
      const power = `2<tspan dy="-6" font-size="11">${Math.log2(N)}</tspan>`;
      return text(x(N), AREA.bottom + 26, power, 'text-anchor="middle"');
    }),
    ...ticks.flatMap((tick) => [
      `<path class="grid" d="M${AREA.left} ${y(tick)}H${AREA.right}"/>`,
      text(AREA.left - 10, y(tick) + 5, tick.toLocaleString("en-US"), 'text-anchor="end"'),
    ]),
  ];
  const endOf = ({ values }: Line) => y(median(values.at(-1)!));
  let labelAt = -Infinity;
  for (const line of lines.toSorted((a, b) => endOf(a) - endOf(b))) {
    const points = line.values.map((rounds, at) => [x(Ns[at]), y(median(rounds))]);
    const spreads = line.values.map(
      (rounds, at) => `M${x(Ns[at])} ${y(Math.min(...rounds))}V${y(Math.max(...rounds))}`,
    );
    labelAt = Math.max(endOf(line), labelAt + LABEL_HEIGHT);
    parts.push(
      `<g style="color: var(--c${line.colour})">`,
      `<path d="M${points.join("L")}"${line.dashed ? ' stroke-dasharray="6 5"' : ""}/><path d="${spreads.join("")}"/>`,
      ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3"/>`),
      `${text(AREA.right + 12, labelAt + 5, line.name)}</g>`,
    );
  }
  const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size}>\n${parts.join("\n")}\n</svg>\n`;
}
