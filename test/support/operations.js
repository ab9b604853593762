import fc from "fast-check";
import { growthAt } from "#src/machine/image.js";
import { Machine } from "#src/machine/machine.js";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { compileOperations } from "#src/operations/compile.js";
import { FUZZ_SCALE, FUZZ_SEED } from "./fuzz.js";
import { lengthOf, ORACLES, rootOf } from "./oracles.js";
import { sweep } from "./sweep.js";

export const named = (...names) => names.map((name) => CATALOGUE.find((operation) => operation.name === name));

export const load = (image, N) => new Machine(image, N).preprocessAll();

/** The value of one of the registers that the preprocessing sets. */
export const registerOf = ({ image, ram }, name) =>
  ram.cells[[...image.registerNames].find(([, each]) => each === name)[0]];

/** A BigInt, "overflow" or "undefined". */
export function ask(machine, name, ...operands) {
  const { status, result } = machine.query(name, operands);
  return status === "ok" ? result : status;
}

/** Asserts that every case agrees with the oracle and keeps to the bound. */
export function agrees(t, machine, name, cases, oracle = ORACLES[name]) {
  const { N, image, operandLimit: limit } = machine;
  const { bound } = image.procedures.find((procedure) => procedure.name === name);
  const reference = image.root > 1 ? rootOf(BigInt(N) - 1n, BigInt(image.root)) + 1n : BigInt(N);
  const wrong = [];
  let tried = 0;
  for (const operands of cases) {
    if (operands.some((operand) => operand < 0n || operand >= limit)) continue;
    tried++;
    const { status, result, total } = machine.query(name, operands);
    const [found, wanted] = [result ?? status, oracle(...operands, { N: reference, limit })];
    const countIsRight = image.form === "expression" ? total === bound : total <= bound;
    if ((found !== wanted || !countIsRight) && wrong.length < 3) wrong.push({ operands, found, wanted, total, bound });
  }
  if (tried === 0) wrong.push("no case was in range");
  t.strictSame(wrong, [], `${name} at N = ${N}, d = ${image.d}: ${tried} cases`);
}

export const upTo = (limit) => Array.from({ length: Number(limit) }, (_, at) => BigInt(at));
export const around = (value) => [value - 1n, value, value + 1n];
export const pairsOf = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));

/** Seeded operands: small ones, any length, and runs of extreme digits in the bases that the RAM works in. */
export function sampleOperands(machine, arity, count) {
  const { N, operandLimit: limit, image } = machine;
  const bits = Number(lengthOf(limit));
  const bases = [BigInt(N), 2n ** 5n];
  for (const name of ["B", "W"])
    if ([...image.registerNames.values()].includes(name)) bases.push(BigInt(registerOf(machine, name) || 2));
  const extremeDigits = fc
    .constantFrom(...bases)
    .chain((base) =>
      fc
        .array(fc.constantFrom(0n, 1n, base / 2n - 1n, base / 2n, base - 1n), { maxLength: 2 * image.d * image.root })
        .map((digits) => digits.reduce((value, digit) => value * base + digit, 0n)),
    );
  const anyLength = fc
    .integer({ min: 1, max: bits })
    .chain((length) => fc.bigInt({ min: 0n, max: 2n ** BigInt(length) }));
  const operand = fc
    .oneof(
      fc.bigInt({ min: 0n, max: 6n }),
      fc.bigInt({ min: 0n, max: BigInt(2 * bits) }),
      anyLength,
      anyLength,
      extremeDigits,
      fc.constant(limit - 1n),
    )
    .map((value) => value % limit);
  return fc.sample(fc.tuple(...Array(arity).fill(operand)), {
    seed: FUZZ_SEED,
    numRuns: Math.ceil(count * FUZZ_SCALE),
    unbiased: true,
  });
}

export function agreesOnSamples(t, machine, count) {
  const samples = [1, 2].map((arity) => sampleOperands(machine, arity, count));
  for (const { name, operands } of machine.image.procedures) agrees(t, machine, name, samples[operands.length - 1]);
}

/** Asserts that each table's cells and count, and the whole preprocessing, are within what the compiler certified. */
export function keepsToItsBounds(t, image, sizes) {
  const { perN, fixed } = image.preprocessingBound;
  const over = sizes.flatMap((N) => {
    const reference = Number(rootOf(BigInt(N) - 1n, BigInt(image.root))) + 1;
    const base = Math.max(image.footprint.leastBase, 2 * Math.ceil(Math.sqrt(reference) / 2));
    const valueOf = (terms) =>
      terms.reduce((sum, term) => sum + (term.ofReference ? term.coefficient * reference : growthAt([term], base)), 0);
    const { instructions, tables } = load(image, N).report();
    return [
      { N, name: "all", found: instructions, most: perN * reference + fixed },
      ...image.preprocessing.flatMap(({ name, atMost }, at) =>
        Object.entries(atMost).map(([of, terms]) => ({ N, name, of, found: tables[at][of], most: valueOf(terms) })),
      ),
    ].filter(({ found, most }) => !(found <= most));
  });
  t.strictSame(over.slice(0, 5), [], `${image.preprocessing.length} tables at ${sizes.length} values of N`);
}

export const single = (values) => values.map((x) => [x]);

/** Checks a constructed operation in both forms, at a tiny N and a larger one. */
// A test file that calls this must import sweep.js too, to be run whole.
export function agreesInBothForms(t, operation, d, cases, oracle) {
  for (const form of ["procedure", "expression"]) {
    const image = compileOperations([operation], { d, form });
    for (const N of sweep([30000], [2, 7, 30000])) {
      const machine = load(image, N);
      agrees(
        t,
        machine,
        operation.name,
        [...cases(machine), ...sampleOperands(machine, operation.operands.length, 60)],
        oracle,
      );
    }
  }
}
