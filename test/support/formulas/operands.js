/** Operands for a `FormulaMachine`. Among 2^4000 numbers a random one meets no threshold, so these are built on them. */
import { around, pairsOf, upTo } from "../operations.js";
import { Seeded } from "../seeded.js";
import { FUZZ_SEED } from "../fuzz.js";
import { sequenceBelow } from "./library-tables.js";
import { bitLength, floorLog, floorRoot } from "./numbers.js";

/** For each operation, a function that draws a few cases. Some may be out of range. */
function drawsFor({ N, operandLimit: limit, quantities }, seeded) {
  const { B, W, V, k, reference, shared } = quantities;
  const bits = bitLength(limit);
  const below = (ceiling) => seeded.below(ceiling > 0n ? ceiling : 1n);
  const oneOf = (...draws) => seeded.pick(draws)();

  /** Below `ceiling`: of any length, near a power of a base, or with extreme digits in one. */
  function number(ceiling = limit) {
    const base = seeded.pick([N, N, B, B, W, V]);
    const most = floorLog(base, ceiling - 1n) + 1n;
    const length = oneOf(
      () => most,
      () => 1n + below(most),
    );
    const digit = () => seeded.pick([0n, 1n, base / 2n - 1n, base / 2n, base - 1n, base - 1n, below(base)]);
    const extreme = () => upTo(length).reduce((value) => value * base + digit(), 0n);
    const nearPower = () => seeded.pick(around(base ** below(most + 1n)));
    const anyLength = () => below(2n << below(bitLength(ceiling)));
    return (
      oneOf(
        extreme,
        extreme,
        extreme,
        nearPower,
        anyLength,
        () => below(ceiling),
        () => ceiling - 1n,
      ) % ceiling
    );
  }
  const small = () =>
    oneOf(
      () => below(6n),
      () => below(bits / k + 3n),
      () => below(k),
      () => below(bits + 2n),
    );
  const radix = () =>
    2n +
    oneOf(
      small,
      () => number(B),
      () => number(floorRoot(limit, 2n + below(6n)) + 1n),
      number,
    );
  const beside = (values) => around(values).map((x) => [x]);
  const withEach = (xs, y) => pairsOf(xs, [y]);

  const any = () => [[number(), number()]];
  const near = () => ((x) => [...withEach(around(x), x), [x, number()]])(number());
  const quotient = () => {
    const y = number() || 1n;
    return [...withEach(around(y * number((limit - 1n) / y + 1n)), y), [number(), y]];
  };
  /** A leading digit a little above N / 2 and a quotient digit near N, where the reciprocal's estimate is at its worst. */
  const roughestQuotient = () => {
    const places = floorLog(N, limit) - 1n;
    const [up, down] = [0, 1].map(() => N ** below(places));
    const y = (N / 2n + below(N / 64n) + 1n) * down - 1n - number(down);
    const x = y * (N - 1n - below(N / 16n));
    return [x * up, x + y - 1n].map((dividend) => [dividend, y]);
  };
  const division = () => [...quotient(), ...roughestQuotient(), ...roughestQuotient()];
  const exactPower = () => {
    const x = radix();
    const most = floorLog(x, limit);
    return [
      ...pairsOf(
        [x],
        around(
          x **
            oneOf(
              () => most,
              () => below(most + 1n),
            ),
        ),
      ),
      [x, number()],
    ];
  };
  const exactRoot = (y) => [...withEach(around(number(floorRoot(limit - 1n, y) + 1n) ** y), y), [number(), y]];
  const terms = (sequence) => shared(sequenceBelow, sequence, limit);
  const argumentOf = (sequence) => () => {
    const count = BigInt(terms(sequence).length);
    return [
      [
        oneOf(
          () => count,
          () => count - 1n,
          () => below(count),
          () => below(count),
          number,
        ),
      ],
    ];
  };
  const valueOf = (sequence) => () => [
    ...beside(seeded.pick([terms(sequence).at(-1), ...terms(sequence)])),
    [number()],
  ];
  const binaryLength = () => [...beside(1n << below(bits)), [number()]];
  const shift = () => ((x) => [[x, small()], [x, number()], ...pairsOf([x], around(bits - bitLength(x)))])(number());
  /** With a common factor, and a ratio that is a fraction of the table or just beside one. */
  const gcdBelow = (ceiling) => () => {
    const factor = number(ceiling) || 1n;
    const [a, v] = [number(ceiling), number(B) || 1n];
    const multiples = [number(limit / factor), number((ceiling - 1n) / factor + 1n)].map((x) => x * factor);
    return [multiples, multiples.toReversed(), ...withEach(around((a * below(v)) / v), a), [number(), number()]];
  };

  return {
    any,
    pred: () => [...beside(N ** below(bits / k / 2n + 1n)), [number()]],
    ...{ lt: near, eq: near, sub: near, div: division, mod: division },
    ...{ log: exactPower, logceil: exactPower, length: binaryLength, log2: binaryLength, shl: shift, shr: shift },
    ...{
      fib: argumentOf("FIB"),
      fact: argumentOf("FACT"),
      exp: argumentOf("EXP"),
      fibinv: valueOf("FIB"),
      factinv: valueOf("FACT"),
    },
    ...{ gcd: gcdBelow(reference), widegcd: gcdBelow(limit) },
    pow: () => {
      const [x, y] = [radix(), small() || 1n];
      return [
        ...withEach(around(floorRoot(limit, y)), y),
        [x, floorLog(x, limit) + below(2n)],
        [x, y],
        [small(), number()],
      ];
    },
    sqrt: () => exactRoot(2n),
    root: () => [...exactRoot(small() || 1n), ...exactRoot(3n + below(bits / k)), [number(), oneOf(small, number)]],
    tower: () => [
      [small(), below(7n)],
      [below(6n), below(7n)],
      [radix(), below(4n)],
      [below(3n), number()],
    ],
    logstar: () => {
      const x = 2n + small();
      const towers = [x, x ** x, 65536n, 3n ** 27n, 4n ** 256n, 5n ** 3125n].filter((y) => y < limit);
      return [...pairsOf([x, 2n + below(4n)], around(seeded.pick([1n, ...towers]))), [radix(), number()]];
    },
    ackermann: () => [
      [below(7n), below(4n)],
      [3n, bits - below(6n)],
      [3n, small()],
      [below(4n), number()],
      [small(), small()],
    ],
  };
}

/** By a procedure's name, the seeded cases of that many draws. */
export function operandsFor(machine) {
  const draws = drawsFor(machine, new Seeded(`${FUZZ_SEED} ${machine.N}`));
  return ({ name, operands }, count) =>
    [
      [0n, 0n],
      [machine.operandLimit - 1n, machine.operandLimit - 1n],
      ...upTo(count).flatMap(draws[name] ?? draws.any),
    ].map((drawn) => drawn.slice(0, operands.length));
}
