/** The tables of powers, logarithms, roots, sequences, gcd and automata. specifications.js explains the form. */
import { factorials, fibonacciNumbers, ORACLES, powersOf, termsBelow } from "../oracles.js";
import { inRows, multiples, quotients } from "./digit-tables.js";
import { bit, bitLength, digitIn, floorLog, floorRoot, fractionsAround, min, monus, powersOfE } from "./numbers.js";

/** A flag for whether the row has a number below `limit`, then that number's digits. */
function numberRows(numberAt, base, limit) {
  const digit = digitIn(base);
  return (index, plane) => {
    const number = numberAt(index) ?? limit;
    return number >= limit ? 0n : plane === 0 ? 1n : digit(number, plane - 1);
  };
}

/** The powers below B^w of the bases from 2 to B - 1, listed base after base. */
function listOfPowers(B, w) {
  const largest = B ** w - 1n;
  /** The bases from `first` to `last` have `count` powers each, which are listed from `start` to before `end`. */
  const runs = [];
  for (let [first, start] = [2n, 0n]; first < B;) {
    const count = floorLog(first, largest) + 1n;
    const last = min(floorRoot(largest, count - 1n), B - 1n);
    const end = start + count * (last - first + 1n);
    runs.push({ first, last, count, start, end });
    [first, start] = [last + 1n, end];
  }
  const ofBase = (entry) => (x) =>
    x < 2n || x >= B
      ? 0n
      : entry(
          runs.find(({ last }) => x <= last),
          x,
        );
  return {
    length: (3n * w + 3n) * B,
    listed: runs.at(-1).end,
    start: ofBase(({ first, count, start }, x) => start + count * (x - first)),
    count: ofBase(({ count }) => count),
    at(index) {
      const run = runs.find(({ end }) => index < end);
      return run && (run.first + (index - run.start) / run.count) ** ((index - run.start) % run.count);
    },
  };
}

/** kp + length(t), for the leading digit t at position p. A digit of base N counts as its two base-B halves. */
function roughLength(at, x, radix) {
  const base = at.bases[radix];
  const position = floorLog(base, x);
  const leading = x / base ** position;
  return radix === "N" ? 2n * at.k * position + roughLength(at, leading, "B") : at.k * position + bitLength(leading);
}

/** The least x >= 1 whose fine length is at least `fine`, or B^w if that is less. Rough length r starts at fine length rB. */
function leastOfFineLength({ B, k }, fine, w) {
  const [rough, fraction] = [fine / B, fine % B];
  if (rough === 0n) return 1n;
  if (rough > k * w) return B ** w;
  const place = B ** ((rough - 1n) / k);
  const least = place << ((rough - 1n) % k);
  return min((least * (B + fraction) + B - 1n) / B, place * B);
}

function* allOnes() {
  for (const power of powersOf(2n)) yield power - 1n;
}

function* ackermannValues() {
  for (const power of powersOf(2n)) yield monus(power, 3n);
}

const SEQUENCES = { FIB: fibonacciNumbers, FACT: factorials, EXP: powersOfE, ACKERMANN_VALUE: ackermannValues };
export const sequenceBelow = (name, limit) => termsBelow(SEQUENCES[name](limit), limit);

/** The terms that have `count` digits, as complements, then how many are roughly shorter than the index. */
function thresholds(at, sequence, radix, count, spareRows) {
  const limit = at.bases[radix] ** count;
  const terms = termsBelow(sequence, limit);
  const lengths = terms.map((term) => roughLength(at, term, radix));
  const digit = digitIn(at.bases[radix]);
  return {
    length: at.k * count * (radix === "N" ? 2n : 1n) + spareRows,
    entry: (index, plane) =>
      plane < count
        ? digit(limit - 1n - (terms[index] ?? limit - 1n), plane)
        : BigInt(lengths.filter((length) => length < index).length),
  };
}

/** min(2 ↑^arrows n, cap), in Knuth's notation. */
function arrow(arrows, n, cap) {
  if (arrows === 1n || n <= 2n) return n >= bitLength(cap) ? cap : min(1n << n, cap);
  let value = 1n;
  for (let done = 0n; done < n && value < cap; done++) value = arrow(arrows - 1n, value, cap);
  return value;
}

/** min(log2(2 ↑^arrows n), cap), for n >= 3. */
const logOfArrow = (arrows, n, cap) =>
  arrows === 1n || n >= cap ? min(n, cap) : logOfArrow(arrows - 1n, arrow(arrows, n - 1n, cap), cap);

/** Up to this base the Farey fractions are listed. */
const LISTED_UP_TO = 1024n;

/**
 * FAREY and FAREY_AT. No formula gives the rank of a fraction among 2^1000, so for a large B a stand-in serves: the last
 * two rows of FAREY hold the neighbours that FAREY_AT was last asked for. Any other row is then unknown, and a fault.
 */
function farey(B) {
  const length = (B * B) / 2n;
  const around = (slot) => fractionsAround(slot + 1n, B * B, B - 1n);
  if (B > LISTED_UP_TO) {
    let pair = [];
    const rankAt = (slot) => ((pair = around(slot)), length - 2n);
    return { length, rankAt, fraction: (rank) => pair[rank - (length - 2n)] };
  }
  const list = [];
  for (let v = 1n; v < B; v++) for (let u = 0n; u <= v; u++) if (ORACLES.gcd(u, v, { N: B }) === 1n) list.push([u, v]);
  list.sort(([u, v], [otherU, otherV]) => Number(u * otherV - otherU * v));
  const ranks = new Map(list.map((fraction, rank) => [`${fraction}`, BigInt(rank)]));
  const rankAt = (slot) => {
    const [rank, next] = around(slot).map((fraction) => ranks.get(`${fraction}`));
    return next === rank + 1n ? rank : undefined;
  };
  return { length, rankAt, fraction: (rank) => list[rank] ?? [0n, 0n] };
}

/** On all the cells of a line at once. */
const RULES = {
  30: (left, centre, right) => left ^ (centre | right),
  110: (left, centre, right) => (centre | right) ^ (left & centre & right),
};
const stepOf = (rule, line) => RULES[rule](line >> 1n, line, line << 1n);

export const LIBRARY_TABLES = {
  "POWERS_(\\d+)"({ B, shared }, w) {
    const powers = shared(listOfPowers, B, w);
    const digit = digitIn(B);
    return {
      length: powers.length,
      // Any digit may be read as an exponent.
      filled: powers.listed + B,
      entry: (index, plane) =>
        plane < 2 ? [powers.start, powers.count][plane](index) : digit(powers.at(index) ?? 0n, plane - 2),
    };
  },
  "POWERS_(\\d+)_IN_N"({ N, B, d, shared }, w) {
    const powers = shared(listOfPowers, B, w);
    return { length: powers.length, entry: numberRows(powers.at, N, N ** d) };
  },

  // The greatest exponent whose power is not roughly longer than the column.
  "TIMES_LOG_ROW_(\\d+)": ({ B, k }, w) => multiples(w * k + 1n, B),
  "LOG_(\\d+)"(at, w) {
    const exponent = (x, rough) => (x < 2n ? 0n : floorLog(x, leastOfFineLength(at, (rough + 1n) * at.B, w) - 1n));
    return { length: (w * at.k + 1n) * at.B, planes: [inRows(w * at.k + 1n, exponent)] };
  },

  // The greatest digit r >= 1 whose y-th power has a fine length below (key + 1) y.
  "TIMES_ROOT_ROW_(\\d+)": ({ B, k }, w) => multiples((k + 2n) * B, w * k),
  "ROOT_(\\d+)"(at, w) {
    const { B, k } = at;
    const root = (y, key) => min(floorRoot(leastOfFineLength(at, (key + 1n) * y, w) - 1n, y), B - 1n) || 1n;
    return { length: (k + 2n) * B * w * k, planes: [inRows((k + 2n) * B, (y, key) => (y < 2n ? 0n : root(y, key)))] };
  },

  "(FIB|FACT|EXP|ACKERMANN_VALUE)_(\\d+)(_IN_N)?"({ N, B, d, shared }, name, w, inBaseN) {
    const terms = shared(sequenceBelow, name, B ** w);
    const [base, limit] = inBaseN ? [N, N ** d] : [B, B ** w];
    return { length: B, filled: BigInt(terms.length), entry: numberRows((x) => terms[x], base, limit) };
  },
  "ALL_ONES_(N|B)(\\d+)": (at, radix, count) =>
    thresholds(at, allOnes(), radix, count, at.k * count * (radix === "N" ? 2n : 1n) + 3n),
  "FIBINV_(?:(\\d+)_)?(N|B)(\\d+)": (at, w, radix, count) =>
    thresholds(
      at,
      fibonacciNumbers(),
      radix,
      count,
      at.k * BigInt(Math.ceil(Number(w ?? count) / Math.log2(1.5))) + 9n,
    ),
  "FACTINV_(?:(\\d+)_)?(N|B)(\\d+)": (at, w, radix, count) =>
    thresholds(at, factorials(), radix, count, at.k * (w ?? count) + 6n),

  TOWER({ B, k }) {
    const saturated = (value) => (value === "overflow" ? B - 1n : value);
    const tower = (y, x) => (x < 2n ? 0n : saturated(ORACLES.tower(x, y, { limit: B })));
    return { length: (k + 1n) * B, planes: [inRows(B, tower)] };
  },
  "LOGSTAR_(\\d+)": ({ B, k }, w) => ({
    length: (w * k + 1n) * B,
    planes: [inRows(B, (e, x) => (x < 2n ? 0n : ORACLES.logstar(x, e)))],
  }),
  // A(x + 3, y) + 3 is 2 ↑^(x + 1) (y + 3).
  ACKERMANN: ({ B, k }) => ({
    length: (k + 1n) * B,
    planes: [inRows(B, (x, y) => logOfArrow(x + 1n, y + 3n, B - 1n))],
  }),

  FAREY({ B, shared }) {
    const { length, fraction } = shared(farey, B);
    return { length, entry: (rank, plane) => fraction(rank)?.[plane] };
  },
  FAREY_AT: ({ B, shared }) => ({ length: B * B, planes: [shared(farey, B).rankAt] }),

  // The elementary automata. A block is l cells, so there are V = 2^l blocks.
  BLOCK_V1: ({ l, V }) => ({ registers: { l, "2^l": V, "2^(1l)": V } }),
  DIVMOD_CELL_BITS_1: ({ B }) => quotients(2n, 4n * B + 1n),
  DIVMOD_CELL_V1: ({ V }) => quotients(2n, V ** 3n),
  TIMES_STATEBLOCKS_V1: ({ l, V }) => multiples(V, l + 1n),
  TIMES_WINDOWS_V1: ({ l, V }) => multiples(V ** 3n, l + 1n),
  TIMES_CENTRE_V1: ({ V }) => multiples(V, V),
  TIMES_LEFT_V1: ({ V }) => multiples(V * V, V),
  "RULE(?:30|110)_(?:ENCODE|DECODE)": () => ({ length: 2n, planes: [(state) => state] }),
  "RULE(?:30|110)_(?:START|READ)": ({ l, V }) => ({
    length: (l + 1n) * V,
    planes: [inRows(V, (count, block) => block % (1n << count))],
  }),
  "RULE(30|110)_RULE": (_, rule) => ({ length: 8n, planes: [(cells) => bit(stepOf(rule, cells) & 2n)] }),
  "RULE(30|110)_STEP": ({ V }, rule) => ({
    length: V ** 3n,
    planes: [(window) => stepOf(rule, window) & (V ** 3n / 2n - 2n)],
  }),
  "RULE(30|110)_RUN"({ l, V }, rule) {
    const middleAfter = (steps, window) => {
      let line = window;
      for (let left = Number(steps); left > 0 && line > 0n; left--) line = stepOf(rule, line);
      return (line >> l) % V;
    };
    return { length: (l + 1n) * V ** 3n, planes: [inRows(V ** 3n, middleAfter)] };
  },
};
