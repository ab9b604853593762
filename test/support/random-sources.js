/** Random expressions, and random scripts that end. */
import fc from "fast-check";
import { CATALOGUE } from "#src/operations/catalogue.js";

const COMMON = ["+", "+", "+", "-", "-", "*", "<", ">", "<=", ">=", "==", "!=", "===", "&&", "||"];
const RARE = ["/", "%", "%", "&", "|", ">>", "<<", "**"];
const LITERALS = ["0", "1", "1", "2", "2", "3", "5", "7", "true", "false"];
const EDGES = ["31", "32", "63", "64", "65", "159", "160", "1000", "65536", "65537", "18446744073709551616"];

class Writer {
  names = 0;

  constructor(numbers, operations) {
    Object.assign(this, { numbers, operations });
  }

  below(count) {
    return this.numbers.next().value % count;
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  /** Each option is [weight, make]. */
  choose(...options) {
    return this.pick(options.flatMap(([weight, make]) => Array(Number(weight)).fill(make)))();
  }

  some(most, make) {
    return Array.from({ length: 1 + this.below(most) }, make);
  }

  /** `scope` lists the names that can be read, assigned, indexed and called. */
  term(scope, depth) {
    const { values, variables = [], arrays = [], functions = [], isScript = false } = scope;
    if (depth === 0)
      return this.pick(this.pick([values, values, values, values, LITERALS, LITERALS, this.pick([LITERALS, EDGES])]));
    const part = () => this.term(scope, this.below(depth));
    const call = ({ name, operands }) =>
      `${name}(${operands.map((kind) => (kind === "array" ? this.pick(arrays) : isScript ? this.tame(part()) : part()))})`;
    return this.choose(
      [14, () => `(${part()} ${this.pick(COMMON)} ${part()})`],
      [3, () => `(${part()} ${this.pick(RARE)} ${part()})`],
      [1, () => `(!${part()})`],
      [2, () => `(${part()} ? ${part()} : ${part()})`],
      [isScript ? 1 : 6, () => call(this.pick(this.operations))],
      [!isScript, () => `polyinv(${part()}, ${this.some(3, () => this.below(4))})`],
      [isScript, () => "read()"],
      [isScript && 4, () => `${this.pick(arrays)}[${this.index(scope)}]`],
      [variables.length > 0, () => `(${this.assignment(scope, depth - 1)})`],
      [functions.length > 0 && 4, () => call(this.pick(functions))],
    );
  }

  /** Mostly keeps a value in range, so that scripts get past their first lines. */
  tame(text) {
    return this.choose(
      [4, () => `(${text} % N)`],
      [3, () => `(${text} % 7)`],
      [1, () => `(${text} % (16 * N))`],
      [3, () => text],
    );
  }

  index(scope) {
    return this.choose([4, () => this.below(3)], [1, () => this.tame(this.term(scope, 0))]);
  }

  assignment(scope, depth) {
    const target = this.below(2) ? this.pick(scope.variables) : `${this.pick(scope.arrays)}[${this.index(scope)}]`;
    return this.choose(
      [4, () => `${target} = ${this.tame(this.term(scope, depth))}`],
      [3, () => `${target} ${this.pick(["+=", "+=", "-=", "-=", "*=", "|="])} ${this.term(scope, 0)}`],
      [2, () => this.pick([`${target}++`, `++${target}`, `${target}--`, `--${target}`])],
    );
  }

  block(outer, depth, most = 3) {
    const scope = structuredClone(outer);
    return this.some(most, () => this.statement(scope, depth)).join("\n");
  }

  statement(scope, depth) {
    const name = `v${this.names++}`;
    const declare = (text, ...lists) => (lists.forEach((list) => list.push(name)), text);
    const test = () => this.term(scope, 2);
    const body = () => `{\n${this.block(scope, depth - 1)}\n}`;
    const loopBody = () =>
      `{\n${this.block({ ...scope, inLoop: true, values: [...scope.values, name] }, depth - 1)}\n}`;
    return this.choose(
      [5, () => `output(${this.tame(this.term(scope, 3))});`],
      [5, () => `${this.assignment(scope, 2)};`],
      [1, () => declare(`let ${name} = ${this.tame(test())};`, scope.values, scope.variables)],
      [1, () => declare(`const ${name} = ${this.tame(test())};`, scope.values)],
      [1, () => declare(`const ${name} = [];`, scope.arrays)],
      [depth > 0 && 3, () => `if (${test()}) ${body()}${this.below(2) ? ` else ${body()}` : ""}`],
      [depth > 0 && 2, () => `for (let ${name} = 0; ${name} < ${this.below(4)}; ${name}++) ${loopBody()}`],
      [depth > 0, () => `{ let ${name} = 3; while (${name}--) ${loopBody()} }`],
      [depth > 0, () => `{ let ${name}; do ${loopBody()} while (++${name} != 2); }`],
      [Boolean(scope.inLoop) && 2, () => `if (${test()}) ${this.pick(["break", "continue"])};`],
      [Boolean(scope.inFunction) && 2, () => `if (${test()}) return ${test()};`],
    );
  }

  script() {
    const scope = { isScript: true, values: ["N", "a", "b"], variables: ["a", "b"], arrays: ["A", "B"], functions: [] };
    const lines = ["let a = read(), b = read();", "const A = [], B = [];"];
    for (const name of ["f", "g"].slice(this.below(3))) {
      const values = [...scope.values, "p"];
      const inner = { ...scope, inFunction: true, values, variables: [...scope.variables, "p"], arrays: ["A", "P"] };
      lines.push(`function ${name}(P, p) {${this.pick(['"isolated";', ""])}`, this.block(inner, 1));
      lines.push(`return ${this.term(inner, 1)};\n}`);
      scope.functions = [...scope.functions, { name, operands: ["array", "value"] }];
    }
    lines.push(this.block(scope, 2, 5), "for (let i = 0; i != 3; i++) output(A[i] % N), output(B[i] % N);");
    return [...lines, "output(a % N), output(b % N);"].join("\n");
  }
}

const numbers = fc.noBias(fc.infiniteStream(fc.nat(), { noHistory: true }));

/** Over the operands x, y and z. */
export const randomExpression = (operations = CATALOGUE) =>
  numbers.map((stream) => new Writer(stream, operations).term({ values: ["x", "y", "z"] }, 3));

export const randomScript = numbers.map((stream) => new Writer(stream, CATALOGUE).script());
