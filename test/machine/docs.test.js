import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { assemble } from "#src/machine/assembler.js";
import { pack } from "#src/machine/instructions.js";
import { wholeProgram } from "#src/machine/program.js";
import { runProgram } from "#src/machine/run.js";
import { cstpp } from "../support/command.js";
import { sampleImage } from "../support/sample-image.js";

const page = readFileSync(new URL("../../docs/machine.md", import.meta.url), "utf8");
const blocks = Array.from(page.matchAll(/^```\w*\n(.*?)^```$/gms), ([, body]) => body);
const blockWith = (text) => blocks.find((block) => block.includes(text));
const [listing, checker] = ["# Doubles", "readFileSync"].map(blockWith);

t.test("the opening example prints what the page shows", async (t) => {
  const [, line, shown] = /^\$ cstpp (.*?)\n(.*)/s.exec(blockWith("sum.ram"));
  const { stdout, stderr } = await cstpp(line.split(" "), { cwd: t.testdir({ "sum.ram": blocks[0] }) });
  t.equal(stdout + stderr, shown);
});

t.test("the page's listing doubles its inputs", async (t) => {
  const limits = { N: 10, valueLimit: 100, cellLimit: 100, budget: 100, outputLimit: 10 };
  const { output, trap } = runProgram([pack(assemble(listing).instructions)], { ...limits, input: [3, 21, 0] });
  t.same([output, trap], [[6, 42], null]);
});

t.test("the page's own RAM runs an exported program", async (t) => {
  const script = join(t.testdir({ "check.mjs": checker }), "check.mjs");
  const input = JSON.stringify(wholeProgram(sampleImage, "pred"));
  t.equal(execFileSync(process.execPath, [script, "50", "20"], { input, encoding: "utf8" }), "0 19 8\n");
});
