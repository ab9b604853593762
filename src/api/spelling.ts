/** Natural numbers as people type them. A text is read exactly or refused; nothing is rounded, cut or read as 0. */
import { quote } from "./problem.js";

/** Its message continues a sentence that starts with the parameter's name. */
export class Misspelling extends Error {}

const ENORMOUS_BITS = 4096;
/** Stands for a power that is far past every N^d, and so was not computed. */
export const ENORMOUS = 1n << BigInt(ENORMOUS_BITS);

const DECIMAL = /^\d+$/;
const PREFIXED = /^0(x[\da-f]+(_[\da-f]+)*|b[01]+(_[01]+)*)$/i;
const GROUPED = /^\d{1,3}([_'\u2019\u02bc\p{Zs}]\d{3})+$/u;
const PUNCTUATED = /^[1-9]\d{0,2}([,.])\d{3}(\1\d{3})+$/;
// A + in a query string arrives as a space, in an exponent too.
const SCIENTIFIC = /^(\d+)e[+ ]?(\d+)$/i;
const POWER = /^(\d+) *(?:\^|\*\*) *(\d+)(?: *([-+\u2212]) *(\d+))?$/;

const NEGATIVE = "is negative; only natural numbers are accepted";
const FRACTION = "is written as a fraction; give a whole number";

/** The first pattern that matches an unreadable text names the cause. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^[-\u2212\u2013] *[\d.]/, NEGATIVE],
  [/^[-\u2212]?(inf|infinity|\u221e)$/i, "is infinite; give a natural number"],
  [/^[1-9]\d{0,2}[,.]\d{3}$/, "is ambiguous: the mark may group thousands or start a fraction; leave it out"],
  [/^\d+[,.]\d+e[+ ]?\d+$/i, "looks rounded by a spreadsheet; format the cell as text and give every digit"],
  [/^\d+([,.]\d+)?e-\d+$|^\d+ *\/ *\d+$/i, FRACTION],
  [/^(\d*|\d{1,3}([_' ,]\d{3})+(?=\.)|\d{1,3}([_' .]\d{3})+(?=,))[,.]\d+$|^\d+\.$/, FRACTION],
  [/^\d+\^\d+ \d+$/, "has a space after the power; in a URL, write + as %2B"],
  [/^\d[\d_'\u2019,.\s]*$/, "is not in groups of three digits; give one number, without separators"],
];

/** base^exponent + offset, where `offset` is a signed decimal. */
function power(base: bigint, exponent: bigint, offset = "0"): bigint {
  if (base < 2n) return (exponent === 0n ? 1n : base) + BigInt(offset);
  const leastBits = BigInt(base.toString(2).length - 1) * exponent;
  return leastBits > ENORMOUS_BITS + 4 * offset.length ? ENORMOUS : base ** exponent + BigInt(offset);
}

function fromText(typed: string): bigint {
  if (DECIMAL.test(typed)) return BigInt(typed);
  if (typed.trim() === "") throw new Misspelling("is empty; give a natural number");
  const text = typed.trim().replace(/^\+/, "");
  const refusal = (cause: string) => new Misspelling(`= ${quote(typed)} ${cause}`);

  if (PREFIXED.test(text)) return BigInt(text.replaceAll("_", ""));
  if (DECIMAL.test(text) || GROUPED.test(text) || PUNCTUATED.test(text)) return BigInt(text.replace(/\D/g, ""));

  const scientific = SCIENTIFIC.exec(text);
  if (scientific) {
    const mantissa = BigInt(scientific[1]);
    const scale = mantissa === 0n ? 0n : power(10n, BigInt(scientific[2]));
    return scale === ENORMOUS ? ENORMOUS : mantissa * scale;
  }

  const powered = POWER.exec(text);
  if (powered) {
    const [, base, exponent, sign = "+", offset = "0"] = powered;
    const value = power(BigInt(base), BigInt(exponent), (sign === "+" ? "" : "-") + offset);
    if (value < 0n) throw refusal(NEGATIVE);
    return value;
  }

  const cause = CAUSES.find(([pattern]) => pattern.test(text))?.[1];
  throw refusal(cause ?? "is not a natural number; write it like 1234, 1_234, 0x4d2, 1e6 or 2^64-1");
}

function fromNumber(value: number): bigint {
  if (value < 0) throw new Misspelling(`= ${value} ${NEGATIVE}`);
  if (Number.isSafeInteger(value)) return BigInt(value);
  if (value > Number.MAX_SAFE_INTEGER) {
    throw new Misspelling("is a number past 2^53 - 1, which may have been rounded already; give it as a string");
  }
  throw new Misspelling(`= ${value} ${Number.isNaN(value) ? "is not a number" : FRACTION}`);
}

/** The value that was meant, or ENORMOUS for a power past that. */
export function readNatural(value: unknown): bigint {
  if (typeof value === "string") return fromText(value);
  if (typeof value === "number") return fromNumber(value);
  if (typeof value === "bigint") return value < 0n ? fromText(String(value)) : value;
  // This is how a repeated parameter of a URL arrives.
  if (Array.isArray(value)) throw new Misspelling("is repeated, or a list; give it once, as one number");
  const kind = value === null ? "null" : `of type ${typeof value}`;
  throw new Misspelling(`is ${kind}; give a natural number, best as a string`);
}

export function isNatural(text: string): boolean {
  try {
    fromText(text);
    return true;
  } catch (error) {
    if (error instanceof Misspelling) return false;
    throw error;
  }
}
