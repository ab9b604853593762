/**
 * The inverse of a function that outgrows every polynomial. docs/beyond-the-paper.md has the proof.
 *
 * Fewer than g * B values of f have at most w digits, for a constant g. The last of each group of g is a key in a trie
 * of depth w, which finds the group. A binary search finds the value in it.
 */
import { type Builder, Cursor, scaled, Table, type Word } from "../../compiler/index.js";
import { add, equal, less } from "../digits/add.js";
import { type Digits, RADIX_B } from "../digits/radix.js";
import { changeIf, DigitsVariable, resize } from "../digits/vector.js";
import { inBaseB, natural } from "../numbers/natural.js";
import { forParts, type Operation, UNARY } from "../operation.js";
import { BASE, BASE_SQUARED, repeat } from "../tables/base.js";
import { digitPlanes } from "../numbers/tabulated.js";
import { bitsIn, HALVES, largestDigit, TIMES_B } from "../tables/small-words.js";
import { valueInTable } from "./tabulating.js";

/** f(y) >= y^k for every y >= superpolynomial(k). */
export interface SuperpolynomialGrowth {
  readonly superpolynomial: (k: number) => number | bigint;
}

const LEAST_BASE_BITS = 6;
/** The table of values has more rows than the threshold. */
const LARGEST_THRESHOLD = 2 ** 24;

/** What the tables for operands of `length` digits are made from. */
interface Plan {
  readonly f: Operation;
  readonly name: string;
  readonly length: number;
  /** g, a power of two with g * B above both B and the threshold from which f(y) >= y^length. */
  readonly group: number;
  /** The digits of a y below g * B. */
  readonly argumentLength: number;
}

function thresholdOf({ superpolynomial }: SuperpolynomialGrowth, k: number): number {
  const threshold = Number(superpolynomial(k));
  if (Number.isInteger(threshold) && threshold >= 0 && threshold <= LARGEST_THRESHOLD) return threshold;
  throw new RangeError(
    `growth.superpolynomial(${k}) is ${threshold}. It must be a natural number up to ${LARGEST_THRESHOLD}, ` +
      "because f is tabulated that far. A smaller d asks for a smaller k.",
  );
}

/**
 * Row y holds max(f(0), ..., f(y)), which has the same inverse as f and never falls. From the first value that is too
 * long or not known on, it holds the largest number instead, which no x is above.
 */
const valuesTable = ({ f, name, length, group, argumentLength }: Plan): Table =>
  new Table({
    name,
    summary: `At y: min(B^${length} - 1, the greatest of ${f.name}(0..y)), the digits of y, and 1 once one of those values is unknown.`,
    size: scaled(BASE, group),
    planes: [...digitPlanes(name, length), ...digitPlanes(`${name}_Y`, argumentLength), `${name}_UNKNOWN`],
    fill(code, self) {
      const largest = resize([], length).fill(largestDigit(code));
      const y = new DigitsVariable(code, argumentLength);
      const greatest = new DigitsVariable(code, length);
      const [isPast, isUnknown] = [code.variable(0), code.variable(0)];
      const cursor = new Cursor(code, self);
      cursor.fillRest(() => {
        code.block((ready) => {
          code.ifNonzero(isPast.value, ready);
          code.block((tooLarge) => {
            code.block((giveUp) => {
              const value = valueInTable(code, f, y.value, length, { tooLarge, giveUp });
              code.ifNonzero(less(code, RADIX_B, greatest.value, value), () => (greatest.value = value));
              ready();
            });
            isUnknown.value = 1;
          });
          greatest.value = largest;
          isPast.value = 1;
        });
        cursor.put(...greatest.value, ...y.value, isUnknown.value);
        y.value = add(code, RADIX_B, y.value, [1]);
      });
      // Only a false promise of growth leaves the last row short of the largest number, and a search without an end.
      code.ifZero(isPast.value, () => {
        const last = code.add(code.times(largestDigit(code), group), group - 1);
        self.setRow(code, last, largest);
        self.set(code, last, 1, length + argumentLength);
      });
    },
  });

/** Key i is the last value of group i. Keys that agree above digit p share a node there, named by the first of them. */
const trieTable = ({ name, length, group }: Plan, values: Table): Table =>
  new Table({
    name: `${name}_TRIE`,
    summary:
      `In plane p, at B * node + digit: 2i + 1 if key i = ${name}[${group}i + ${group - 1}] is the first with the ` +
      "node's higher digits and that digit at p, else 2i for the first key above those digits.",
    size: BASE_SQUARED,
    planes: digitPlanes(`${name}_TRIE`, length),
    fill(code, self) {
      const keyAt = (i: Word): Digits => values.row(code, code.add(code.times(i, group), group - 1), length);
      for (let position = 0; position < length; position++) fillLevel(code, self, position, keyAt);
    },
  });

/** The keys rise, so each slot is written once, in order. The last key is the largest number, and ends the last node. */
function fillLevel(code: Builder, trie: Table, position: number, keyAt: (i: Word) => Digits): void {
  code.step(`level ${position}`, () => {
    const cursor = new Cursor(code, trie, 0, 1, position);
    const node = code.variable(0);
    const previous = new DigitsVariable(code, trie.planes.length - position);
    repeat(code, BASE.word(code), (i) => {
      const [digit, ...higher] = keyAt(i).slice(position);
      code.block((repeated) => {
        code.ifNonzero(i, () => {
          code.ifZero(equal(code, RADIX_B, higher, previous.value.slice(1)), () => (node.value = TIMES_B.get(code, i)));
          code.ifNonzero(equal(code, RADIX_B, [digit, ...higher], previous.value), repeated);
        });
        const twice = code.times(i, 2);
        cursor.fillTo(code.add(node.value, digit), () => cursor.put(twice));
        cursor.put(code.add(twice, 1));
      });
      previous.value = [digit, ...higher];
    });
  });
}

/** The first i whose key is at least x. */
function rankOf(code: Builder, trie: Table, x: Digits): Word {
  const [rank = 0] = code.merge((give) => {
    let i: Word = 0;
    for (let position = x.length - 1; position >= 0; position--) {
      const slot = trie.get(code, code.add(i === 0 ? 0 : TIMES_B.get(code, i), x[position]), position);
      const [goesOn, next] = HALVES.row(code, slot);
      if (position > 0) code.ifZero(goesOn, () => give([next]));
      i = next;
    }
    give([i]);
  });
  return rank;
}

export const superpolynomialInverse = (
  f: Operation,
  { name, summary }: Pick<Operation, "name" | "summary">,
  growth: SuperpolynomialGrowth,
): Operation => ({
  name,
  operands: UNARY,
  summary,
  hasParts: true,
  apply(code, [x], context) {
    const length = x.width.b;
    const threshold = thresholdOf(growth, length);
    const groupBits = Math.max(1, bitsIn(threshold) - LEAST_BASE_BITS);
    const group = 2 ** groupBits;
    // A stride is chosen by a branch, so it must be below 2B^2.
    code.program.requireBase(Math.max(2 ** LEAST_BASE_BITS, Math.sqrt(group)));
    const argumentLength = 1 + Math.ceil(groupBits / LEAST_BASE_BITS);
    const plan = { f, name: `${name.toUpperCase()}_${length}`, length, group, argumentLength };
    const values = valuesTable(plan);

    const digits = resize(inBaseB(code, x), length);
    let y = code.step("find the group in the trie", () =>
      code.times(rankOf(code, trieTable(plan, values), digits), group),
    );
    code.step("search the group", () => {
      for (let stride = group / 2; stride >= 1; stride /= 2) {
        const isBelow = less(code, RADIX_B, values.row(code, code.add(y, stride - 1), length), digits);
        y = code.add(y, ...changeIf(code, isBelow, [0], () => [stride]));
      }
    });
    const row = values.row(code, y, argumentLength + 1, length);
    code.ifNonzero(row[argumentLength], forParts(context).overflow);
    // f(y) >= y from the threshold on, so the answer is at most x or the threshold.
    return natural(RADIX_B, row, { n: Math.max(x.width.n, bitsIn(threshold)), b: argumentLength });
  },
});
