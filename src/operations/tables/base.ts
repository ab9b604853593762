/** The reference integer, the working base B, and the loops that every other table is filled with. */
import {
  type Builder,
  Cursor,
  growth,
  growthOf,
  knownAtMost,
  quantity,
  scaled,
  type Size,
  sizeFrom,
  Table,
  type Word,
} from "../../compiler/index.js";
import { putRun, tableOfRuns } from "./runs.js";

/** ceil(N^(1/root)), on RAM(+, div, mod). The reference integer bounds its rounds. */
export function rootOfN(code: Builder, root: number): Word {
  // r^c >= N exactly when dividing N by r, c times and rounding up, leaves 1.
  const below = code.variable(1);
  code.loopAtMost(REFERENCE, (exit) => {
    const candidate = code.add(below.value, 1);
    let rest = code.givenN();
    for (let round = 0; round < root; round++) rest = code.div(code.add(rest, below.value), candidate);
    code.ifZero(code.div(rest, 2), exit);
    below.value = candidate;
  });
  return code.add(below.value, 1);
}

const REDUCED_REFERENCE = new Table({
  name: "REFERENCE",
  summary: "ceil(N^(1/c)), which sizes the tables in place of N.",
  registers: ["reference"],
  fill(code, self) {
    code.program.allowValues(3);
    code.define(self.register(code), rootOfN(code, code.program.settings.root));
  },
});

/** What the preprocessing is linear in: N, or its root if the preprocessing is reduced. */
export const REFERENCE: Size = quantity("reference", [{ ...growth(1, 2)[0], ofReference: true }], (code) =>
  code.program.settings.root > 1 ? REDUCED_REFERENCE.register(code) : code.getN(),
);

const BELOW_N = tableOfRuns({
  name: "BELOW_N",
  summary: "1 for each x < N. It finds B, the least even number with B^2 >= N that is not below the least base.",
  size: REFERENCE,
  registers: ["B", "B^2"],
  fill(code, self) {
    const base = code.variable(0);
    const square = code.variable(0);
    const grow = (): void => {
      code.increase(square, code.add(code.times(base.value, 4), 4));
      code.increase(base, 2);
    };
    const halfBase = growth(1 / 2, 1);
    code.step("reach the least base", () => {
      self.set(code, code.program.leastBaseRegister, 1);
      code.loopAtMost(halfBase, (exit) => {
        grow();
        code.ifNonzero(self.get(code, base.value), exit);
      });
      self.set(code, base.value, 0);
    });
    putRun(code, self.address(code), self.length(code), 1);
    // This reads up to cell B^2, past the table's end, where memory is zero. REFERENCE.atMost allows for that.
    code.step("reach the square root of N", () =>
      code.loopAtMost(halfBase, (exit) => {
        code.ifZero(self.get(code, square.value), exit);
        grow();
      }),
    );
    code.define(self.register(code, 0), base.value);
    code.define(self.register(code, 1), square.value);
  },
});

export const BASE: Size = quantity("B", growth(1, 1), (code) => BELOW_N.register(code, 0));
export const BASE_SQUARED: Size = quantity("B^2", growth(1, 2), (code) => BELOW_N.register(code, 1));

/** The length of the tables on small words, which are those up to 4B. */
export const SMALL_WORDS = scaled(BASE, 4, 1);

const COUNTDOWN = new Table({
  name: "COUNTDOWN",
  summary: "A chain of addresses that ends after n links from cell n, so a counted loop costs a Load and a Jzero.",
  size: SMALL_WORDS,
  fill(code, self) {
    const cursor = new Cursor(code, self, 2);
    const previous = code.variable(self.address(code, 1));
    cursor.fillRest(() => {
      const { address } = cursor;
      cursor.put(previous.value);
      previous.value = address;
    });
  },
});

/** Runs `body` for round = 0 .. count - 1, where count <= 4B. That is its bound if the word carries no better one. */
export function repeat(code: Builder, count: Word, body: (round: Word) => void): void {
  if (typeof count === "number") code.program.requireBase(count / 4);
  code.ifNonzero(count, () => {
    const round = code.variable(0);
    const link = code.variable(COUNTDOWN.address(code, count));
    const most = growthOf(count) ?? growth(4, 1);
    code.loopAtMost(most, (exit) => {
      body(knownAtMost(round.value, most));
      code.increase(round);
      link.value = code.read(link.value);
      code.ifZero(link.value, exit);
    });
  });
}

/** word * count by repeated addition, for count <= 4B. It loops, so it is for the preprocessing only. */
export function addRepeatedly(code: Builder, word: Word, count: Word): Word {
  const sum = code.variable(0);
  repeat(code, count, () => code.increase(sum, word));
  return sum.value;
}

/** size * count, for count <= 4B. */
export const productSize = (size: Size, count: Size): Size =>
  sizeFrom({ kind: "product", parts: [size, count], multiply: addRepeatedly });
