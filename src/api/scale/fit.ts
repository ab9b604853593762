/**
 * Which growth a count has. Curves `a f(N) + b g(N) + c`, with g slower than f, compete by their relative error.
 * Some have an f that lies between the classes: if one of those wins, or no curve wins clearly, the growth is unclear.
 */

export const GROWTHS = ["1", "log N", "sqrt N", "N", "N log N", "N^2", "N^3", "unclear"] as const;
export type Growth = (typeof GROWTHS)[number];
export type Class = Exclude<Growth, "unclear">;

/** The sum of `coefficient * CLASSES[growth](N)`, the leading term first and the constant last. */
export type Terms = readonly { readonly growth: Class; readonly coefficient: number }[];

type Shape = (N: number) => number;

const { log2, sqrt, abs, max, min } = Math;

/** From the slowest. */
export const CLASSES: Record<Class, Shape> = {
  "1": () => 1,
  "log N": log2,
  "sqrt N": sqrt,
  N: (N) => N,
  "N log N": (N) => N * log2(N),
  "N^2": (N) => N ** 2,
  "N^3": (N) => N ** 3,
};

export const CLASS_NAMES = Object.keys(CLASSES) as Class[];

/** The rounds of halving are a whole number. That shows at sizes that are not powers of two. */
const ROUNDED: Partial<Record<Class, Shape[]>> = {
  "log N": [Math.floor, Math.ceil].map((round) => (N) => round(log2(N))),
  "N log N": [Math.floor, Math.ceil].map((round) => (N) => N * round(log2(N))),
};

/** Each with the fastest class below it. */
const BETWEEN: [Shape, Class][] = [
  [(N) => log2(log2(2 * N)), "1"],
  [(N) => log2(N) ** 2, "log N"],
  [(N) => N ** (1 / 4), "log N"],
  [(N) => N ** (1 / 3), "log N"],
  [(N) => sqrt(N) * log2(N), "sqrt N"],
  [(N) => N ** (3 / 4), "sqrt N"],
  [(N) => N / log2(2 * N), "sqrt N"],
  [(N) => N * log2(log2(2 * N)), "N"],
  [(N) => N * log2(N) ** 2, "N log N"],
  ...[1.25, 1.5, log2(3), 1.75].map((power): [Shape, Class] => [(N) => N ** power, "N log N"]),
  [(N) => N ** 2 / log2(2 * N), "N log N"],
  [(N) => N ** 2 * log2(N), "N^2"],
  ...[2.5, log2(7)].map((power): [Shape, Class] => [(N) => N ** power, "N^2"]),
  [(N) => N ** 3 * log2(N), "N^3"],
  [(N) => N ** 4, "N^3"],
];

export const LEAST_SIZES = 4;
/** The largest size over the smallest. */
export const LEAST_SPAN = 8;
/** No curve is told from another by a smaller relative error than this. */
export const EXACT = 1e-5;
/** A curve that misses by more is no fit. */
const MOST_ERROR = 0.1;
/** A few samples must lie closer, since a few of very noisy counts often lie near some curve. */
const MOST_ERROR_PER_SPARE = 0.025;

/**
 * How many times smaller one error must be than another to count as better. With few samples to spare a curve often
 * fits by chance, so more is asked then. The figures were set on simulated counts of known growth, with noise.
 */
const ADVANTAGE = {
  ofFurtherTerm: (spare: number) => 1.3 * 16 ** (1 / spare),
  ofBetweenClasses: (spare: number) => 1.1 * 2 ** (1 / spare),
  /** For a leading term that is still small beside the next. */
  ofMinorLead: 8,
  /** For a curve that takes much off its leading term, as one of too slow a class must. */
  ofDeduction: 4,
  ofWinner: (spare: number) => 1.1 * 3 ** (1 / spare),
};

interface Sample {
  readonly N: number;
  readonly count: number;
}

interface Curve {
  readonly coefficients: number[];
  /** The typical relative error. */
  readonly error: number;
}

const dot = (x: readonly number[], y: readonly number[]) => x.reduce((sum, value, at) => sum + value * y[at], 0);

/** Least squares on the relative errors, by Gram and Schmidt, for what the `known` terms leave. */
function leastSquares(samples: readonly Sample[], shapes: readonly Shape[], known: Terms = []): Curve {
  const unit = ({ count }: Sample) => max(count, 1);
  const columns = shapes.map((shape) => samples.map((sample) => shape(sample.N) / unit(sample)));
  columns.push(samples.map((sample) => (sample.count - valueAt(known, sample.N)) / unit(sample)));
  // `shares[i][j]` of the i-th column, once that is orthogonal to those before it, is taken out of the j-th.
  const shares = shapes.map((_, i) =>
    columns.map((column, j) => {
      if (j <= i) return 0;
      const share = dot(columns[i], column) / dot(columns[i], columns[i]);
      columns[j] = column.map((value, at) => value - share * columns[i][at]);
      return share;
    }),
  );
  const coefficients = shapes.map(() => 0);
  for (let i = shapes.length - 1; i >= 0; i--)
    coefficients[i] = shares[i][shapes.length] - dot(coefficients, shares[i]);
  const residuals = columns[shapes.length];
  return { coefficients, error: sqrt(dot(residuals, residuals) / (samples.length - shapes.length)) };
}

interface Candidate extends Curve {
  readonly growth: Growth;
  readonly lower: readonly Class[];
  /** The error, with a handicap for each thing that lets a curve fit by chance. */
  readonly score: number;
  /** The samples less the terms. */
  readonly spare: number;
}

/** Counts at rising sizes. */
export interface Series {
  readonly sizes: readonly number[];
  readonly counts: readonly number[];
}

/** The last `share` of the samples, as the smallest sizes say least and are the most irregular. */
function upperPart({ sizes, counts }: Series, share: number, least: number): Sample[] {
  const wideEnough = sizes.findLastIndex((N) => N * LEAST_SPAN <= sizes[sizes.length - 1]);
  const first = max(0, min(wideEnough, sizes.length - max(least, Math.ceil(share * sizes.length))));
  return sizes.map((N, at) => ({ N, count: counts[at] })).slice(first);
}

/** The choices of terms up to the class `below`: the constant, alone or with one other. */
function lowerTerms(below: Class | undefined): Class[][] {
  if (below === undefined) return [[]];
  return CLASS_NAMES.slice(0, CLASS_NAMES.indexOf(below) + 1).map((middle) => [...new Set<Class>([middle, "1"])]);
}

const bestOf = <Scored extends { readonly score: number }>(candidates: readonly Scored[]): Scored =>
  candidates.reduce((best, candidate) => (candidate.score < best.score ? candidate : best));

/** The best curve that `shape` leads, with terms up to the class `below`. */
function candidateFor(series: Series, growth: Growth, shape: Shape, below: Class | undefined): Candidate {
  const samples = upperPart(series, 2 / 3, 6);
  const [{ N: before }, { N: last, count }] = samples.slice(-2);
  const candidates = lowerTerms(below).map((lower) => {
    const shapes = [shape, ...lower.map((name) => CLASSES[name])];
    const curve = leastSquares(samples, shapes);
    let score = max(curve.error, EXACT);
    for (let terms = 2; terms <= shapes.length; terms++) score *= ADVANTAGE.ofFurtherTerm(samples.length - terms);
    if (growth === "unclear") score *= ADVANTAGE.ofBetweenClasses(samples.length - shapes.length);
    const [lead, next] = shapes.map((each, at) => curve.coefficients[at] * (each(last) - each(before)));
    if (lower.length > 1 && lead < abs(next) / 5) score *= ADVANTAGE.ofMinorLead;
    const deducts = (each: Shape, at: number) => curve.coefficients[at] * each(samples[0].N) < -samples[0].count / 2;
    if (shapes.some(deducts)) score *= ADVANTAGE.ofDeduction;
    if (lower.length > 0 && !(lead > EXACT ** 2 * count)) score = Infinity;
    return { ...curve, growth, lower, score, spare: samples.length - shapes.length };
  });
  return bestOf(candidates);
}

function candidateOf(series: Series, name: Class): Candidate {
  const below = CLASS_NAMES[CLASS_NAMES.indexOf(name) - 1];
  return bestOf([CLASSES[name], ...(ROUNDED[name] ?? [])].map((shape) => candidateFor(series, name, shape, below)));
}

export interface Fitted {
  readonly terms: Terms;
  readonly error: number;
}

function fittedOf({ growth, lower, coefficients, error, score }: Candidate): Fitted | undefined {
  if (growth === "unclear" || score === Infinity || !(error <= MOST_ERROR)) return undefined;
  return { terms: [growth, ...lower].map((growth, at) => ({ growth, coefficient: coefficients[at] })), error };
}

export const areEnough = (sizes: readonly number[]): boolean =>
  sizes.length >= LEAST_SIZES && sizes[0] * LEAST_SPAN <= sizes[sizes.length - 1];

/** Undefined if the growth is unclear. */
export function fit(series: Series): Fitted | undefined {
  if (!areEnough(series.sizes)) return undefined;
  const upper = upperPart(series, 1 / 2, LEAST_SIZES).map(({ count }) => count);
  if (new Set(upper).size === 1) return { terms: [{ growth: "1", coefficient: upper[0] }], error: 0 };
  const [winner, ...others] = [
    ...CLASS_NAMES.map((name) => candidateOf(series, name)),
    ...BETWEEN.map(([shape, below]) => candidateFor(series, "unclear", shape, below)),
  ].sort((a, b) => a.score - b.score || 0);
  const rival = others.find(({ growth }) => growth !== "unclear")!;
  if (winner.error > MOST_ERROR_PER_SPARE * winner.spare) return undefined;
  if (rival.score < winner.score * ADVANTAGE.ofWinner(winner.spare)) return undefined;
  // Beside a large constant, a slow growth can hide within the error. Counts that keep rising are not called constant.
  const rises = upper.filter((count, at) => at > 0 && count > max(...upper.slice(0, at))).length;
  return winner.growth === "1" && rises > upper.length / 2 ? undefined : fittedOf(winner);
}

export const growthOf = (fitted: Pick<Fitted, "terms"> | null | undefined): Growth =>
  fitted?.terms[0].growth ?? "unclear";

/** The best curve of a class that is known or expected by other means, if one comes near the counts. */
export const fitAs = (series: Series, growth: Class): Fitted | undefined => fittedOf(candidateOf(series, growth));

/** The curve with a leading term that is known by other means. */
export function fitBelow(series: Series, leading: Terms[number]): Terms {
  const choices = lowerTerms(CLASS_NAMES[CLASS_NAMES.indexOf(leading.growth) - 1]);
  const samples = upperPart(series, 2 / 3, 6);
  const curves = choices.map((lower) => {
    const { coefficients, error } = leastSquares(
      samples,
      lower.map((name) => CLASSES[name]),
      [leading],
    );
    const terms = lower.map((growth, at) => ({ growth, coefficient: coefficients[at] }));
    return { terms, score: max(error, EXACT) * ADVANTAGE.ofFurtherTerm(samples.length) ** lower.length };
  });
  return [leading, ...bestOf(curves).terms];
}

export const valueAt = (terms: Terms, N: number): number =>
  terms.reduce((sum, { growth, coefficient }) => sum + coefficient * CLASSES[growth](N), 0);
