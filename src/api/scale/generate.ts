/** The inputs of a sweep, from a text such as `sorted(N), random(N)`. They are data for the RAM: none of this is counted. */
import type { CallExpression, Expression, Node, PrivateIdentifier, SpreadElement } from "acorn";
import { nameOf } from "../../language/advice.js";
import { Source } from "../../language/syntax/parse.js";
import { SourceError } from "../../machine/source-error.js";
import { type Limits, tooLarge } from "../limits.js";
import { nearest } from "../names.js";
import { grouped, Problem, quote } from "../problem.js";

export type Generated = number | boolean | null | Generated[];

/** What one call of a generator draws on. */
interface Supply {
  readonly N: number;
  readonly random: (below: number) => number;
  readonly list: <Item>(length: number, item: (at: number) => Item) => Item[];
}

interface Maker {
  /** Those that end in "?" may be left out. */
  readonly parameters: readonly string[];
  readonly make: (supply: Supply, ...args: number[]) => Generated;
}

const maker = (parameters: string, make: Maker["make"]): Maker => ({ parameters: parameters.split(", "), make });

const edges = ({ list, random }: Supply, n: number, m: number) => list(m, () => [random(n), random(n)]);

const MAKERS = new Map(
  Object.entries({
    random: maker("below?", ({ random, N }, below = N) => random(below)),
    array: maker("n, below?", ({ list, random, N }, n, below = N) => list(n, () => random(below))),
    sorted: maker("n", ({ list }, n) => list(n, (at) => at)),
    reversed: maker("n", ({ list }, n) => list(n, (at) => at).reverse()),
    permutation: maker("n", ({ list, random }, n) => {
      const values = list(n, (at) => at);
      for (let at = 1; at < values.length; at++) {
        const other = random(at + 1);
        [values[at], values[other]] = [values[other], values[at]];
      }
      return values;
    }),
    tree: maker("n", ({ list, random }, n) => list(n, (at) => (at === 0 ? 0 : random(at)))),
    graph: maker("n, m", edges),
    adjacency: maker("n, m", (supply, n, m) => {
      const neighbours = supply.list(n, (): number[] => []);
      for (const [from, to] of edges(supply, neighbours.length, m)) neighbours[from].push(to);
      return neighbours;
    }),
    matrix: maker("rows, columns, below?", ({ list, random, N }, rows, columns, below = N) =>
      list(rows, () => list(columns, () => random(below))),
    ),
    sqrt: maker("x", (_, x) => Math.floor(Math.sqrt(x))),
    log2: maker("x", (_, x) => x.toString(2).length - 1),
    min: maker("x, y", (_, x, y) => Math.min(x, y)),
    max: maker("x, y", (_, x, y) => Math.max(x, y)),
  }),
);

const OPERATORS = new Map<string, (x: number, y: number) => number>([
  ["+", (x, y) => x + y],
  ["-", (x, y) => x - y],
  ["*", (x, y) => x * y],
  ["/", (x, y) => Math.floor(x / y)],
  ["%", (x, y) => x - y * Math.floor(x / y)],
  ["**", (x, y) => x ** y],
]);

/** Spreads each bit of a 32-bit word over all of them. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return (word ^ (word >>> 16)) >>> 0;
}

/** Fractions of 53 bits. A call draws the same ones at every N, so that `random(N)` keeps its place in the range. */
function fractions(seed: number, call: number): () => number {
  let state = mix(mix(seed) + call);
  const word = () => mix((state = (state + 0x9e3779b9) | 0));
  return () => (word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53;
}

const refusal = (detail: string) =>
  new Problem("invalid_request", `In ${nameOf("generate")}: ${detail}`, { parameter: "generate" });

class Generation {
  private calls = 0;
  private items = 0;

  constructor(
    private readonly source: Source,
    private readonly N: number,
    private readonly seed: number,
    private readonly limits: Limits,
    private readonly fixedLength?: number,
  ) {}

  value(node: Expression | SpreadElement | PrivateIdentifier, depth = 0): Generated {
    if (depth > this.limits.nesting)
      throw tooLarge("The generators are nested too deeply.", "nesting", this.limits.nesting);
    const part = (inner: typeof node) => this.integer(inner, this.value(inner, depth + 1));
    if (node.type === "Identifier" && node.name === "N") return this.N;
    if (node.type === "Literal" && typeof node.value === "number") return this.integer(node, node.value);
    if (node.type === "Literal" && (typeof node.value === "boolean" || node.raw === "null"))
      return node.value as boolean | null;
    if (node.type === "ArrayExpression" && !node.elements.includes(null)) {
      return node.elements.map((element) => this.value(element!, depth + 1));
    }
    if (node.type === "UnaryExpression" && node.operator === "-") return 0 - part(node.argument);
    if (node.type === "CallExpression") return this.call(node, node.arguments.map(part));
    const operator = node.type === "BinaryExpression" && OPERATORS.get(node.operator);
    if (operator) return this.integer(node, operator(part(node.left), part(node.right)));
    const known = `numbers, N, + - * / % ^, lists in brackets, and calls of ${[...MAKERS.keys()].join(", ")}`;
    throw refusal(`${this.text(node)} is not understood. It has ${known}.`);
  }

  private call(node: CallExpression, args: number[]): Generated {
    const name = this.source.place(node.callee).text;
    const found = MAKERS.get(name);
    if (!found) throw refusal(`${quote(name)} is no generator; the nearest is ${nearest(name, [...MAKERS.keys()])}.`);
    const { parameters, make } = found;
    if (args.length > parameters.length || parameters[args.length]?.endsWith("?") === false) {
      throw refusal(
        `${this.text(node)} should be ${name}(${parameters.join(", ").replace(/(, )?(\w+)\?/, "[$1$2]")}).`,
      );
    }
    const wrong = (cause: string) => refusal(`at N = ${this.N}, ${this.text(node)} ${cause}.`);
    const fraction = fractions(this.seed, this.calls++);
    const random = (below: number): number => {
      if (below < 1 && !this.fixedLength) throw wrong(`has no number below ${below} to choose`);
      return Math.floor(fraction() * Math.max(below, 1));
    };
    const list = <Item>(length: number, item: (at: number) => Item): Item[] => {
      if (length < 0 && !this.fixedLength) throw wrong(`has the length ${length}`);
      return Array.from({ length: this.spend(this.fixedLength ?? length) }, (_, at) => item(at));
    };
    const value = make({ N: this.N, random, list }, ...args);
    if (name === "log2" && args[0] < 1) throw wrong("is undefined");
    return typeof value === "number" ? this.integer(node, value) : value;
  }

  private spend(items: number): number {
    const { generatedItems } = this.limits;
    this.items += items;
    if (this.items <= generatedItems) return items;
    throw tooLarge(`The input would have ${grouped(this.items)} items or more.`, "generatedItems", generatedItems);
  }

  private integer(node: Node, value: Generated): number {
    if (Number.isSafeInteger(value)) return (value as number) + 0;
    const cause = typeof value === "number" ? "is not an integer below 2^53" : "is not a number";
    throw refusal(`at N = ${this.N}, ${this.text(node)} ${cause}.`);
  }

  private text(node: Node): string {
    return quote(this.source.place(node).text);
  }
}

export interface Generators {
  at(N: number): Generated[];
  /** Values of the same types, in which no list is empty or long. */
  sample(N: number): Generated[];
}

/** Throws a `Problem`. A text that is empty generates nothing. */
export function readGenerators(text: string, seed: number, limits: Limits): Generators {
  let source: Source;
  try {
    source = new Source(text.replaceAll("^", "**"), limits);
  } catch (error) {
    throw error instanceof SourceError ? refusal(`${quote(text)} cannot be read. ${error.message}`) : error;
  }
  const terms = source.program.body.flatMap((statement, at) => {
    if (at > 0 || statement.type !== "ExpressionStatement") throw refusal("give values, separated by commas.");
    return statement.expression.type === "SequenceExpression"
      ? statement.expression.expressions
      : [statement.expression];
  });
  const generate = (N: number, fixedLength?: number) => {
    const generation = new Generation(source, N, seed, limits, fixedLength);
    return terms.map((term) => generation.value(term));
  };
  return { at: (N) => generate(N), sample: (N) => generate(N, 2) };
}

/** Without a function to call, the values are laid on the input tape one after the other, with no lengths. */
export function asTape(values: readonly Generated[], isSigned = false): number[] {
  const words: number[] = [];
  const put = (value: Generated): void => {
    if (Array.isArray(value)) return value.forEach(put);
    if (typeof value !== "number" || (value < 0 && !isSigned)) {
      throw refusal(
        `${value} cannot be on this program's tape, which holds ${isSigned ? "integers" : "natural numbers"}.`,
      );
    }
    words.push(value);
  };
  values.forEach(put);
  return words;
}
