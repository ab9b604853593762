/** Every operation by its definition, on BigInt. Each takes its operands, then { N, limit } with limit = N^d. */

const bits = (x) => (x === 0n ? [] : [...x.toString(2)].map(Number));
export const lengthOf = (x) => BigInt(bits(x).length);
const fromBits = (list) => BigInt(`0b0${list.join("")}`);
const within = (value, limit) => (value < limit ? value : "overflow");

/** Applies `next` up to `count` times, and stops as soon as the value reaches the limit. */
function iterate(start, count, limit, next) {
  let value = start;
  for (let done = 0n; done < count && value < limit; done++) value = next(value, done);
  return within(value, limit);
}

const power = (x, y, limit) => (x <= 1n ? x ** (y > 0n ? 1n : 0n) : iterate(1n, y, limit, (value) => value * x));

/** By bisection. */
export function rootOf(x, y) {
  let [low, high] = [0n, y > lengthOf(x) ? 2n : 2n << (lengthOf(x) / y)];
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (power(middle, y, x + 1n) !== "overflow" && (x > 0n || middle === 0n)) low = middle;
    else high = middle;
  }
  return low;
}

/** How many leading terms of a sequence satisfy `holds`. */
function countWhile(terms, holds) {
  let count = 0n;
  for (const term of terms) {
    if (!holds(term)) break;
    count++;
  }
  return count;
}

export function* powersOf(x) {
  for (let value = 1n; ; value *= x) yield value;
}
export function* fibonacciNumbers() {
  for (let [a, b] = [0n, 1n]; ; [a, b] = [b, a + b]) yield a;
}
export function* factorials() {
  for (let [value, k] = [1n, 1n]; ; value *= k++) yield value;
}

/** The terms of an unbounded sequence that come before the first one at or above the limit. */
export function termsBelow(terms, limit) {
  const list = [];
  for (const term of terms) {
    if (term >= limit) return list;
    list.push(term);
  }
}

function tower(x, y, limit) {
  if (x === 0n) return 1n - (y % 2n);
  if (x === 1n) return 1n;
  return iterate(1n, y, limit, (value) => {
    const next = power(x, value, limit);
    return next === "overflow" ? limit : next;
  });
}

/** A(x, y) is the (x - 2)-th Knuth arrow of 2 and y + 3, less 3. Values are cut off at `cap`. */
function ackermann(x, y, limit) {
  const cap = limit + 3n;
  const arrow = (level, n) => {
    if (level <= 2n) return level === 0n ? n + 1n : level === 1n ? n + 2n : 2n * n;
    const value = iterate(1n, n, cap, (inner) => (inner <= 2n ? 2n * inner : arrow(level - 1n, inner)));
    return value === "overflow" ? cap : value;
  };
  return x > 8n ? "overflow" : within(arrow(x, y + 3n) - 3n, limit);
}

/** From the exact partial sum p / q of the series, taken so far that its tail cannot change the floor. */
function exponential(x) {
  let [p, q, term] = [1n, 1n, 1n];
  for (let k = 1n; ; k++) {
    term *= x;
    [p, q] = [p * k + term, q * k];
    if (k > 2n * x && term < q && p / q === (p + term) / q) return p / q;
  }
}

/** Runs the automaton cell by cell on a line long enough that its ends cannot matter. */
export function runAutomaton({ blank, time, rule, encode, decode }, x) {
  const input = bits(x);
  const steps = time * input.length;
  const margin = Array(input.length + steps).fill(blank);
  let line = [...margin, ...input.map(encode), ...margin];
  for (let step = 0; step < steps; step++) line = line.slice(2).map((right, at) => rule(line[at], line[at + 1], right));
  return fromBits(line.map(decode));
}

/** On the whole line at once: a cell becomes 1 if it and its neighbours spell one of the patterns. None is "000". */
const elementary = (patterns) => (x) => {
  const steps = lengthOf(x);
  let line = x << steps;
  for (let step = 0n; step < steps; step++) {
    const neighbours = [line >> 1n, line, line << 1n];
    const spells = (pattern) =>
      neighbours.reduce((all, cells, at) => all & (pattern[at] === "1" ? cells : ~cells), -1n);
    line = patterns.reduce((next, pattern) => next | spells(pattern), 0n);
  }
  return line;
};

function gcd(x, y) {
  while (y > 0n) [x, y] = [y, x % y];
  return x;
}

export const ORACLES = {
  pred: (x) => (x > 0n ? x - 1n : 0n),
  add: (x, y) => x + y,
  sub: (x, y) => (x < y ? 0n : x - y),
  mult: (x, y) => x * y,
  div: (x, y) => (y === 0n ? "undefined" : x / y),
  mod: (x, y) => (y === 0n ? "undefined" : x % y),
  lt: (x, y) => (x < y ? 1n : 0n),
  eq: (x, y) => (x === y ? 1n : 0n),
  pow: (x, y, { limit }) => power(x, y, limit),
  log: (x, y) => (x < 2n || y === 0n ? "undefined" : countWhile(powersOf(x), (value) => value <= y) - 1n),
  logceil: (x, y) => (x < 2n || y === 0n ? "undefined" : countWhile(powersOf(x), (value) => value < y)),
  log2: (x) => ORACLES.log(2n, x),
  sqrt: (x) => rootOf(x, 2n),
  root: (x, y) => (y === 0n ? "undefined" : rootOf(x, y)),
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  length: lengthOf,
  not: (x) => fromBits(bits(x).map((bit) => 1 - bit)),
  shl: (x, y, { limit }) => (x === 0n ? 0n : iterate(x, y, limit, (value) => 2n * value)),
  shr: (x, y) => (y >= lengthOf(x) ? 0n : x / 2n ** y),
  concat: (x, y) => fromBits([...bits(x), ...bits(y)]),
  fib: (x, { limit }) => termsBelow(fibonacciNumbers(), limit)[x] ?? "overflow",
  fact: (x, { limit }) => termsBelow(factorials(), limit)[x] ?? "overflow",
  fibinv: (x) => countWhile(fibonacciNumbers(), (value) => value < x),
  factinv: (x) => countWhile(factorials(), (value) => value < x),
  gcd: (x, y, { N }) => (x >= N && y >= N ? "undefined" : gcd(x, y)),
  rule30: elementary(["100", "011", "010", "001"]),
  rule110: elementary(["110", "101", "011", "010", "001"]),
  tower: (x, y, { limit }) => tower(x, y, limit),
  logstar(x, y) {
    if (x < 2n) return "undefined";
    let height = 0n;
    while (tower(x, height, y) !== "overflow") height++;
    return height;
  },
  ackermann: (x, y, { limit }) => ackermann(x, y, limit),
  exp: (x, { limit }) => (x > lengthOf(limit) ? "overflow" : within(exponential(x), limit)),
};
