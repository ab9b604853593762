/** The part of the syntax that expressions and scripts share, checked and reduced to five kinds of term. */
import type * as Js from "acorn";
import { add, div, eq, lt, mod, mult, sub } from "../../operations/library/arithmetic.js";
import { and, or, shl, shr } from "../../operations/library/bits.js";
import { pow } from "../../operations/library/pow.js";
import type { Operation } from "../../operations/operation.js";
import { polynomialInverse } from "../../operations/theorems/polynomial-inverse.js";
import { enforce } from "../limits.js";
import { literalValue } from "./literal.js";
import type { Place, Source } from "./parse.js";

/** `Own` are the kinds of term that only one of the two languages has. */
export type Term<Own> =
  | Own
  | { readonly kind: "literal"; readonly place: Place; readonly value: bigint }
  | { readonly kind: "apply"; readonly place: Place; readonly operation: Operation; readonly args: Term<Own>[] }
  | { readonly kind: "not"; readonly place: Place; readonly operand: Term<Own> }
  | { readonly kind: "&&" | "||"; readonly place: Place; readonly left: Term<Own>; readonly right: Term<Own> }
  | {
      readonly kind: "?:";
      readonly place: Place;
      readonly test: Term<Own>;
      readonly then: Term<Own>;
      readonly otherwise: Term<Own>;
    };

/** Not `lt` on swapped terms, since the left one must still be evaluated first. */
export const gt: Operation = {
  ...lt,
  name: "gt",
  summary: "1 if x > y, else 0",
  apply: (code, [x, y], context) => lt.apply(code, [y, x], context),
};

const OPERATORS = new Map(
  Object.entries({
    ...{ "+": add, "-": sub, "*": mult, "/": div, "%": mod, "**": pow },
    ...{ "<<": shl, ">>": shr, "&": and, "|": or },
    ...{ "<": lt, ">": gt, "==": eq, "===": eq },
  }),
);
const OPPOSITES = new Map(Object.entries({ ">=": "<", "<=": ">", "!=": "==", "!==": "==" }));

const ADVICE = new Map([
  ["^", "Write ** for a power, or xor(x, y)."],
  ["-", "There are no negative numbers."],
  ["~", "not(x) flips the bits of x."],
  [">>>", "Write >>."],
]);

export type Syntax = Js.Expression | Js.Pattern | Js.SpreadElement | Js.PrivateIdentifier | Js.Super;

export function withoutBrackets(node: Syntax): Syntax {
  while (node.type === "ParenthesizedExpression") node = node.expression;
  return node;
}

const isLeaf = ({ type }: Syntax): boolean => type === "Literal" || type === "Identifier";

export abstract class TermReader<Own> {
  /** How many constructs lie around the node being read. */
  protected depth = 0;
  private readonly operations: ReadonlyMap<string, Operation>;

  constructor(
    protected readonly source: Source,
    operations: readonly Operation[],
  ) {
    this.operations = new Map(operations.map((operation) => [operation.name, operation]));
  }

  /** The term for a node that this language reads in its own way. */
  protected abstract own(node: Syntax, place: Place): Own | undefined;

  /** Called for each node, at its depth. */
  protected abstract count(): void;

  term(node: Syntax): Term<Own> {
    if (node.type !== "ParenthesizedExpression") {
      return isLeaf(node) ? this.reduce(node) : this.nested(() => this.reduce(node));
    }
    // Brackets and the operator in them are one level.
    const inner = node.expression;
    return isLeaf(inner) || inner.type === node.type ? this.nested(() => this.term(inner)) : this.term(inner);
  }

  protected nested<T>(read: () => T): T {
    enforce(this.source.limits, "nesting", ++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  protected operator(symbol: string, node: Js.Node & { operator: string }): Operation {
    return OPERATORS.get(symbol) ?? this.source.refuse(node, `The operator ${node.operator}`, ADVICE.get(symbol));
  }

  protected expectArguments(node: Js.CallExpression, name: string, expected: number): void {
    const { length } = node.arguments;
    if (length === expected) return;
    this.source.fail(`${name} takes ${expected} argument${expected === 1 ? "" : "s"}, not ${length}.`, node);
  }

  private reduce(node: Syntax): Term<Own> {
    const { source } = this;
    const place = source.place(node);
    this.count();
    const own = this.own(node, place);
    if (own) return own;
    switch (node.type) {
      case "Literal":
        return { kind: "literal", place, value: literalValue(source, node) };
      case "BinaryExpression": {
        const opposite = OPPOSITES.get(node.operator);
        const operation = this.operator(opposite ?? node.operator, node);
        const term: Term<Own> = {
          kind: "apply",
          place,
          operation,
          args: [this.term(node.left), this.term(node.right)],
        };
        return opposite ? { kind: "not", place, operand: term } : term;
      }
      case "UnaryExpression":
        if (node.operator === "!") return { kind: "not", place, operand: this.term(node.argument) };
        return source.refuse(node, `The unary operator ${node.operator}`, ADVICE.get(node.operator));
      case "LogicalExpression":
        if (node.operator === "??") return source.refuse(node, "The operator ??");
        return { kind: node.operator, place, left: this.term(node.left), right: this.term(node.right) };
      case "ConditionalExpression": {
        const [test, then, otherwise] = [node.test, node.consequent, node.alternate].map((part) => this.term(part));
        return { kind: "?:", place, test, then, otherwise };
      }
      case "CallExpression":
        return this.application(node, place);
      default:
        return source.refuse(node);
    }
  }

  private application(node: Js.CallExpression, place: Place): Term<Own> {
    const { callee } = node;
    if (callee.type !== "Identifier") {
      return this.source.refuse(node, `Calling ${this.source.place(callee).text}`, "Call a function by its name.");
    }
    const operation = this.operations.get(callee.name);
    if (operation) {
      this.expectArguments(node, callee.name, operation.operands.length);
      return { kind: "apply", place, operation, args: node.arguments.map((argument) => this.term(argument)) };
    }
    if (callee.name !== "polyinv") this.source.fail(`There is no function ${this.source.place(callee).text}.`, node);
    if (node.arguments.length < 2) this.source.fail("polyinv takes a value and then at least one coefficient.", node);
    const [value, ...rest] = node.arguments;
    const args = [this.term(value)];
    const coefficients = rest.map((argument) => {
      const inner = withoutBrackets(argument);
      this.count();
      if (inner.type !== "Literal") this.source.fail("A coefficient of polyinv must be a literal.", argument);
      return literalValue(this.source, inner);
    });
    return { kind: "apply", place, operation: polynomialInverse(coefficients), args };
  }
}
