/** The tables that sums, products, quotients and changes of base read. specifications.js explains the form. */
import { bit, bitLength, digitIn, floorRoot, min, monus, remembered } from "./numbers.js";

export const quotients = (divisor, length) => ({ length, planes: [(x) => x % divisor, (x) => x / divisor] });
const longQuotients = (divisor, length) => ({ ...quotients(divisor, length), padded: true });
export const multiples = (factor, length) => ({ length, planes: [(x) => x * factor] });
const predecessors = (largest) => ({ length: largest + 1n, planes: [(x) => monus(x, 1n)], padded: true });
const complements = (length) => ({ length, planes: [(x) => length - 1n - x], padded: true });

/** `entry(row, column)` as a function of the index, in a table with rows of that length. */
export const inRows = (rowLength, entry) => (index) => entry(index / rowLength, index % rowLength);

/** How many pairs of digits a column of a product takes before it is carried. */
const pairsPerColumn = ({ d, root }) => min(d * root, 4n);
const triangle = (v) => (v * (v - 1n)) / 2n;

export const DIGIT_TABLES = {
  START: ({ leastBase }) => ({ registers: { "least base": leastBase } }),
  REFERENCE: ({ reference }) => ({ registers: { reference } }),
  BELOW_N: ({ reference, B }) => ({
    length: reference,
    planes: [() => 1n],
    registers: { B, "B^2": B * B },
    padded: true,
  }),
  BELOW_B: ({ N, B }) => ({
    length: N + B,
    planes: [(x) => bit(x < B)],
    registers: { "1 if N < B": bit(N < B) },
    padded: true,
  }),
  CAPPED_TIMES_N: ({ N, B }) => ({ length: 2n * B, planes: [(x) => min(x * N, B)] }),
  COUNTDOWN: ({ B, address }) => ({
    length: 4n * B + 1n,
    planes: [(n) => (n < 2n ? 0n : address("COUNTDOWN", n - 1n))],
  }),
  "(N\\^\\d+|reference|\\d+) in base (\\w+), (\\d+) digits"({ N, reference, bases }, name, radix, count) {
    const value = name === "reference" ? reference : typeof name === "bigint" ? name : N ** BigInt(name.slice(2));
    const digit = digitIn(bases[radix]);
    const named = (_, at) => [`digit ${at} of ${name} in base ${radix}`, digit(value, at)];
    return { registers: Object.fromEntries(Array.from({ length: Number(count) }, named)) };
  },

  // Sums and differences.
  PRED: ({ B }) => predecessors(4n * B),
  PRED_N: ({ N }) => predecessors(N),
  COMPLEMENT_SMALL: ({ B }) => complements(2n * B + 1n),
  "COMPLEMENT_(N|B|W|V1)": ({ bases }, radix) => complements(bases[radix]),
  DIFFERENCE: ({ B }) => ({ length: 4n * B + 1n, planes: [(x) => monus(x, 2n * B)] }),
  CLAMP: ({ B }) => ({ length: 2n * B, planes: [(x) => min(x, B - 1n)] }),
  DIVMOD_2: ({ B }) => quotients(2n, 4n * B + 1n),
  DIVMOD_B_SHORT: ({ B }) => quotients(B, 2n * B),
  DIVMOD_N_SHORT: ({ N }) => longQuotients(N, 2n * N),
  "DIVMOD_(W|V1)": ({ B, bases }, radix) => quotients(bases[radix], 33n * B),
  DIVMOD_B: (at) => longQuotients(at.B, (2n * pairsPerColumn(at) + 1n) * at.B ** 2n),
  DIVMOD_N({ N, B, d, method }) {
    const capacity = 4n + 2n * min(d, 3n);
    return longQuotients(N, method === "paper" ? (capacity + 1n) * B * B : capacity * N + 2n * B);
  },

  // Products.
  TIMES_B: ({ B }) => multiples(B, B + 1n),
  PRODUCT: ({ B }) => ({ length: B * B, planes: [inRows(B, (x, y) => x * y)] }),
  PRODUCT_ROW: ({ B, address }) => ({ length: B + 1n, planes: [(x) => address("PRODUCT", B * x)] }),
  DIVMOD_HALVES: ({ B }) => longQuotients(B, B * B + B),
  SPLIT_ROWS: ({ N, B, address }) => ({
    length: N,
    planes: [(x) => address("PRODUCT", B * (x % B)), (x) => address("PRODUCT", B * (x / B))],
  }),
  T: ({ N, B, ...at }) => ({
    length: (2n * pairsPerColumn(at) + 1n) * N,
    planes: [(v) => (v * B) % N, (v) => (v * B) / N],
  }),
  TIMES_B_LONG: (at) => multiples(at.B, pairsPerColumn(at) * at.B),
  T1_TIMES_B: ({ N, B, ...at }) => ({ length: pairsPerColumn(at) * N, planes: [(v) => ((v * B) / N) * B] }),
  TRIANGLES({ N, address }) {
    const entry = (v) => (v <= N ? triangle(v) : (N - 1n) * ((N + 1n) / 2n) - triangle(v - 2n * N));
    return {
      length: 3n * N + 1n,
      planes: [(v) => entry(v) % N, (v) => entry(v) / N, (v) => (v >= 1n && v <= N ? 2n * N + 1n - v : 0n)],
      registers: { "address of T(1)": address("TRIANGLE_LOW", 1n) },
    };
  },
  TRIANGLE_BIAS({ N, address }) {
    const h = (N + 1n) / 2n;
    return {
      registers: {
        "address of h": address("MOD_N", h),
        "address of N - h": address("MOD_N", N - h),
        "address of N - h - 1": address("MOD_N", N - h - 1n),
      },
    };
  },

  // Quotients and square roots.
  QUOTIENT_OF_N: ({ N }) => ({ length: N + 1n, planes: [(e) => (e < N ? N / (N - e) : 0n)] }),
  RECIPROCAL: ({ N }) => ({ length: N, planes: [(e) => (2n * e < N ? (N * N) / (N - e) - N : 0n)] }),
  SHORT_DIVISION: ({ B }) => ({
    length: 2n * B * B,
    planes: [(v, x) => v && x % v, (v, x) => v && x / v].map((entry) => inRows(2n * B, entry)),
  }),
  SHIFTED_DIVISION: ({ B }) => ({
    length: B * B,
    planes: [(v, u) => (u * B) / v, (v, u) => (u * B) % v].map((entry) =>
      inRows(B, (v, u) => (v > 0n && u <= v ? entry(v, u) : 0n)),
    ),
  }),
  SCALE: ({ B }) => ({ length: B, planes: [(v) => (v === 0n ? 1n : B / (v + 1n))] }),
  SQRT: ({ B }) => ({ length: B * B, planes: [(x) => floorRoot(x, 2n)] }),

  // Changes of base: a plane holds one digit of a piece times its place value.
  "(N|B|W|V1)_TO_(N|B|W|V1)_\\d+x(\\d+)"({ N, B, root, bases }, from, to, count) {
    const [pieces, width] = [2n * root, Number(count)];
    const placeOf = remembered((piece) =>
      from === "N" ? N ** (piece / pieces) * B ** (piece % pieces) : bases[from] ** piece,
    );
    const digit = digitIn(bases[to]);
    return {
      length: (from === "N" ? B : bases[from]) + 1n,
      entry: (value, plane) => digit(value * placeOf(BigInt(plane) / count), plane % width),
    };
  },

  // Bits. A digit of base W has k of them, and one of base V1 has l.
  BIT_LENGTH: ({ B, k, W }) => ({
    length: 4n * B + 1n,
    planes: [bitLength, (x) => x && 1n << (bitLength(x) - 1n)],
    registers: { k, W },
  }),
  "TIMES_BITS_(W|V1)": ({ B, bits }, radix) => multiples(bits[radix], B + 1n),
  "DIVMOD_BITS_(W|V1)": ({ B, bits }, radix) => quotients(bits[radix], 4n * B + 1n),
  "TIMES_(W|V1)": ({ bases, bits }, radix) => multiples(bases[radix], bits[radix] + 1n),
  "SHIFT_(W|V1)"({ bases, bits }, radix) {
    const base = bases[radix];
    return {
      length: base * (bits[radix] + 1n),
      planes: [inRows(base, (s, x) => (x << s) % base), inRows(base, (s, x) => (x << s) / base)],
    };
  },
  "SHIFT_(W|V1)_AMOUNT"({ B, bases, bits: bitsOf, address }, radix) {
    const bits = bitsOf[radix];
    const row = (shift) => address(`SHIFT_${radix}_LOW`, bases[radix] * shift);
    return { length: 4n * B + 1n, planes: [(s) => s / bits, (s) => row(s % bits), (s) => row(bits - (s % bits))] };
  },
  AND: ({ W }) => ({ length: W * W, planes: [inRows(W, (x, y) => x & y)] }),
  AND_ROW: ({ W, address }) => ({ length: W, planes: [(x) => address("AND", W * x)] }),

  // The tests of an addition expression.
  IDENTITY: ({ B }) => ({ length: 2n * B * B + 1n, planes: [(x) => x] }),
  IS_ZERO: ({ B }) => ({ length: 2n * B * B + 1n, planes: [(x) => bit(x === 0n)] }),
  GATE: ({ address }) => ({
    length: 2n,
    planes: [(keeps) => (keeps ? address("IDENTITY", 0n) : address("IS_ZERO", 1n))],
  }),
};
