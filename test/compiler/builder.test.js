/** Random structured programs are compiled and run on the RAM, and run directly here. */
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import t from "tap";
import { constantSize, Table } from "#src/compiler/index.js";
import { link } from "#src/compiler/link.js";
import { ramOptionsFor } from "#src/machine/machine.js";
import { unpack } from "#src/machine/instructions.js";
import { runProgram } from "#src/machine/run.js";
import { GATES } from "#src/operations/tables/gates.js";
import { fuzzOptions } from "../support/fuzz.js";
import { sweep } from "../support/sweep.js";

const MODULUS = 5;
const VARIABLES = 4;
const lookUpTable = (name, length, entry) =>
  new Table({
    name,
    summary: name,
    size: constantSize(length),
    fill(code, self) {
      for (let x = 0; x < length; x++) self.set(code, x, entry(x));
    },
  });
const REDUCE = lookUpTable("REDUCE", 4 * MODULUS, (x) => x % MODULUS);
const PRED = lookUpTable("PRED", MODULUS, (x) => Math.max(0, x - 1));
const CELLS = lookUpTable("CELLS", MODULUS, () => 0);

const variable = fc.nat(VARIABLES - 1);
const atom = fc.oneof({ weight: 4, arbitrary: fc.record({ variable }) }, fc.record({ constant: fc.nat(MODULUS - 1) }));
const sum = (term) => fc.record({ sum: fc.array(term, { minLength: 2, maxLength: 4 }) });
const expression = fc.oneof(atom, sum(atom), sum(fc.oneof(atom, sum(atom))));

function statements(depth, { loops }) {
  const kinds = [
    fc.record({ assign: variable, value: expression }),
    fc.record({ rotate: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2 }) }),
    fc.record({ exit: fc.nat(2), test: expression }),
  ];
  if (loops) kinds.push(fc.record({ store: atom, value: expression }), fc.record({ load: atom, into: variable }));
  if (depth > 0) {
    const body = statements(depth - 1, { loops });
    kinds.push(fc.record({ test: expression, then: body, otherwise: body }), fc.record({ block: body }));
    if (loops) kinds.push(fc.record({ rounds: expression, body }));
  }
  return fc.array(fc.oneof(...kinds), { maxLength: 5 });
}

function interpret(program, input) {
  const values = [...input];
  const cells = Array(MODULUS).fill(0);
  const evaluate = (e) =>
    e.sum ? e.sum.reduce((total, term) => total + evaluate(term), 0) % MODULUS : (e.constant ?? values[e.variable]);
  /** Gives the depth of the block that an exit leads out of, if one was taken. */
  function run(list, depth) {
    for (const s of list) {
      let exit;
      if ("assign" in s) values[s.assign] = evaluate(s.value);
      else if (s.rotate) s.rotate.map((at) => values[at]).forEach((value, k) => (values[s.rotate.at(k - 1)] = value));
      else if (s.store) cells[evaluate(s.store)] = evaluate(s.value);
      else if (s.load) values[s.into] = cells[evaluate(s.load)];
      else if ("exit" in s) exit = s.exit < depth && evaluate(s.test) === 0 ? depth - 1 - s.exit : undefined;
      else if (s.then) exit = run(evaluate(s.test) === 0 ? s.then : s.otherwise, depth);
      else {
        for (let left = s.block ? 1 : evaluate(s.rounds); left > 0 && exit === undefined; left--)
          exit = run(s.block ?? s.body, depth + 1);
        if (exit === depth) exit = undefined;
      }
      if (exit !== undefined) return exit;
    }
  }
  run(program, 0);
  return values;
}

function build(code, program) {
  const variables = Array.from({ length: VARIABLES }, () => code.variable(code.input()));
  const evaluate = (e) =>
    e.sum ? REDUCE.get(code, code.add(...e.sum.map(evaluate))) : (e.constant ?? variables[e.variable].value);
  function emit(list, exits) {
    for (const s of list) {
      if ("assign" in s) variables[s.assign].value = evaluate(s.value);
      else if (s.rotate)
        s.rotate.map((at) => variables[at].value).forEach((word, k) => (variables[s.rotate.at(k - 1)].value = word));
      else if (s.store) CELLS.set(code, evaluate(s.store), evaluate(s.value));
      else if (s.load) variables[s.into].value = code.load(CELLS.address(code, evaluate(s.load)));
      else if ("exit" in s) code.ifZero(evaluate(s.test), exits.at(-1 - s.exit) ?? (() => {}));
      else if (s.then)
        code.ifZero(
          evaluate(s.test),
          () => emit(s.then, exits),
          () => emit(s.otherwise, exits),
        );
      else if (s.block) code.block((exit) => emit(s.block, [...exits, exit]));
      else {
        const left = code.variable(evaluate(s.rounds));
        code.loop((exit) => {
          code.ifZero(left.value, exit);
          left.value = PRED.get(code, left.value);
          emit(s.body, [...exits, exit]);
        });
      }
    }
  }
  emit(program, []);
  for (const { value } of variables) code.output(value);
}

const compile = (emit, options) =>
  link([{ name: "test", summary: "", operands: ["x"], mayLoop: true, build: emit }], {
    d: VARIABLES,
    root: 1,
    ...options,
  });

function compiledEqualsInterpreted(kinds, options) {
  const inputs = fc.array(fc.nat(MODULUS - 1), { minLength: VARIABLES, maxLength: VARIABLES });
  return fc.property(statements(3, kinds), inputs, (program, input) => {
    const image = compile((code) => build(code, program), options);
    const limits = { ...ramOptionsFor(image, 2), input, budget: 1e6 };
    const { output } = runProgram([...image.preprocessing, ...image.procedures], limits);
    return isDeepStrictEqual(output, interpret(program, input));
  });
}

t.test("variables, arrays, conditions, exits and loops", async (t) => {
  t.doesNotThrow(() => fc.assert(compiledEqualsInterpreted({ loops: true }), fuzzOptions(sweep(150, 1200))));
});

t.test("removing the branches keeps the result", async (t) => {
  t.doesNotThrow(() =>
    fc.assert(compiledEqualsInterpreted({ loops: false }, { gates: GATES }), fuzzOptions(sweep(50, 300))),
  );
});

const instructionsOf = (emit) => unpack(compile(emit).procedures[0]).map((instruction) => instruction.join(" "));

t.test("a sum is built in R[0], once, and what nothing reads is dropped", async (t) => {
  const listing = instructionsOf((code) => {
    const [x, y] = [code.input(), code.input()];
    code.load(code.add(x, 9));
    code.output(code.add(code.add(x, y), 1, 2));
    code.output(code.add(code.add(x, y), 3));
  });
  t.strictSame(listing, ["Input 0", "Input 1", "Add", "Cst 1 3", "Add", "Output 0", "Output 0", "Halt"]);
});

t.test("misuse is refused while compiling", async (t) => {
  const leak = (code) => {
    let word;
    code.ifZero(code.input(), () => (word = code.input()));
    code.output(word);
  };
  t.throws(() => compile(leak), /used on a path that does not compute it/);
  t.throws(() => compile((code) => code.step("inner", () => code.variable()).value), /outside its scope/);
  t.throws(
    () => compile((code) => code.loop((exit) => code.ifZero(code.getN(), exit)), { gates: GATES }),
    /A loop cannot/,
  );
  t.throws(() => compile((code) => code.store(9, 1), { gates: GATES }), /store cannot be part/);
  const circular = new Table({
    name: "A",
    summary: "",
    size: constantSize(1),
    fill: (code, self) => self.set(code, 0, other.get(code, 0)),
  });
  const other = new Table({
    name: "B",
    summary: "",
    size: constantSize(1),
    fill: (code, self) => self.set(code, 0, circular.get(code, 0)),
  });
  t.throws(() => compile((code) => code.output(circular.get(code, 0))), /Table A depends on itself/);
});

t.test("the program limit is exact", async (t) => {
  const outputs = (count) => (code) => Array.from({ length: count }, () => code.output(code.getN()));
  t.equal(compile(outputs(8), { maxInstructions: 10 }).procedures[0].stepOf.length, 10);
  t.throws(() => compile(outputs(9), { maxInstructions: 10 }), { name: "ProgramTooLarge", limit: 10 });
});
