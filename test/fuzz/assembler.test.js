import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { assemble } from "#src/machine/assembler.js";
import { OPCODE_NAMES, pack } from "#src/machine/instructions.js";
import { printInstruction } from "#src/machine/listing.js";
import { runProgram } from "#src/machine/run.js";
import { SourceError } from "#src/machine/source-error.js";
import { decodeText, splitLines } from "#src/machine/text.js";
import { fuzzOptions } from "../support/fuzz.js";
import { place, unplacedProgram } from "../support/random-programs.js";

const OPTIONS = { operations: ["Div", "Mod"] };
const LIMITS = { N: 9, valueLimit: 200, cellLimit: 100, input: [1, 2], budget: 2000, outputLimit: 10 };
const programs = unplacedProgram.map((instructions) => place(instructions));
const print = (instructions) => instructions.map(printInstruction).join("\n");

/** A text is either refused at a place in it, or is a program that prints back and runs. Returns which. */
function isAccepted(text) {
  let instructions;
  try {
    ({ instructions } = assemble(text, OPTIONS));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    assert.match(splitLines(text.replace(/^\uFEFF/, ""))[error.line - 1][error.column - 1], /\S/);
    return false;
  }
  assert.deepEqual(assemble(print(instructions), OPTIONS).instructions, instructions);
  assert.ok(runProgram([pack(instructions)], LIMITS).total <= LIMITS.budget);
  return true;
}

t.test("every spelling of a program assembles to that program", async () => {
  const spelling = fc.record({
    letters: fc.constantFrom("toUpperCase", "toLowerCase", "toString"),
    separator: fc.constantFrom(" ", ",", " , ", "\t", "\u00A0"),
    comment: fc.constantFrom("", ";Halt", " # a: b", " ;#", "//a: 1"),
    numbered: fc.constantFrom("", " ", ": "),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
    labelled: fc.boolean(),
    mark: fc.constantFrom("", "\uFEFF"),
    encoding: fc.constantFrom("utf8", "utf16le"),
  });
  const reads = fc.property(programs, spelling, (instructions, style) => {
    const lines = instructions.map(([name, ...args], at) => {
      const words = args.map((arg, k) => (style.labelled && name === "Jzero" && k > 0 ? `AT${arg}` : arg));
      return `${style.numbered && at + style.numbered}at${at}: ${[name[style.letters](), ...words].join(style.separator)}${style.comment}`;
    });
    const text = style.mark + [...lines, `at${lines.length}:`].join(style.lineEnd);
    assert.deepEqual(assemble(decodeText(Buffer.from(text, style.encoding)), OPTIONS).instructions, instructions);
  });
  fc.assert(reads, fuzzOptions(300));
});

t.test("a damaged listing is refused or runs", async (t) => {
  const scrap = fc.oneof(
    fc.constantFrom(...OPCODE_NAMES, " ", "\n", ":", ",", ";", "a:", "a", "-", "0", "1e9", "9".repeat(17), "\0"),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), scrap), { maxLength: 3 });
  const outcomes = new Set();
  const survives = fc.property(programs, edits, (instructions, changes) => {
    let text = print(instructions);
    for (const [position, removed, inserted] of changes) {
      const at = position % (text.length + 1);
      text = text.slice(0, at) + inserted + text.slice(at + removed);
    }
    outcomes.add(isAccepted(text));
  });
  fc.assert(survives, fuzzOptions(1000));
  t.equal(outcomes.size, 2, "both happen");
});

t.test("any bytes are refused or decoded to well-formed text", async () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x0a, 0x20, 0x41, 0xd8, 0xfe, 0xff));
  const survives = fc.property(fc.array(byte), (bytes) => {
    let text;
    try {
      text = decodeText(Uint8Array.from(bytes));
    } catch (error) {
      return assert.ok(error instanceof SourceError, error);
    }
    assert.ok(text.isWellFormed());
    isAccepted(text);
  });
  fc.assert(survives, fuzzOptions(1000));
});
