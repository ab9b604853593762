import t from "tap";
import { compileOperations } from "#src/operations/compile.js";
import { agrees, around, load, named, registerOf, sampleOperands } from "../support/operations.js";

const image = compileOperations(named("div", "mod"), { d: 4, method: "paper" });
const machine = load(image, 10000);

/** How many corrections the trace shows, by quotient digit. */
function corrections(x, y) {
  const { steps, result } = machine.trace("div", [x, y]);
  t.equal(result, x / y);
  const paths = new Set(steps.map(({ step }) => step.join(": ")));
  return [...paths].filter((path) => path.includes("correction"));
}

t.test("a trial digit that is right, one too high and two too high", async (t) => {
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

t.test("dividends next to a multiple of the divisor", async (t) => {
  const cases = sampleOperands(machine, 2, 1500).flatMap(([x, y]) =>
    y > 0n ? around(x - (x % y)).map((near) => [near, y]) : [],
  );
  for (const name of ["div", "mod"]) agrees(t, machine, name, cases);
});
