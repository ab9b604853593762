/**
 * Multiplication in base N by triangular numbers. With T(v) = v (v - 1) / 2,
 *
 *     x * y = T(x) + T(y + 1) - T(x - y),
 *
 * so a pair of digits costs the two digits of one entry, and the terms of a single digit are shared by all its pairs.
 * The RAM cannot subtract, so the table holds (N - 1) h - T(x - y), where h = ceil(N / 2). Every entry then has a
 * high digit below N / 2. A constant in each column takes the (N - 1) h off again.
 */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { REFERENCE } from "../tables/base.js";
import { Columns } from "./columns.js";
import { columnTableN, type Digits, RADIX_N } from "./radix.js";
import { changeIf, DigitsVariable } from "./vector.js";

const [LOW, HIGH] = [0, 1];
/** What the two digits of an entry weigh in a column. */
const WEIGHTS = [1, 1 / 2];

/** T(N) is (N / 2 - 1) N + N / 2 for an even N, and (N - 1) / 2 * N for an odd one. So h is its high digit plus 1. */
const largestTriangle = (code: Builder): Word[] => TRIANGLES.row(code, code.getN(), 2);

const TRIANGLES: Table = new Table({
  name: "TRIANGLES",
  summary:
    "The two base-N digits of T(v) = v (v - 1) / 2 at v <= N, and of (N - 1) ceil(N / 2) - T(v - 2N) at N < v <= 3N. " +
    "The offset is 2N + 1 - v at 1 <= v <= N, and 0 elsewhere.",
  size: scaled(REFERENCE, 3, 1),
  planes: ["TRIANGLE_LOW", "TRIANGLE_HIGH", "TRIANGLE_OFFSET"],
  registers: ["address of T(1)"],
  fill(code, self) {
    const pairs = code.add(code.getN(), 1);
    const cursor = new Cursor(code, self, 1);
    const entry = new DigitsVariable(code, 2);
    const round = code.variable(0);
    const increase = (amount: Word): void => {
      const [low, carry] = RADIX_N.addition.split(code, code.add(entry.value[LOW], amount));
      entry.value = [low, code.add(entry.value[HIGH], carry)];
    };
    // T(v + 1) = T(v) + v.
    cursor.fillTo(pairs, () => {
      increase(round.value);
      cursor.put(...entry.value, code.add(pairs, RADIX_N.complement(code, round.value)));
      code.increase(round);
    });
    // From z = 1 - N to 0 the entry rises by -z, and T(1 - z) = T(z) gives the other half.
    const [low, high] = largestTriangle(code);
    entry.value = changeIf(code, low, [high], () => []);
    round.value = 0;
    const middle = code.add(pairs, code.getN());
    cursor.fillTo(middle, () => {
      const rise = RADIX_N.complement(code, round.value);
      self.setRow(code, code.add(middle, rise), entry.value);
      cursor.put(...entry.value, 0);
      increase(rise);
      code.increase(round);
    });
    code.define(self.register(code), self.address(code, 1));
  },
});

const BIAS = new Table({
  name: "TRIANGLE_BIAS",
  summary: "The addresses of h = ceil(N / 2), N - h and N - h - 1 in MOD_N.",
  registers: ["address of h", "address of N - h", "address of N - h - 1"],
  fill(code, self) {
    const below = largestTriangle(code)[HIGH];
    const h = code.add(below, 1);
    [h, RADIX_N.complement(code, below), RADIX_N.complement(code, h)].forEach((constant, at) =>
      code.define(self.register(code, at), columnTableN(code).address(code, constant)),
    );
  },
});

/**
 * With U(n) = 1 + N + ... + N^(n-1), the pairs add (N - 1) h U(long) U(short) = h (N^long - 1) U(short) too much.
 * So h is added to the `short` lowest columns, and taken from the `short` highest by adding its complement and 1.
 */
function cancelBias(code: Builder, columns: Columns, long: number, short: number): void {
  for (let at = 0; at < short; at++) {
    columns.addConstant(at, BIAS.register(code, 0), 1 / 2);
    columns.addConstant(long + at, BIAS.register(code, at === 0 ? 1 : 2), 1 / 2);
  }
}

/** For each digit of a factor, the two digits of its own term. */
type Singles = readonly Digits[];

/**
 * Adds S * U(width), where S is the sum of the factors' own terms, each at its digit's place. Column k takes the
 * places k - width + 1 to k of S. Those windows are made of prefix and suffix sums, so neighbours share their work.
 */
function addSingles(code: Builder, columns: Columns, factors: readonly Singles[], width: number): void {
  const room = RADIX_N.columns(code).capacity - 1;
  const length = Math.min(factors[0].length + 1, columns.length);
  const termsAt = (place: number): { word: Word; weight: number }[] =>
    factors.flatMap((singles) =>
      WEIGHTS.flatMap((weight, half) => (singles[place - half] ? [{ word: singles[place - half][half], weight }] : [])),
    );
  const terms = Array.from({ length }, (_, place) => termsAt(place));
  let weights = terms.map((place) => place.reduce((total, { weight }) => total + weight, 0));
  const weightOf = (from: number, to: number): number => weights.slice(from, to + 1).reduce((a, b) => a + b);

  // If a window would be too heavy for a column, S is carried first. Its top place is then at most N.
  const isHeavy = weights.some((_, from) => weightOf(from, from + width - 1) > room);
  let places: Word[];
  if (isHeavy) {
    const sum = new Columns(code, RADIX_N, length);
    terms.forEach((place, at) => place.forEach(({ word, weight }) => sum.addTerm(at, word, weight)));
    places = sum.carry(length > factors[0].length);
    weights = places.map(() => 1);
  } else places = terms.map((place) => code.add(...place.map(({ word }) => word)));

  // A window is cut at each multiple of `room`. Its parts are prefixes and suffixes of those blocks.
  const span = (from: number, to: number): Word => {
    if (from === to) return places[from];
    return from % room === 0 ? code.add(span(from, to - 1), places[to]) : code.add(places[from], span(from + 1, to));
  };
  for (let column = 0; column < columns.length; column++) {
    const last = Math.min(column, length - 1);
    for (let from = Math.max(0, column - width + 1); from <= last;) {
      const to = Math.min(last, from - (from % room) + room - 1);
      columns.addTerm(column, span(from, to), weightOf(from, to));
      from = to + 1;
    }
  }
}

/**
 * (x * y + the addends) mod N^length, for nonempty x and y and a length of at most theirs together.
 * A digit of x may also be N. What depends on x alone is shared with later products by it.
 */
export function multiplyByTriangles(
  code: Builder,
  x: Digits,
  y: Digits,
  length = x.length + y.length,
  addends: readonly Digits[] = [],
): Word[] {
  if (Math.max(x.length, y.length) > length) {
    return multiplyByTriangles(code, x.slice(0, length), y.slice(0, length), length, addends);
  }
  const columns = new Columns(code, RADIX_N, length);
  // The address of T(x) plus the offset of y is the address of the pair's entry.
  const { addresses, ofX } = code.step("look up T(x)", () => {
    const planes = [LOW, HIGH].map((plane) =>
      x.map((digit) => {
        const address = TRIANGLES.address(code, digit, plane);
        return { address, entry: code.read(address) };
      }),
    );
    return { addresses: planes, ofX: x.map((_, i) => planes.map((plane) => plane[i].entry)) };
  });
  const ofY = y.map((digit, j) => {
    const row = code.step("look up T(y + 1)", () => TRIANGLES.readRow(code, code.add(digit, TRIANGLES.register(code))));
    code.step("look up T(x - y)", () =>
      addresses.forEach((plane, half) =>
        plane.forEach(({ address }, i) =>
          columns.addTerm(i + j + half, code.read(code.add(address, row[2])), WEIGHTS[half]),
        ),
      ),
    );
    return row;
  });
  code.step("sum the terms of single digits", () => {
    if (x.length === y.length) return addSingles(code, columns, [ofX, ofY], x.length);
    addSingles(code, columns, [ofX], y.length);
    addSingles(code, columns, [ofY], x.length);
  });
  for (const addend of addends) addend.forEach((digit, column) => columns.addDigit(column, digit));
  cancelBias(code, columns, Math.max(x.length, y.length), Math.min(x.length, y.length));
  return code.step("carry", () => columns.carry());
}
