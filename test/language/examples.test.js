import { readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { FUZZ_SEED } from "../support/fuzz.js";
import { run } from "../support/scripts.js";

function example(file, settings) {
  const source = readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
  const answer = run(source, { language: file.endsWith(".ram") ? "listing" : "script", ...settings });
  return { ...answer, output: answer.output.map(Number) };
}

const numbersBelow = (N, count) => fc.sample(fc.nat(N - 1), { seed: FUZZ_SEED, numRuns: count, unbiased: true });
const range = (length) => Array.from({ length }, (_, at) => at);

t.test("the sieve", async (t) => {
  const isPrime = (n) => n >= 2 && range(n).every((divisor) => divisor < 2 || n % divisor > 0);
  for (const N of [2, 3, 10, 1000]) t.strictSame(example("sieve.js", { N }).output, range(N).filter(isPrime));
});

t.test("the counting sort", async (t) => {
  for (const N of [2, 10, 1000]) {
    const numbers = numbersBelow(N, 2 * N);
    const { output } = example("counting-sort.js", { N, input: [numbers.length, ...numbers] });
    t.strictSame(
      output,
      numbers.toSorted((x, y) => x - y),
    );
  }
});

t.test("the enumeration, whose delay does not grow", async (t) => {
  const longestDelays = [20, 100, 1000].map((N) => {
    const ends = numbersBelow(N, 2 * N);
    const edges = range(N).map((at) => ends.slice(2 * at, 2 * at + 2));
    const paths = edges.flatMap(([a, b]) => edges.filter(([start]) => start === b).map(([, c]) => `${a},${b},${c}`));
    const { output, delays } = example("enumeration.js", { N, input: [N, ...ends] });
    const found = range(output.length / 3).map((at) => `${output.slice(3 * at, 3 * at + 3)}`);
    t.strictSame(found.sort(), paths.sort());
    return Math.max(...delays.slice(1));
  });
  t.equal(new Set(longestDelays).size, 1, `${longestDelays}`);
});

t.test("the paper's pred", async (t) => {
  for (const N of [2, 3, 10]) {
    const digits = (x) => [Math.floor(x / N), x % N];
    const found = range(N * N).map((x) => example("pred.ram", { N, input: digits(x) }).output);
    t.strictSame(
      found,
      range(N * N).map((x) => digits(Math.max(0, x - 1))),
    );
  }
});
