/** The tables that stand in for tests in an addition expression. Words that are tested or chosen between are below 2B^2. */
import { constantSize, scaled, Table, tabulate } from "../../compiler/index.js";
import type { Gates } from "../../compiler/passes/remove-branches.js";
import { BASE_SQUARED } from "./base.js";

const GATED_WORDS = scaled(BASE_SQUARED, 2, 1);

const IDENTITY = new Table({
  name: "IDENTITY",
  summary: "x itself.",
  size: GATED_WORDS,
  fill: (code, self) => tabulate(code, self, (x) => [x]),
});

const IS_ZERO = new Table({
  name: "IS_ZERO",
  summary: "1 for x = 0, else 0.",
  size: GATED_WORDS,
  fill: (code, self) => self.set(code, 0, 1),
});

const GATE = new Table({
  name: "GATE",
  summary: "The address of the table of bit * x: zeros for bit 0, IDENTITY for bit 1.",
  size: constantSize(2),
  fill(code, self) {
    self.set(code, 0, IS_ZERO.address(code, 1));
    self.set(code, 1, IDENTITY.address(code));
  },
});

export const GATES: Gates = {
  isZero: (code, word) => IS_ZERO.get(code, word),
  keepIf: (code, bit, word) => code.read(code.add(word, GATE.get(code, bit))),
};
