import t from "tap";
import { compileOperations } from "#src/operations/compile.js";
import { agrees, around, load, named, pairsOf, registerOf, sampleOperands, upTo } from "../support/operations.js";
import { sweep } from "../support/sweep.js";

const image = compileOperations(named("div", "mod"), { d: 4, method: "paper" });
const machine = load(image, 10000);

/** How many corrections the trace shows, by quotient digit. */
function corrections(x, y) {
  const { steps, result } = machine.trace("div", [x, y]);
  t.equal(result, x / y);
  const paths = new Set(steps.map(({ step }) => step.join(": ")));
  return [...paths].filter((path) => path.includes("correction"));
}

t.test("by the paper's method, a trial digit that is right, one too high and two too high", async (t) => {
  t.equal(registerOf(machine, "B"), 100);
  // The divisor (50, 99) is normalised already, so the trial digit is the leading two digits over 50.
  t.strictSame(corrections(5099n * 7n, 5099n), []);
  t.strictSame(corrections(5099n * 7n - 1n, 5099n), ["quotient digit 0: first correction"]);
  // (49, 00, 00) gives the trial digit 98, and the digit is 96.
  t.strictSame(corrections(490000n, 5099n), [
    "quotient digit 0: first correction",
    "quotient digit 0: second correction",
  ]);
});

t.test("the corrections compare with the window, not the whole dividend", async (t) => {
  const decimal = load(compileOperations(named("div", "mod"), { d: 3, method: "paper" }), 100);
  agrees(t, decimal, "div", [[41000n, 59n]], () => 694n);
});

const inBaseN = (options) => compileOperations(named("div", "mod"), options);

t.test("dividends next to a multiple of the divisor", async (t) => {
  const machines = [
    machine,
    ...[2, 3, 9999, 10000].map((N) => load(inBaseN({ d: 4 }), N)),
    // Here a range of the divisor's lengths holds several.
    ...[3, 50].map((N) => load(inBaseN({ d: 9 }), N)),
    load(inBaseN({ d: 3, root: 2 }), 10 ** 6),
  ];
  for (const machine of machines) {
    const cases = sampleOperands(machine, 2, sweep(200, 1500)).flatMap(([x, y]) =>
      y > 0n ? around(x - (x % y)).map((near) => [near, y]) : [],
    );
    for (const name of ["div", "mod"]) agrees(t, machine, name, cases);
  }
});

t.test("in base N, a trial digit that is right, one too low and two too low", async (t) => {
  const decimal = load(inBaseN({ d: 3 }), 100);
  const lastSteps = (x, y) => {
    const { steps, result } = decimal.trace("div", [x, y]);
    t.equal(result, x / y);
    return [...new Set(steps.filter(({ step }) => step[0] === "quotient digit 0").map(({ step }) => step[1]))];
  };
  // The divisor (50, 00) is rounded up to 51, which gives the trial digits 1, 1 and 97.
  t.notOk(lastSteps(5100n, 5000n).includes("second correction"));
  t.ok(lastSteps(10000n, 5000n).includes("second correction"));
  t.ok(lastSteps(495000n, 5000n).includes("second correction"));
});

t.test("every two digits by every digit, for odd and even N", async (t) => {
  const image = inBaseN({ d: 2 });
  for (const N of sweep([4, 5, 16, 17], [4, 5, 6, 7, 8, 16, 17, 63, 64])) {
    const cases = pairsOf(upTo(N * N), upTo(N));
    for (const name of ["div", "mod"]) agrees(t, load(image, N), name, cases);
  }
});
