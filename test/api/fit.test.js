import t from "tap";
import { fit, growthOf } from "#src/api/scale/fit.js";
import { fitSum, lineOf, partOf } from "#src/api/scale/parts.js";
import { Seeded } from "../support/seeded.js";

const { log2, sqrt } = Math;
const doubling = (count) => Array.from({ length: count }, (_, at) => 16 * 2 ** at);
const FOUR = [256, 1024, 4096, 16384];
const seriesOf = (sizes, cost) => ({ sizes, counts: sizes.map((N) => Math.round(cost(N))) });
const growth = (sizes, cost) => growthOf(fit(seriesOf(sizes, cost)));

const PLAIN = [
  ["1", () => 300],
  ["log N", (N) => 80 * log2(N) + 100],
  ["sqrt N", (N) => 50 * sqrt(N) + 200],
  ["N", (N) => 40 * N + 300],
  ["N log N", (N) => 40 * N * log2(N) + 10 * N],
  ["N^2", (N) => 5 * N * N + 60 * N + 10],
  ["N^3", (N) => N ** 3 + 30 * N * N + 100 * N],
];
const UNDER_LOWER_TERMS = [
  ["log N", (N) => 8 * log2(N) + 5000],
  ["sqrt N", (N) => 20 * sqrt(N) + 200 * log2(N) + 50],
  ["N", (N) => 4 * N + 1e6],
  ["N", (N) => 40 * N + 500 * sqrt(N) + 300 * log2(N) + 9000],
  ["N log N", (N) => 10 * N * log2(N) + 400 * N + 100],
  ["N log N", (N) => 40 * N * log2(N) - 70 * N],
  ["N^2", (N) => (N * N) / 64 + 1000 * N],
];
const BETWEEN = [
  (N) => 20 * log2(N) ** 2,
  (N) => 500 * N ** 0.6,
  (N) => 30 * N * log2(log2(N)) + 40 * N,
  (N) => 5 * N * log2(N) ** 2 + 20 * N * log2(N),
  (N) => 50 * N ** 1.2,
  (N) => 5 * N ** 1.5 + 30 * N,
  (N) => 5 * N * N * log2(N),
  (N) => 5 * N ** 2.2,
  (N) => N ** 4 / 100,
].map((cost) => ["unclear", cost]);

t.test("exact counts", async (t) => {
  for (const [expected, cost] of [...PLAIN, ...UNDER_LOWER_TERMS, ...BETWEEN]) {
    t.strictSame([growth(FOUR, cost), growth(doubling(13), cost)], [expected, expected], `${cost}`);
  }
  t.equal(
    growth([2, 4, 8, 16, 32], (N) => 2 ** N),
    "unclear",
  );
  t.equal(
    growth([100, 300, 500, 700, 900], (N) => 17 * N * Math.ceil(log2(N)) + 9),
    "N log N",
  );
});

t.test("the terms are the ones that made the counts", async (t) => {
  const { terms } = fit(seriesOf(FOUR, (N) => 41 * N * log2(N) - 7 * N + 300));
  const rounded = terms.map(({ growth, coefficient }) => `${coefficient.toFixed(3)} ${growth}`);
  t.strictSame(rounded, ["41.000 N log N", "-7.000 N", "300.000 1"]);
});

t.test("too few sizes, or too near together, tell nothing", async (t) => {
  for (const sizes of [[], [16], [16, 1024, 65536], [1000, 1001, 1002, 1003, 7000]]) {
    t.strictSame([growth(sizes, (N) => N), growth(sizes, () => 5)], ["unclear", "unclear"], `${sizes}`);
  }
});

t.test("noise of 3% gives the class nearly always, and never another", async (t) => {
  const choices = new Seeded("noise");
  for (const [expected, cost] of PLAIN) {
    const noisy = (N) => cost(N) * (0.97 + choices.index(601) / 1e4);
    const found = Array.from({ length: 20 }, () => growth(doubling(12), noisy));
    t.strictSame(
      found.filter((each) => each !== expected && each !== "unclear"),
      [],
      expected,
    );
    t.ok(found.filter((each) => each === expected).length >= 16, `${found}`);
  }
});

t.test("parts show what their sum hides", async (t) => {
  const part = (cost) => partOf(seriesOf(FOUR, cost));
  const sum = (...costs) =>
    fitSum(
      part((N) => costs.reduce((total, cost) => total + cost(N), 0)),
      costs.map(part),
    );
  const wobbling = (N) => 1e5 * N * (N === 1024 ? 1.004 : 1);
  const { terms } = sum(wobbling, (N) => (N * N) / 256);
  t.strictSame([terms[0].growth, Math.round(1 / terms[0].coefficient)], ["N^2", 256]);
  t.equal(growthOf(sum(wobbling, (N) => 200 * N ** 1.5)), "unclear");
  const dearerOperands = part((N) => N * Math.min(400, N / 8));
  t.equal(
    growthOf(
      lineOf(
        dearerOperands,
        part((N) => N),
      ).fitted,
    ),
    "N",
  );
});
