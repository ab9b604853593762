/** Arithmetic on BigInt for the formulas, quick enough for numbers of thousands of bits. */

export const min = (x, y) => (x < y ? x : y);
export const monus = (x, y) => (x > y ? x - y : 0n);
export const bit = (holds) => (holds ? 1n : 0n);
export const bitLength = (x) => (x === 0n ? 0n : BigInt(x.toString(2).length));

/** Remembers a function of one argument. */
export function remembered(compute) {
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}

/** (x, position) -> that digit of x, lowest first. */
export function digitIn(base) {
  const place = remembered((position) => base ** BigInt(position));
  return (x, position) => (x / place(position)) % base;
}

function log2(x) {
  const dropped = monus(bitLength(x), 53n);
  return Math.log2(Number(x >> dropped)) + Number(dropped);
}

/** floor(x^(1/degree)), by Newton's method from just above. */
export function floorRoot(x, degree) {
  if (x < 2n) return x;
  const bits = log2(x) / Number(degree);
  const shift = Math.max(0, Math.floor(bits) - 40);
  let root = BigInt(Math.ceil(2 ** (bits - shift) * (1 + 1e-9))) << BigInt(shift);
  for (;;) {
    const next = ((degree - 1n) * root + x / root ** (degree - 1n)) / degree;
    if (next >= root) return root;
    root = next;
  }
}

export const ceilingRoot = (x, degree) => floorRoot(x - 1n, degree) + 1n;

/** The greatest e with base^e <= x, and 0 for x = 0. */
export function floorLog(base, x) {
  if (x < base) return 0n;
  const nearest = BigInt(Math.round(log2(x) / log2(base)));
  return nearest - bit(base ** nearest > x);
}

/** floor(e^x) for x = 0, 1, ..., at least up to `limit`, from a lower and an upper bound in fixed point. */
export function* powersOfE(limit) {
  const point = bitLength(limit) + 128n;
  let [eBelow, eAbove] = [0n, 2n];
  for (let [term, j] = [1n << point, 1n]; term > 0n; term /= j++)
    [eBelow, eAbove] = [eBelow + term, eAbove + term + 2n];
  for (let [below, above] = [1n << point, 1n << point]; ;) {
    if (below >> point !== above >> point) throw new Error("The bounds of a power of e differ in their floor.");
    yield below >> point;
    [below, above] = [(below * eBelow) >> point, ((above * eAbove) >> point) + 1n];
  }
}

/**
 * The neighbours u/v < p/q <= u'/v' among the fractions with a denominator of at most `order`, for 0 < p <= q.
 * It descends the Stern-Brocot tree, taking each run of steps to one side at once.
 */
export function fractionsAround(p, q, order) {
  let [u, v, nextU, nextV] = [0n, 1n, 1n, 1n];
  while (v + nextV <= order) {
    const [under, over] = [p * v - u * q, nextU * q - p * nextV];
    if (over < under) {
      const steps = min((order - v) / nextV, over === 0n ? order : (under - 1n) / over);
      [u, v] = [u + steps * nextU, v + steps * nextV];
    } else {
      const steps = min((order - nextV) / v, over / under);
      [nextU, nextV] = [nextU + steps * u, nextV + steps * v];
    }
  }
  return [
    [u, v],
    [nextU, nextV],
  ];
}
