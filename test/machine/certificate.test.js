import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { longestPath } from "#src/machine/certificate.js";
import { pack } from "#src/machine/instructions.js";
import { fuzzOptions } from "../support/fuzz.js";
import { unplacedProgram } from "../support/random-programs.js";
import { codeOf } from "../support/sample-image.js";

t.test("it counts through Halt, on the longer branch", async (t) => {
  t.equal(longestPath(codeOf("Jzero 0 a b | a: Halt | b: Add | Add | Halt | Add", 100)), 4);
  t.equal(longestPath(codeOf("Jzero 0 end end | Add | end:")), 1);
  t.equal(longestPath(codeOf("")), 0);
});

t.test("a jump that goes backward or leaves the code is rejected", async (t) => {
  t.throws(() => longestPath(codeOf("Add | Jzero 0 2 0 | Halt", 10)), /instruction 11 goes backward, to 10/);
  t.throws(() => longestPath(codeOf("Halt | Jzero 0 1 2")), /goes backward/, "to itself, though unreachable");
  t.throws(() => longestPath(pack([["Jzero", 0, 1, 2]])), /leaves the code/);
});

t.test("it equals the longest of all paths, listed one by one", async () => {
  const longest = fc.property(unplacedProgram, (random) => {
    const ahead = (at, distance) => Math.min(at + 1 + (Math.abs(distance) % 5), random.length);
    const code = random.map(([name, ...args], at) =>
      name === "Jzero" ? [name, 0, ahead(at, args[1]), ahead(at, args[2])] : [name, ...args],
    );
    const lengths = [];
    const walk = (at, length) => {
      if (at === code.length) return lengths.push(length);
      const next = { Halt: [code.length], Jzero: code[at].slice(2) }[code[at][0]] ?? [at + 1];
      next.forEach((target) => walk(target, length + 1));
    };
    walk(0, 0);
    assert.equal(longestPath(pack(code)), Math.max(...lengths));
  });
  fc.assert(longest, fuzzOptions(300));
});
