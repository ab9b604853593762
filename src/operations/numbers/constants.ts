/** Numbers that depend on no operand. Their digits depend on N, so the preprocessing computes them into registers. */
import { type Builder, Table, type Word } from "../../compiler/index.js";
import { Columns } from "../digits/columns.js";
import { multiply } from "../digits/multiply.js";
import { type Digits, type Radix, RADIX_B, radixN, type Width } from "../digits/radix.js";
import { DigitsVariable, resize } from "../digits/vector.js";
import { REFERENCE, repeat } from "../tables/base.js";
import { bit, digitsIn, natural, type Natural, widthBelow } from "./natural.js";

function inRegisters(code: Builder, name: string, length: number, compute: (code: Builder) => Digits): Digits {
  const table = new Table({
    name: `${name}, ${length} digits`,
    summary: "The digits of a constant.",
    registers: Array.from({ length }, (_, at) => `digit ${at} of ${name}`),
    fill: (code, self) =>
      resize(compute(code), length).forEach((digit, at) => code.define(self.register(code, at), digit)),
  });
  return table.registers.map((_, at) => table.register(code, at));
}

/** Gives a constant in base B its digits in the other bases. */
function inEveryBase(name: string, inB: Natural): Natural {
  return {
    ...inB,
    digitsIn: (code, radix: Radix) =>
      inRegisters(code, `${name} in base ${radix.name}`, radix.digitsFor(inB.width), (code) =>
        digitsIn(code, inB, radix),
      ),
  };
}

/** The number whose base-B digits `compute` gives. `name` identifies it. */
export const precomputed = (code: Builder, name: string, width: Width, compute: (code: Builder) => Digits): Natural =>
  inEveryBase(name, natural(RADIX_B, inRegisters(code, `${name} in base B`, width.b, compute), width));

const CHUNK_BITS = 6;

export function literal(code: Builder, value: bigint | number): Natural {
  const bits = value.toString(2);
  if (bits.length === 1) return bit(Number(bits));
  const width = { n: bits.length, b: Math.ceil(bits.length / CHUNK_BITS) };
  code.program.requireBase(1 + (width.b === 1 ? Number(value) : 2 ** CHUNK_BITS));
  if (width.b === 1) return inEveryBase(`${value}`, natural(RADIX_B, [Number(value)], width));
  const chunks = bits.padStart(width.b * CHUNK_BITS, "0").match(new RegExp(`.{${CHUNK_BITS}}`, "g")) ?? [];
  // Horner's rule on the literal's text.
  return precomputed(code, `${value}`, width, (code) =>
    chunks.reduce<Digits>((x, chunk) => multiply(code, [2 ** CHUNK_BITS], x, x.length + 1, [parseInt(chunk, 2)]), []),
  );
}

/** The base-B digits of a word that is at most N. */
function wordDigits(code: Builder, word: Word): Digits {
  const pieces = radixN(code).pieces(code, word);
  const columns = new Columns(code, RADIX_B, pieces.length + 1);
  pieces.forEach((piece, at) => columns.addTerm(at, piece));
  return columns.carry();
}

/** N^n */
export function powerOfN(code: Builder, n: number): Natural {
  const width = { n: n + 1, b: widthBelow(code, n).b + 1 };
  return precomputed(code, `N^${n}`, width, (code) => {
    const base = wordDigits(code, code.getN());
    const power = new DigitsVariable(code, width.b, [1]);
    repeat(code, n, () => (power.value = multiply(code, base, power.value, width.b)));
    return power.value;
  });
}

/** The base-B digits of the reference integer. For the preprocessing. */
export const referenceDigits = (code: Builder): Digits => wordDigits(code, REFERENCE.word(code)).slice(0, 3);
