/** Seeded random programs over every feature of the language `javascript`. Each ends, and most run without a stop. */
import { Seeded } from "./seeded.js";

const SMALL = [0, 0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 31, 33, -1, -1, -2, -3, -7, 100];
/** Around the ends of a word at N = 2 and c = 1, of 32 bits, and of 2^53. */
const LARGE = [
  255,
  256,
  257,
  258,
  259,
  -257,
  -258,
  -259,
  65537,
  1e9 + 7,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 32,
  2 ** 40 + 1,
  2 ** 53 - 1,
];
const ODD = ["true", "false", "null", "undefined", "Infinity", "-Infinity"];
const COMPARISONS = ["<", "<=", ">", ">=", "===", "!==", "==", "!="];

class Writer {
  /** The names in scope, by what they hold. */
  names = { number: [], variable: [], array: [], object: [], function: [] };
  jumps = [];
  count = 0;

  constructor(seed) {
    this.random = new Seeded(seed);
    this.isLarge = this.random.index(3) === 0;
  }

  pick = (list) => this.random.pick(list);
  any = (...makers) => this.pick(makers.filter(Boolean))();
  fresh = () => `v${this.count++}`;
  some = (make, most = 3) => Array.from({ length: this.random.index(most + 1) }, make);
  named = (kind) => this.names[kind].length > 0 && (() => this.pick(this.names[kind]));
  literal = () => this.pick(this.isLarge && this.random.index(4) === 0 ? LARGE : SMALL);

  within(added, write, jumps = this.jumps) {
    const before = [this.names, this.jumps];
    this.names = Object.fromEntries(
      Object.entries(this.names).map(([kind, list]) => [kind, [...list, ...(added[kind] ?? [])]]),
    );
    this.jumps = jumps;
    const text = write();
    [this.names, this.jumps] = before;
    return text;
  }

  arrow(arity, body) {
    const parameters = Array.from({ length: arity }, this.fresh);
    return `(${parameters.join(", ")}) => ${this.within({ number: parameters }, body, [])}`;
  }

  number(depth) {
    const [name, variable] = [this.named("number"), this.named("variable")];
    if (depth <= 0) return this.any(() => `(${this.literal()})`, name, name, variable, variable);
    const n = () => this.number(depth - 1);
    const list = () => this.array(depth - 1);
    const divisor = () =>
      this.any(
        () => this.pick([2, 2, 3, 10, -4]),
        () => `(${n()} || 1)`,
      );
    const rounding = () => this.pick(["Math.floor", "Math.ceil", "Math.trunc", "Math.round"]);
    return this.any(
      n,
      () => `(${n()} ${this.pick(["+", "-", "+", "-", "*"])} ${n()})`,
      () => `(${n()} ${this.pick(["+", "-"])} ${this.pick([1, 1, 2])})`,
      () => `(${n()} % ${divisor()})`,
      () =>
        `(${n()} ${this.pick(["&", "|", "^", "<<", ">>", this.isLarge ? ">>>" : "&"])} ${this.any(n, () => this.pick([0, 1, 3]))})`,
      () =>
        `${rounding()}(${this.any(
          () => `${n()} / ${divisor()}`,
          () => `${n()} - ${n()} / 2`,
        )})`,
      () => `${rounding()}(Math.${this.pick(["sqrt", "log2"])}(1 + Math.abs(${n()})))`,
      () =>
        this.any(
          () => `(${this.pick(["-", "~", "+"])}${n()})`,
          () => `(${n()} ** (${n()} & 3))`,
          () => `((${n()} / ${divisor()}) | 0)`,
        ),
      () =>
        this.any(
          () => `Math.${this.pick(["abs", "sign", "clz32"])}(${n()})`,
          () => `Math.${this.pick(["min", "max"])}(${n()}, ${this.any(n, () => `...${list()}`)})`,
        ),
      () => `(${this.condition(depth - 1)} ? ${n()} : ${n()})`,
      () =>
        `(${list()}${this.any(
          () => `[${n()}]`,
          () => `[${n()} & 3]`,
          () => `.at(${n()})`,
          () => ".pop()",
          () => ".shift()",
          () => `.find(${this.test(depth)})`,
        )} ?? ${n()})`,
      () =>
        `${list()}.${this.any(
          () => "length",
          () => `push(${n()})`,
          () => `indexOf(${n()})`,
          () => `unshift(${n()})`,
          () => `findIndex(${this.test(depth)})`,
        )}`,
      () => `${list()}.reduce(${this.arrow(2, n)}, ${n()})`,
      () => `(${this.object(depth - 1)}${this.pick([".x", ".y", ".next?.x", ".sum()", ".late"])} ?? 0)`,
      variable &&
        (() =>
          this.any(
            () => `(${variable()}${this.pick(["++", "--"])})`,
            () => `(${variable()} ${this.pick(["=", "+=", "-=", "^=", "||=", "&&="])} ${n()})`,
          )),
      this.named("function") && (() => `${this.named("function")()}(${this.some(n, 2).join(", ")})`),
    );
  }

  test = (depth) => this.arrow(2, () => this.condition(depth - 1));

  anything(depth) {
    return this.any(
      () => this.number(depth),
      () => this.number(depth),
      () => this.pick(ODD),
      () => this.condition(depth - 1),
      () => `${this.array(depth - 1)}[${this.number(0)}]`,
    );
  }

  condition(depth) {
    const n = () => this.number(depth - 1);
    const compared = (operand) => `(${operand()} ${this.pick(COMPARISONS)} ${operand()})`;
    if (depth <= 0) return compared(n);
    const inner = () => this.condition(depth - 1);
    return this.any(
      () => compared(n),
      () => compared(() => this.anything(depth - 1)),
      () =>
        `(${n()} ${this.pick(COMPARISONS)} ${this.any(
          () => `${n()} / ${this.pick([2, 3, -5])}`,
          () => `Math.sqrt(Math.abs(${n()}))`,
        )})`,
      () => `(${inner()} ${this.pick(["&&", "||"])} ${inner()})`,
      () => `(!${this.any(inner, () => this.anything(depth - 1))})`,
      () => `(typeof ${this.anything(depth - 1)} === "${this.pick(["number", "boolean", "undefined", "object"])}")`,
      () =>
        `${this.array(depth - 1)}.${this.any(
          () => `includes(${n()})`,
          () => `${this.pick(["some", "every"])}(${this.test(depth)})`,
        )}`,
      () =>
        this.any(
          () => `(${this.object(0)} === ${this.object(0)})`,
          () => `(${this.array(0)} !== ${this.array(0)})`,
          () => `(${this.object(0)} instanceof Cell)`,
        ),
    );
  }

  array(depth) {
    const n = () => this.number(depth - 1);
    const name = this.named("array");
    if (depth <= 0) return this.any(() => `[${this.some(n, 4).join(", ")}]`, name, name, name);
    const list = () => this.array(depth - 1);
    return this.any(
      list,
      () => `[${this.some(() => this.any(n, () => `...${list()}.slice(0, 5)`)).join(", ")}]`,
      () =>
        this.any(
          () => `new Array(${n()} & 7).fill(${n()})`,
          () => `Array.from({ length: ${n()} & 7 }, (_, i) => ${this.within({ number: ["i"] }, n)})`,
        ),
      () =>
        `${list()}.${this.any(
          () => `slice(${this.some(n, 2).join(", ")})`,
          () => `splice(${this.some(n, 3).join(", ")})`,
          () => `fill(${n()}, ${n()})`,
        )}`,
      () =>
        `${list()}.${this.any(
          () => "reverse()",
          () => `concat(${list()}.slice(-4), ${n()})`,
          () => `sort((a, b) => ${this.pick(["a - b", "b - a", "(a & 1) - (b & 1)"])})`,
        )}`,
      () =>
        `${list()}.${this.any(
          () => `map(${this.arrow(2, n)})`,
          () => `filter(${this.test(depth)})`,
        )}`,
    );
  }

  object(depth) {
    const n = () => this.number(depth - 1);
    const next = () => (depth > 0 ? this.object(depth - 1) : "null");
    const name = this.named("object");
    return this.any(
      name,
      name,
      () => `new Cell(${n()}, ${next()})`,
      () => `({ y: ${n()}, x: ${n()}, next: ${next()}, sum() { return this.x - this.y; } })`,
    );
  }

  declare(kind, keyword, value) {
    const name = this.fresh();
    this.names = { ...this.names, [kind]: [...this.names[kind], name] };
    return `${keyword} ${name} = ${value};`;
  }

  block = (depth, added = {}, jumps) =>
    this.within(
      added,
      () => `{\n${[this.statement(depth), ...this.some(() => this.statement(depth), 2)].join("\n")}\n}`,
      jumps,
    );

  /** It has a parameter that falls with each call of itself. */
  definition(depth) {
    const [name, left, x] = [this.fresh(), this.fresh(), this.fresh()];
    const body = () => {
      const again = () => `${name}(${left} - 1, ${this.number(1)})`;
      const recursion = this.any(
        () => "",
        () => `if (${left} > 0 && ${left} < 4) return ${again()} - ${this.any(again, () => x)};`,
      );
      return `{\n${this.some(() => this.statement(depth - 1), 2).join("\n")}\n${recursion}\nreturn ${this.number(2)};\n}`;
    };
    const text = this.within({ number: [left], variable: [x] }, body, ["return 1;"]);
    const parameters = `(${left} = 2, ${x} = ${left})`;
    this.names = { ...this.names, function: [...this.names.function, name] };
    return this.any(
      () => `function ${name}${parameters} ${text}`,
      () => `const ${name} = ${parameters} => ${text};`,
    );
  }

  statement(depth) {
    const n = () => this.number(2);
    const variable = this.named("variable");
    const log = () =>
      `console.log(${[
        n(),
        ...this.some(
          () =>
            this.any(
              () => this.anything(2),
              () => this.array(1),
              () => this.object(1),
              () => '"a"',
            ),
          2,
        ),
      ].join(", ")});`;
    const simple = () =>
      this.any(
        log,
        log,
        () => this.declare("variable", this.pick(["let", "let", "var"]), n()),
        () =>
          this.any(
            () => this.declare("number", "const", n()),
            () => this.declare("object", "const", this.object(1)),
          ),
        () => this.declare("array", this.pick(["const", "let"]), this.array(2)),
        () =>
          `${this.any(
            () => `${this.array(0)}[Math.min(${this.array(0)}.length, ${n()} & 7) && 0]`,
            () => `${this.object(0)}.${this.pick(["x", "late"])}`,
          )} = ${n()};`,
        variable &&
          (() =>
            this.any(
              () => `${variable()} ${this.pick(["+=", "-=", "*=", "="])} ${n()};`,
              () => `[${variable()}, ${variable()} = 4] = [${n()}, ...${this.array(1)}];`,
            )),
        this.jumps.length > 0 && (() => `if (${this.condition(1)}) ${this.pick(this.jumps)}`),
      );
    if (depth <= 0) return simple();
    const [i, looping] = [this.fresh(), [...this.jumps, "break;", "continue;"]];
    const body = () => this.block(depth - 1, { number: [i] }, looping);
    return this.any(
      simple,
      simple,
      simple,
      () =>
        `if (${this.condition(2)}) ${this.block(depth - 1)}${this.any(
          () => "",
          () => ` else ${this.block(depth - 1)}`,
        )}`,
      () =>
        `for (let ${i} = ${this.any(
          () => `0; ${i} < 3; ${i}++`,
          () => `2; ${i} >= -1; ${i}--`,
        )}) ${body()}`,
      () =>
        this.any(
          () => `for (const ${i} of ${this.array(1)}.slice(-3)) ${body()}`,
          () => `{ let ${i} = 3; do ${body()} while (${i}--); }`,
        ),
      () =>
        `switch (${n()} % 3) { case 0: ${this.block(depth - 1, {}, [...this.jumps, "break;"])} default: ${log()} break; case ${this.number(0)}: ${log()} }`,
      () => this.definition(depth),
      () =>
        `{ const kept = []; for (let ${i} = 0; ${i} < 2; ${i}++) kept.push(${this.within({ variable: [i] }, () => this.arrow(0, n))}); console.log(kept.map((f) => f())); }`,
    );
  }
}

/** A source whose function `main` is to be called with the arguments. */
export function randomJavaScript(seed) {
  const writer = new Writer(seed);
  const top = writer.some(() => writer.statement(1), 2);
  const body = writer.within({ variable: ["x"], array: ["list"] }, () => [
    ...Array.from({ length: 4 }, () => writer.statement(2)),
    `return [${writer.number(1)}, list];`,
  ]);
  const cell =
    "class Cell { y = 1; constructor(x, next) { this.x = x; this.next = next; } sum() { return this.x + (this.next?.sum() ?? 0); } }";
  const source = [cell, ...top, "function main(x, list) {", ...body, "}"].join("\n");
  return { source, call: "main", arguments: [writer.literal(), writer.some(writer.literal, 5)] };
}
