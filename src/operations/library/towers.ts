/** The iterated exponential, its inverse, and Ackermann's function. docs/beyond-the-paper.md has the proofs. */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { subtract } from "../digits/add.js";
import { Columns } from "../digits/columns.js";
import { multiply } from "../digits/multiply.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { changeIf, DigitsVariable, fit, ifAnyNonzero } from "../digits/vector.js";
import {
  arithmeticRadix,
  asDigit,
  bit,
  convertedTo,
  digitsIn,
  inBaseB,
  logarithmic,
  mergeNumbers,
  natural,
} from "../numbers/natural.js";
import { BINARY, type Operation } from "../operation.js";
import { BASE, productSize, repeat } from "../tables/base.js";
import { forEachBase, Powers } from "../tables/powers.js";
import {
  BITS,
  HALVES,
  largestDigit,
  minimum,
  monus,
  predecessor,
  requireLengthsFit,
  TIMES_B,
} from "../tables/small-words.js";
import { lookUp, type Sequence } from "../theorems/sequence.js";
import { ceilingLog } from "./log.js";
import { ifBelowTwo } from "./pow.js";

/** In these tables B - 1 stands for every number from B - 1 on. No power with that exponent is below B^limit. */
const saturated = (code: Builder, compute: (tooLong: () => void) => Digits): Word =>
  code.merge((give) => {
    const tooLong = (): void => give([largestDigit(code)]);
    give(fit(code, compute(tooLong), 1, tooLong));
  })[0];

/** Rows 0 to k. Both functions are saturated by row k, so it stands for all later rows. */
const ROWS = productSize(BASE, scaled(BITS, 1, 1));
const cell = (code: Builder, row: Word, column: Word): Word => code.add(TIMES_B.get(code, row), column);
const clampedCell = (code: Builder, row: Word, column: Word): Word =>
  cell(code, minimum(code, row, BITS.word(code)), column);

const TOWER = new Table({
  name: "TOWER",
  summary: "min(tower(x, y), B - 1) at B * y + x, for 2 <= x < B and y <= k.",
  size: ROWS,
  fill(code, self) {
    forEachBase(code, (x) => {
      const value = code.variable(1);
      repeat(code, code.add(BITS.word(code), 1), (height) => {
        self.set(code, cell(code, height, x), value.value);
        value.value = saturated(code, (tooLong) => new Powers(1).getWithin(code, x, value.value, tooLong));
      });
    });
  },
});

export const tower: Operation = {
  name: "tower",
  operands: BINARY,
  summary: "x^x^...^x with y copies of x, and 1 for y = 0",
  overflows: true,
  apply(code, operands, { limit, overflow }) {
    requireLengthsFit(code, limit + 1);
    const radix = arithmeticRadix(code, ...operands);
    const [x, y] = operands.map((operand) => convertedTo(code, operand, radix));
    return mergeNumbers(code, radix, (give) => {
      const [base, height] = [x, y].map((operand) => saturated(code, (tooLong) => [asDigit(code, operand, tooLong)]));
      code.step("closed forms", () => {
        // Towers of zeros alternate, and B is even.
        code.ifZero(base, () => give(bit(monus(code, 1, HALVES.get(code, inBaseB(code, y)[0] ?? 0)))));
        code.ifZero(height, () => give(bit(1)));
        for (const word of [base, height]) code.ifZero(predecessor(code, word), () => give(x));
      });
      // tower(x, y) = x^tower(x, y - 1). If x is B - 1 or more, so is the exponent, and that overflows.
      code.step("look up the power", () => {
        const exponent = TOWER.get(code, clampedCell(code, predecessor(code, height), base));
        give(new Powers(limit).resultIn(code, radix, base, exponent, overflow));
      });
    });
  },
};

const logStarTable = (length: number): Table =>
  new Table({
    name: `LOGSTAR_${length}`,
    summary: "The least k with tower(x, k) >= e, at B * e + x, for each e that is a logarithm.",
    size: productSize(BASE, scaled(BITS, length, 1)),
    fill(code, self) {
      forEachBase(code, (x) => {
        const height = code.variable(0);
        repeat(code, scaled(BITS, length, 1).word(code), (e) => {
          code.ifNonzero(monus(code, e, TOWER.get(code, cell(code, height.value, x))), () => code.increase(height));
          self.set(code, cell(code, e, x), height.value);
        });
      });
    },
  });

export const logstar: Operation = {
  name: "logstar",
  operands: BINARY,
  summary: "The least k with tower(x, k) >= y",
  undefinedWhen: "x < 2",
  apply(code, [x, y], context) {
    const [base, argument] = [inBaseB(code, x), inBaseB(code, y)];
    requireLengthsFit(code, argument.length + 1);
    ifBelowTwo(code, base, context.undefined);
    // For y >= 2, logstar(x, y) = 1 + logstar(x, e) with e = logceil(x, y), which is a digit.
    const e = ceilingLog(code, base, argument);
    const [height = 0] = code.step("look up the rest", () =>
      changeIf(code, e, [0], () =>
        code.merge((give) => {
          ifAnyNonzero(code, base.slice(1), () => give([minimum(code, e, 2)]));
          give([code.add(logStarTable(argument.length).get(code, cell(code, code.guard(e), base[0] ?? 0)), 1)]);
        }),
      ),
    );
    return logarithmic(height, y.width.n);
  },
};

const ACKERMANN = new Table({
  name: "ACKERMANN",
  summary: "min(e, B - 1) where A(x + 3, y) = 2^e - 3, at B * x + y, for x <= k and y < B.",
  size: ROWS,
  fill(code, self) {
    const base = BASE.word(code);
    const cursor = new Cursor(code, self);
    repeat(code, base, (y) => cursor.put(minimum(code, code.add(y, 3), largestDigit(code))));
    repeat(code, BITS.word(code), (above) => {
      const value = code.variable(1);
      repeat(code, base, () => {
        const exponent = self.get(code, cell(code, above, value.value));
        cursor.put(exponent);
        value.value = saturated(code, (tooLong) =>
          minusThree(code, new Powers(2).getWithin(code, 2, exponent, tooLong)),
        );
      });
    });
  },
});

const minusThree = (code: Builder, x: Digits): Digits => subtract(code, RADIX_B, x, [3]).difference;

const ACKERMANN_VALUES: Sequence = {
  name: "ackermann_value",
  summary: "max(0, 2^x - 3)",
  generate(code, length, put) {
    put([]);
    put([]);
    const value = new DigitsVariable(code, length, [1]);
    code.loopAtMost(scaled(BITS, length), (exit) => {
      put(value.value);
      value.value = fit(code, multiply(code, [2], value.value, length + 1, [3]), length, exit);
    });
  },
};

export const ackermann: Operation = {
  name: "ackermann",
  operands: BINARY,
  summary: "The Ackermann-Peter function A(x, y)",
  overflows: true,
  apply(code, [x, operand], context) {
    requireLengthsFit(code, context.limit + 1);
    const radix = arithmeticRadix(code, x, operand);
    const y = convertedTo(code, operand, radix);
    const row = asDigit(code, x, context.overflow);
    return mergeNumbers(code, radix, (give) => {
      code.step("closed forms", () =>
        code.ifZero(monus(code, row, 2), () => {
          // Rows 0 to 2 are y + 1, y + 2 and 2y + 3.
          const digits = digitsIn(code, y, radix);
          const width = { n: y.width.n + 2, b: y.width.b + 1 };
          const columns = new Columns(code, radix, radix.digitsFor(width));
          columns.addTerm(0, code.add(code.guard(row), 1), 2);
          for (const term of [digits, changeIf(code, monus(code, row, 1), [], () => digits)]) {
            term.forEach((digit, at) => columns.addDigit(at, digit));
          }
          give(natural(radix, columns.carry(), width));
        }),
      );
      const column = asDigit(code, y, context.overflow);
      const exponent = ACKERMANN.get(code, clampedCell(code, monus(code, row, 3), column));
      give(lookUp(code, ACKERMANN_VALUES, radix, exponent, context));
    });
  },
};
