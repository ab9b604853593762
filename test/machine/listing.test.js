import t from "tap";
import { assemble } from "#src/machine/assembler.js";
import { printListing } from "#src/machine/listing.js";
import { wholeProgram } from "#src/machine/program.js";
import { sampleImage } from "../support/sample-image.js";

t.test("the whole program is the preprocessing and then one procedure", async (t) => {
  const { code, ...head } = wholeProgram(sampleImage, "pred");
  const registers = { perN: 2, fixed: 10 };
  t.strictSame(head, { op: "pred", operands: ["x"], d: 1, primitives: ["Add"], registers, entry: 24, bound: 8 });
  t.strictSame([code.length, code[0], code[15], code[24]], [32, ["GetN", 2], ["Jzero", 0, 16, 23], ["Input", 0]]);
});

t.test("a listing names its tables and steps, and assembles to the same program", async (t) => {
  const listing = printListing(sampleImage, "pred");
  t.match(listing, "; ==== 1: table Pred: the summary of Pred\n; 1: Pred > place\nCst 3 10\n");
  t.match(listing, "; ==== 24: entry of pred: the summary of pred\n; 24: pred > look up\nInput 0\n");
  t.strictSame(assemble(listing).instructions, wholeProgram(sampleImage, "pred").code);
});

t.test("a line break in a name stays in its comment", async (t) => {
  const [pred] = sampleImage.procedures;
  const steps = pred.steps.map(() => ({ path: ["x +\r\nHalt"], line: 3 }));
  const listing = printListing(sampleImage, { ...pred, name: "a\nHalt", summary: "b\rHalt", steps });
  t.match(listing, "; 24: line 3 > x + Halt\n");
  t.strictSame(assemble(listing).instructions, wholeProgram(sampleImage, pred).code);
});
