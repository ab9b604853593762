/** The terms that a script has beyond those of an expression. */
import type * as Js from "acorn";
import type { Operation } from "../../operations/operation.js";
import type { Warning } from "../prepared.js";
import type { Place } from "../syntax/parse.js";
import { type Syntax, TermReader, withoutBrackets } from "../syntax/terms.js";
import { settledComparison } from "./remarks.js";
import { type Binding, type Call, type Cell, type Name, type OwnTerm, Routine, type ScriptTerm } from "./tree.js";

export class ScriptTermReader extends TermReader<OwnTerm> {
  /** Innermost last. A name declared in one hides `N` or a built-in function. */
  protected readonly scopes: Map<string, Binding | Routine>[] = [];
  /** The routine being read. */
  protected routine = new Routine("the script", 0);

  readonly warnings: Warning[] = [];
  /** The operations that it has written as symbols. */
  readonly operators = new Set<Operation>();

  override term(node: Syntax): ScriptTerm {
    const term = super.term(node);
    const warning = node.type === "BinaryExpression" && settledComparison(term);
    if (warning) this.warnings.push(warning);
    return term;
  }

  protected override operator(symbol: string, node: Js.Node & { operator: string }): Operation {
    const operation = super.operator(symbol, node);
    this.operators.add(operation);
    return operation;
  }

  protected count(): void {
    this.routine.size++;
    this.routine.depth = Math.max(this.routine.depth, this.depth);
  }

  protected lookUp(name: string): Binding | Routine | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  protected own(node: Syntax, place: Place): OwnTerm | undefined {
    switch (node.type) {
      case "Identifier":
        return node.name === "N" && !this.lookUp("N") ? { kind: "N", place } : this.name(node);
      case "MemberExpression":
        return this.cell(node);
      case "AssignmentExpression": {
        const symbol = node.operator.slice(0, -1);
        const keptIf = symbol === "||" || symbol === "&&" ? symbol === "||" : undefined;
        const operation = symbol === "" || keptIf !== undefined ? undefined : this.operator(symbol, node);
        const target = this.target(node.left);
        return { kind: "assign", place, target, operation, keptIf, value: this.term(node.right) };
      }
      case "UpdateExpression": {
        const [target, operation] = [this.target(node.argument), this.operator(node.operator[0], node)];
        const value = { kind: "literal", place, value: 1n } as const;
        return { kind: "assign", place, target, operation, value, givesOldValue: !node.prefix };
      }
      case "SequenceExpression":
        return { kind: "sequence", place, terms: node.expressions.map((part) => this.term(part)) };
      case "CallExpression":
        return node.callee.type === "Identifier" ? this.call(node, node.callee.name, place) : undefined;
      case "ArrayExpression":
        return this.source.refuse(node, "This array literal", "Declare an array as const A = [], then set its cells.");
      default:
        return undefined;
    }
  }

  private name(node: Js.Identifier): Name {
    const place = this.source.place(node);
    const binding = this.lookUp(node.name);
    if (!binding) this.source.fail(`${place.text} is not declared with let or const.`, node);
    if (binding instanceof Routine) this.source.fail(`${place.text} is a function, and can only be called.`, node);
    return { kind: "name", place, binding };
  }

  private cell(node: Js.MemberExpression): Cell {
    const array = withoutBrackets(node.object);
    if (!node.computed) this.source.refuse(node, "A property");
    if (array.type !== "Identifier") {
      this.source.refuse(node, "Indexing anything but an array's name", "For two indexes, write A[i * width + j].");
    }
    return { kind: "cell", place: this.source.place(node), array: this.name(array), index: this.term(node.property) };
  }

  private target(syntax: Syntax): Name | Cell {
    const node = withoutBrackets(syntax);
    if (node.type === "MemberExpression") return this.cell(node);
    if (node.type !== "Identifier") this.source.refuse(node);
    const name = node.name === "N" && !this.lookUp("N") ? undefined : this.name(node);
    if (!name || name.binding.isConst) this.source.fail(`${this.source.place(node).text} is a constant.`, node);
    name.binding.isAssigned = true;
    return name;
  }

  private call(node: Js.CallExpression, name: string, place: Place): OwnTerm | undefined {
    const routine = this.lookUp(name);
    if (routine instanceof Routine) {
      this.expectArguments(node, routine.name, routine.arity);
      const call: Call = { kind: "call", place, routine, args: node.arguments.map((argument) => this.term(argument)) };
      this.routine.calls.push({ call, depth: this.depth });
      return call;
    }
    if (routine)
      this.source.fail(`${routine.name} is declared on line ${routine.place.line}, not as a function.`, node);
    if (name !== "read" && name !== "readAt" && name !== "output") return undefined;
    this.expectArguments(node, name, name === "read" ? 0 : 1);
    return name === "read" ? { kind: name, place } : { kind: name, place, value: this.term(node.arguments[0]) };
  }
}
