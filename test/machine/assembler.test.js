import t from "tap";
import { assemble } from "#src/machine/assembler.js";

t.test("labels, comments, case, commas and line ends", async (t) => {
  const text = "\uFEFF# count: up\r\n\r\n  start: a:CST 1,\t007 ; Halt\rLoop:\n\tjzero 0, LOOP, end# x\nadd\nend:";
  t.strictSame(assemble(text), { instructions: [["Cst", 1, 7], ["Jzero", 0, 1, 3], ["Add"]], lines: [3, 5, 6] });
});

t.test("a number in front of an instruction, and // comments", async (t) => {
  const text = "// a: Halt\n0: Cst 2 7// x\n1 Add\n002. a: Add\nb: 3) Jzero 2 a b\n4:\nHalt //; x\n5:";
  const instructions = [["Cst", 2, 7], ["Add"], ["Add"], ["Jzero", 2, 2, 3], ["Halt"]];
  t.strictSame(assemble(text), { instructions, lines: [2, 3, 4, 5, 7] });
});

t.test("a label may be any word", async (t) => {
  for (const label of ["halt", "constructor", "__proto__", "répète", ".L1"]) {
    t.strictSame(assemble(`Add\n${label}: Jzero 0 ${label} 0`).instructions[1], ["Jzero", 0, 1, 0], label);
  }
});

t.test("Div and Mod need the option", async (t) => {
  t.strictSame(assemble("Div\nMod", { operations: ["Div", "Mod"] }).instructions, [["Div"], ["Mod"]]);
  for (const name of ["Div", "Mod"]) t.throws(() => assemble(name), /is not an instruction/);
});

t.test("a mistake has its line, column and cause", async (t) => {
  const cases = [
    ["Add\n  Mult", 2, 3, /"Mult" is not an instruction/],
    ["toString", 1, 1, /not an instruction/],
    [" Cst 1", 1, 2, /Too few arguments: Cst takes a register, then a constant/],
    ["Add 1", 1, 5, /Too many arguments: Add takes no arguments/],
    ["Jzero 0 1 1 1", 1, 13, /Too many/],
    ["Cst 0 1,000", 1, 9, /Too many/],
    ["Cst 0 -1", 1, 7, /natural number/],
    ["Cst 0 1.5", 1, 7, /natural number/],
    ["Cst 0 1e3", 1, 7, /natural number/],
    ["a: Move a 1", 1, 9, /A register is a natural number/],
    ["Cst 0 9007199254740992", 1, 7, /too large/],
    ["Jzero 0 0 nowhere", 1, 11, /"nowhere" is not defined/],
    ["a: Add\n A: Add", 2, 2, /already defined on line 1/],
    ["1a: Add", 1, 1, /cannot be a label/],
    ["1: Add", 1, 1, /This is instruction 0, but it is numbered "1". Number the instructions from 0/],
    ["0 Add\n// gap\n 2 Add", 3, 2, /This is instruction 1, but/],
    ["0 Add\n0:", 2, 1, /This is instruction 1, but/],
    ["0", 1, 1, /"0" is not an instruction/],
    ["0 1 Add", 1, 1, /"0" is not an instruction/],
    ["Add / 2", 1, 5, /Too many/],
    ["Add ; \uFFFD\ncaf\uFFFD: Add", 2, 4, /not valid UTF-8/],
    ["Add\nJzero 0 3 0", 2, 9, /targets go from 0 to 2/],
    ["\uFEFF: Add", 1, 1, /not an instruction/],
    [`Cst 0 ${"9".repeat(1e6)}`, 1, 7, /^.{0,100}$/],
  ];
  for (const [text, line, column, message] of cases) {
    t.throws(() => assemble(text), { name: "SourceError", line, column, message }, text.slice(0, 30));
  }
});

t.test("many labels on one line", async (t) => {
  const labels = Array.from({ length: 200_000 }, (_, k) => `l${k}:`).join("");
  t.strictSame(assemble(`Add\n${labels} Jzero 0 l0 l199999`).instructions[1], ["Jzero", 0, 1, 1]);
});
