import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import t from "tap";
import { run } from "#src/index.js";
import { runPrepared } from "#src/language/execute.js";
import { languageOf, prepare } from "#src/language/prepare.js";
import { readTextbook } from "#src/language/textbook/syntax.js";
import { printListing } from "#src/machine/listing.js";
import { finish } from "#src/machine/run.js";
import { cstpp } from "../support/command.js";
import { replay } from "../support/direct-listing.js";
import { interpretTextbook } from "../support/direct-textbook.js";
import { Seeded } from "../support/seeded.js";
import { sweep, thinned } from "../support/sweep.js";

const FACTORIAL = readFileSync(new URL("../../examples/factorial.ram", import.meta.url), "utf8");
const print = (code) => code.map(([name, mode = "", number = ""]) => `${name} ${mode}${number}`).join("\n");
const codeOf = (text) =>
  text.split(", ").map((instruction) => {
    const [, name, mode, number] = /(\w+) ?([=*]?)(.*)/.exec(instruction);
    return [name, mode, Number(number)];
  });
const outputOf = (source, input) => run(source, { N: 2, input }).output.join(" ");

/** Runs the code on each input, and compares all that the direct interpreter tells. Gives how the runs ended. */
function agrees(t, code, inputs, { N, ...options }) {
  let prepared;
  return inputs.map((input) => {
    const expected = interpretTextbook(code, input, { budget: 400, addresses: 3000 });
    if (expected.code === "gives up") return expected.code;
    prepared ??= prepare({ language: "textbook", source: print(code), ...options });
    const attempt = () => finish(runPrepared(prepared, { N, input }));
    const about = `${print(code)}\non ${input}`;
    if (expected.code) {
      t.throws(attempt, { code: expected.code, line: expected.at + 1, output: expected.output }, about);
      return expected.code;
    }
    const { output, instructions, lag } = attempt();
    t.strictSame({ output, count: instructions.source }, expected, about);
    t.ok(instructions.own <= lag * instructions.source);
    return output.join(" ");
  });
}

t.test("Euclid, n!, n^n and reversing the input", async (t) => {
  const euclid =
    "READ 1, READ 2, LOAD 2, JZERO 14, LOAD 1, DIV 2, MULT 2, SUB 1, MULT =-1, STORE 3, LOAD 2, STORE 1, LOAD 3, JUMP 16, WRITE 1, HALT, STORE 2, JUMP 3";
  const pairs = [[12, 18], [1071, 462], [7 * 2 ** 40, 21 * 2 ** 20]]; // prettier-ignore
  t.strictSame(agrees(t, codeOf(euclid), pairs, { N: 100 }), ["6", "21", `${7 * 2 ** 20}`]);
  const factorial =
    "READ 1, LOAD =1, STORE 2, LOAD 1, JZERO 11, MULT 2, STORE 2, LOAD 1, SUB =1, STORE 1, JUMP 4, WRITE 2";
  t.strictSame(agrees(t, codeOf(factorial), [[0], [18], [19]], { N: 2 }), ["1", "6402373705728000", "not_an_integer"]);
  const power =
    "READ 1, LOAD 1, STORE 3, LOAD =1, STORE 2, LOAD 3, JGTZ 9, WRITE 2, HALT, SUB =1, STORE 3, LOAD 2, MULT 1, JUMP 4";
  t.strictSame(agrees(t, codeOf(power), [[3], [13]], { N: 1e9, root: 3 }), ["27", `${13n ** 13n}`]);
  const reverse =
    "LOAD =1, ADD =1, STORE 1, READ *1, LOAD *1, JZERO 8, LOAD 1, JUMP 1, LOAD 1, SUB =1, STORE 1, SUB =1, JZERO 15, WRITE *1, JUMP 8";
  const tapes = [[0], [5, -3, -(2 ** 53) + 1, 1e15, 0], [1]];
  t.strictSame(agrees(t, codeOf(reverse), tapes, { N: 3, power: 2 }), [
    "",
    "1000000000000000 -9007199254740991 -3 5",
    "input_exhausted",
  ]);
});

t.test("DIV rounds down, for every pair of signs and widths", async (t) => {
  const numbers = [1, 2, 7, 287, 288, 289, 1e15 + 1].flatMap((number) => [number, -number]);
  const input = [0, ...numbers].flatMap((x) => numbers.flatMap((y) => [y, x]));
  const source = "next: READ 0\nJZERO end\nSTORE 1\nREAD 0\nDIV 1\nWRITE 0\nJUMP next\nend:";
  const expected = [0, ...numbers].flatMap((x) => numbers.map((y) => Math.floor(x / y) + 0));
  t.equal(outputOf(source, [...input, 0]), expected.join(" "));
  t.equal(outputOf("LOAD =-7\nDIV =2\nWRITE 0\nDIV =-3\nWRITE 0\nLOAD =7\nDIV =-2\nWRITE 0"), "-4 1 -4");
  t.match(run("DIV =1", { N: 2 }).notes, [/rounds down/]);
});

t.test("random programs agree with a direct interpreter, in outputs, counts and failures", async (t) => {
  const random = new Seeded("textbook");
  const length = 16;
  const number = () => random.pick([0, 1, 2, 3, 4, 5, -1, -2, -9, 287, 288, -288, -289, 70_000, -1e9]);
  const register = () => [random.pick(["", "", "", "*"]), random.pick([0, 1, 2, 3, 3, 4, 4, 300])];
  const operand = () => (random.index(3) === 0 ? ["=", number()] : register());
  const kinds = [
    ...["LOAD", "ADD", "SUB", "MULT", "DIV", "WRITE", "WRITE", "WRITE"].map((name) => () => [name, ...operand()]),
    ...["STORE", "STORE", "READ"].map((name) => () => [name, ...register()]),
    (at) => [
      random.pick(["JUMP", "JZERO", "JGTZ", "JGTZ"]),
      "",
      random.pick([Math.min(at + 2, length), random.index(length + 1)]),
    ],
  ];
  const endings = new Set();
  for (let round = 0; round < sweep(2, 120); round++) {
    const code = Array.from({ length }, (_, at) => (at < 5 ? ["READ", "", at] : random.pick(kinds)(at)));
    const inputs = [() => random.index(6), number].map((word) => Array.from({ length: 12 }, word));
    const options = [{ N: 2 }, { N: 40 }, { N: 4, power: 2 }, { N: 1000, root: 3 }][round % 4];
    for (const ending of agrees(t, code, inputs, options)) endings.add(/^[a-z]/.test(ending) ? ending : "ok");
  }
  for (const ending of sweep(["ok"], ["ok", "undefined", "register_bound"])) t.ok(endings.has(ending), ending);
});

t.test("another RAM repeats a run, within the lag, and its listing reads back", async (t) => {
  const answer = run(FACTORIAL, { N: 2, input: [5], program: true });
  const { lockStep, image } = prepare({ source: FACTORIAL });
  const stretches = [0];
  const visit = (at) => (lockStep.starts.includes(at) ? stretches.push(1) : stretches[stretches.length - 1]++);
  const words = answer.tape.output.map(String);
  t.strictSame(replay(answer, 2, visit), { output: words, count: answer.instructions.total });
  t.strictSame([stretches.shift(), stretches.length], [answer.instructions.setup, answer.instructions.source]);
  t.ok(Math.max(...stretches) <= answer.lag);
  t.strictSame(run(printListing(image, "textbook"), { N: 2, input: answer.tape.input }).output, words);
});

t.test("it reads the ways in which courses write", async (t) => {
  const countdowns = [
    "read 1\nload 1\nLoop: Write 0\nsub =1\njgtz loop\nhalt 0",
    "\uFEFF; liczy w dół\r\n\tread\t1\r\n\tload\t1\r\npętla\twrite\t0 # wypisz\r\n\tsub\t= 1\r\n\tjgtz\tpętla\r\nkoniec\thalt\r\n\tjump koniec",
    "READ 0 // n\nцикл :\nWRITE 0\nADD=-1\nJZ 终\nJMP цикл\n终:",
    "READ 0\nagain\nWRITE 0\nMUL =1\nSUB =1\nJGTZ again",
    "READ 0\nWRITE 0\nSUB =1\nJGTZ 1",
    "1. READ 0\n2. WRITE 0\n3) SUB =1\n4: JGTZ 2\n05 HALT",
    "LOAD =7\nSTORE 1\nREAD ^1\nwrite write * 1\nLOAD*1\nSUB =1\nSTORE ^ 1\nJZERO halt\nJUMP write\nhalt: HALT",
    "<INPUT> 9 9\nREAD 0\na: WRITE 0\nA: SUB =1\nJGTZ a",
  ];
  for (const source of countdowns) t.equal(outputOf(source, [3]), "3 2 1", source);
  t.equal(outputOf("<input> 5, -2\n<input> 1\nREAD 0\nREAD 1\nADD 1\nREAD 1\nMULT 1\nWRITE 0"), "3");
  t.equal(outputOf("<input> 5.5\nREAD 0\nWRITE 0", [-4]), "-4", "a mistake in an input that is not used");
});

t.test("it refuses what it could only guess at", async (t) => {
  const cases = [
    ["READ 1\nLOAD **1\nGOTO 0", 3, /another dialect, in which a bare number is a constant/],
    ["READ 1\nLOAD 1\nend: goto end", 3, /another dialect/],
    ["READ\nSTORE 1\nLOAD 1", 1, /write READ 0/],
    ["LOAD #1\nSTORE 1\nADD 1", 1, /# starts a comment/],
    ["LOAD 1\nSTORE =1", 2, /cannot be a constant/],
    ["LOAD 1\nHALF\nSTORE 1", 2, /"HALF" is not an instruction/],
    ["LOAD 1\nSTORE 1\nJLTZ halt\nhalt: HALT", 3, /"JLTZ" is not an instruction/],
    ["LOAD 1\nSTORE 1\nJLTZ 0", 3, /"JLTZ" is not an instruction/],
    ["LOAD 1\nADD 1\nSTORE x", 3, /Here is "x"/],
    ["LOAD 1\nADD 1\nADD =1.5", 3, /Here is "1.5"/],
    ["LOAD 1\nADD 1\nLOAD -1", 3, /Here is "-1"/],
    ["LOAD 1\nADD 1\nJZERO 1 end", 3, /one label or instruction number/],
    ["LOAD 1\nJUMP 3", 2, /count from 0, and 2 ends the run/],
    ["1: LOAD 1\n2: JUMP 0", 2, /No instruction is numbered "0"/],
    ["ab: LOAD 1\nAB: JUMP Ab", 2, /only in letter case/],
    ["a: LOAD 1\na: JUMP a", 2, /already defined on line 1/],
    ["LOAD =9007199254740993", 1, /too large/],
    ["<input> 1,5\nREAD 1", 1, /"1,5" is not one/],
  ];
  for (const [source, line, message] of cases) {
    t.throws(() => outputOf(source), { code: "syntax_error", message }, source);
    t.throws(() => outputOf(source), { message: new RegExp(`^Line ${line},`) });
  }
});

t.test("damaged text is read, or refused with its line", async (t) => {
  const random = new Seeded("damage");
  const pieces = [..."\n\n :=*^-;#,.\t0", "halt", "JUMP", "GOTO", "<input>", "next", "é", "\uFFFD", "9".repeat(20)];
  const outcomes = new Set();
  for (let round = 0; round < 1500; round++) {
    const at = FACTORIAL.indexOf("<") + random.index(FACTORIAL.length - FACTORIAL.indexOf("<"));
    const source = FACTORIAL.slice(0, at) + random.pick(pieces) + FACTORIAL.slice(at + random.index(6));
    try {
      const { instructions, input } = readTextbook(source);
      const numbers = [
        ...instructions.map(({ target, operand }) => target ?? operand?.value ?? 0),
        ...(input?.read() ?? []),
      ];
      outcomes.add(numbers.every(Number.isSafeInteger) ? "read" : source);
    } catch (error) {
      outcomes.add(error.name === "SourceError" && error.line >= 1 && error.column >= 1 ? "refused" : source);
    }
  }
  t.strictSame([...outcomes].sort(), ["read", "refused"]);
});

t.test("it is recognised from the text, whatever the extension, and takes nothing from the others", async (t) => {
  const others = {
    "Input 0\nLoad 1 0\nOutput 1": "listing",
    "Load 1 0\nStore 1, 0\nAdd": "listing",
    "read: Mult\nadd: Halt": "listing",
    Halt: "listing",
    "let add, sub;\nadd = 1;\nsub = 2;\nadd =3;": "script",
  };
  for (const [source, language] of Object.entries(others)) t.equal(languageOf({ source }), language, source);
  const cwd = mkdtempSync(join(tmpdir(), "cstpp-"));
  t.teardown(() => rmSync(cwd, { recursive: true }));
  const runs = thinned(["b.js", "a.ram", "c.txt"]).map((file) => {
    writeFileSync(join(cwd, file), FACTORIAL);
    return cstpp(["run", file, "--n", "2"], { cwd });
  });
  for (const said of await Promise.all(runs)) {
    t.match(said, { code: 0, stdout: "1307674368000\n", stderr: /112 source instructions.*Line 2 gives the input/s });
  }
});
