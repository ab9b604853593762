import t from "tap";
import { instructionAt, lengthOf, pack, unpack } from "#src/machine/instructions.js";

t.test("packing keeps every instruction and its place in the program", async (t) => {
  const instructions = [["GetN", 2], ["Cst", 3, 2 ** 40], ["Add"], ["Jzero", 0, 14, 15], ["Halt"]];
  const code = pack(instructions, 10);
  t.strictSame(unpack(code), instructions);
  t.equal(lengthOf(code), 5);
  t.strictSame(instructionAt(code, 13), ["Jzero", 0, 14, 15]);
});
