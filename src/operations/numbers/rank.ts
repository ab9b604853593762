/**
 * Where a number stands in a sequence that grows exponentially: the paper's way to invert one. The rough length of x
 * leaves a bounded number of candidates, and a binary search compares x with those, in the base that x is in.
 */
import { type Builder, Cursor, scaled, type Size, sumSize, Table, type Word } from "../../compiler/index.js";
import { complement, exceeds } from "../digits/add.js";
import { ADDITION_N, type Digits, type Radix, RADIX_N } from "../digits/radix.js";
import { roughLength } from "../digits/rough-length.js";
import { BITS } from "../tables/small-words.js";
import { digitPlanes } from "./tabulated.js";

/** A non-decreasing sequence f(0), f(1), ... */
export interface Thresholds {
  /** With the radix and the length, it identifies the table. */
  readonly name: string;
  /** A formula for f(y). */
  readonly summary: string;
  /** The most terms that any range [a, 2a) holds, or that are 0. */
  readonly candidates: number;
  /** At least the number of terms that `generate` puts. */
  readonly count: Size;
  /** Emits code that passes the terms to `put`, for as long as x could be above them. */
  readonly generate: (code: Builder, put: (term: Digits) => void, giveUp: () => void) => void;
  /** True if `generate` may end by `giveUp`, at a term that it cannot compute. */
  readonly mayGiveUp?: boolean;
}

function thresholdTable(f: Thresholds, radix: Radix, length: number): Table {
  const name = `${f.name}_${radix.name}${length}`;
  const mostRoughLength = scaled(BITS, length * radix.piecesPerDigit);
  return new Table({
    name,
    summary:
      `At y, the complements of the ${length} base-${radix.name} digits of ${f.summary}, and 0 once that is too large. ` +
      "FIRST holds, for each rough length, the number of terms that are roughly shorter.",
    size: sumSize(scaled(f.count, 1, f.candidates + 1), mostRoughLength),
    planes: [...digitPlanes(name, length), ...(f.mayGiveUp ? [`${name}_UNKNOWN`] : []), `${name}_FIRST`],
    fill(code, self) {
      // The rows that are left 0 stand for the largest number, which no x is above.
      const firsts = new Cursor(code, self, 0, 1);
      const y = code.variable(0);
      const put = (term: Digits): void => {
        self.setRow(code, y.value, complement(code, radix, term, length));
        firsts.fillTo(code.add(roughLength(code, term, radix), 1), () => firsts.put(y.value));
        code.increase(y);
      };
      f.generate(code, put, () => self.set(code, y.value, 1, length));
      firsts.fillRest(() => firsts.put(y.value));
    },
  });
}

/**
 * `exceeds` in base N, from the top digit down. Its longest path is a little longer, but it mostly stops after one read,
 * whereas each read in a chain of carries waits for the one before, in a table that is too large for a cache.
 */
function exceedsFromTop(code: Builder, x: Digits, complementOfY: Digits): Word {
  const [isAbove = 0] = code.merge((give) => {
    for (let at = x.length - 1; at >= 0; at--) {
      const carryAt = ADDITION_N.address(code, code.add(complementOfY[at], x[at]), 1);
      if (at === 0) return give([code.read(carryAt)]);
      const [isGreater, isAtLeast] = [0, 1].map((more) => code.read(code.add(carryAt, more)));
      code.ifNonzero(isGreater, () => give([1]));
      code.ifZero(isAtLeast, () => give([0]));
    }
  });
  return isAbove;
}

/** The least y with f(y) >= x. `isUnknown` is nonzero if that y is the one at which f was given up. */
export function rank(code: Builder, f: Thresholds, radix: Radix, x: Digits): { y: Word; isUnknown: Word } {
  const table = thresholdTable(f, radix, x.length);
  const isFromTop = radix === RADIX_N && code.program.settings.form !== "expression";
  let y = code.step("find the candidates", () => table.get(code, roughLength(code, x, radix), table.planes.length - 1));
  code.step("compare with them", () => {
    for (let left = f.candidates; left > 0; left = Math.floor(left / 2)) {
      const stride = Math.ceil(left / 2);
      const threshold = table.row(code, code.add(y, stride - 1), x.length);
      const isAbove = isFromTop ? exceedsFromTop(code, x, threshold) : exceeds(code, radix, x, threshold);
      y = code.add(y, code.times(isAbove, stride));
    }
  });
  return { y, isUnknown: f.mayGiveUp ? table.get(code, y, x.length) : 0 };
}
