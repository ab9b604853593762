/** Checks a script's statements, those that can never run too, and resolves its names. */
import type * as Js from "acorn";
import { checkInlining } from "./inlining.js";
import { rangeOf } from "./remarks.js";
import { ScriptTermReader } from "./term-reader.js";
import { type Binding, Routine, type ScriptTerm, type Statement } from "./tree.js";

type Syntax = Js.Statement | Js.ModuleDeclaration;

const isIsolation = (node?: Syntax): boolean => node?.type === "ExpressionStatement" && node.directive === "isolated";

export class ScriptReader extends ScriptTermReader {
  private readonly main = this.routine;
  private loops = 0;

  read(): Routine {
    const { main, source } = this;
    const { body } = source.program;
    const functions = body.filter((node) => node.type === "FunctionDeclaration");
    const routines = functions.map(({ id, params }) => new Routine(source.place(id).text, params.length));
    const statements = body.filter((node) => node.type !== "FunctionDeclaration");
    this.scopes.push(new Map(functions.map(({ id }, at) => [id.name, routines[at]])));
    this.withDeclarations(statements, () => {
      main.body = statements.flatMap((node) => this.statements(node));
      functions.forEach((node, at) => this.define(routines[at], node));
    });
    checkInlining(main, routines, source.limits);
    return main;
  }

  private define(routine: Routine, node: Js.FunctionDeclaration): void {
    if (node.async || node.generator) this.source.refuse(node, node.async ? "An async function" : "A generator");
    this.routine = routine;
    const parameters = new Map(node.params.map((parameter) => this.declare(parameter, false)));
    routine.parameters = [...parameters.values()];
    routine.isIsolated = isIsolation(node.body.body[0]);
    this.scopes.push(parameters);
    routine.body = [this.block(node, node.body.body.slice(routine.isIsolated ? 1 : 0))];
    this.scopes.pop();
  }

  private declare(node: Js.Pattern, isConst: boolean): [string, Binding] {
    if (node.type !== "Identifier") this.source.refuse(node);
    const place = this.source.place(node);
    return [node.name, { name: place.text, place, isConst, isAssigned: false }];
  }

  /** As in JavaScript, a declaration holds for its whole block. A use that comes too early is found when inlining. */
  private withDeclarations<T>(nodes: readonly Syntax[], read: () => T): T {
    const declared = nodes.flatMap((node) =>
      node.type === "VariableDeclaration"
        ? node.declarations.map(({ id }) => this.declare(id, node.kind === "const"))
        : [],
    );
    this.scopes.push(new Map(declared));
    const result = read();
    this.scopes.pop();
    return result;
  }

  private block(whole: Js.Node, nodes: readonly Syntax[]): Statement {
    const statements = this.withDeclarations(nodes, () => nodes.flatMap((node) => this.statements(node)));
    return { kind: "block", place: this.source.place(whole), statements };
  }

  /** A body and the statement that owns it are one level of nesting. */
  private body(node: Js.Statement): Statement {
    return this.nested(() => this.block(node, node.type === "BlockStatement" ? node.body : [node]));
  }

  private loopBody(node: Js.Statement): Statement {
    this.loops++;
    const body = this.body(node);
    this.loops--;
    return body;
  }

  private optional(node?: Js.Expression | null): ScriptTerm | undefined {
    return node ? this.term(node) : undefined;
  }

  private statements(node: Syntax): Statement[] {
    const { source } = this;
    const place = source.place(node);
    this.count();
    switch (node.type) {
      case "EmptyStatement":
        return [];
      case "BlockStatement":
        return [this.body(node)];
      case "ExpressionStatement":
        if (node.expression.type === "Literal" && node.expression.value === "isolated") {
          source.fail('"isolated" must be the first statement of a function.', node);
        }
        return [{ kind: "term", place, term: this.term(node.expression) }];
      case "VariableDeclaration":
        if (node.kind === "var") source.refuse(node, "var", "Write let or const.");
        return node.declarations.map((declaration) => this.declaration(declaration));
      case "IfStatement": {
        const [test, then] = [this.term(node.test), this.body(node.consequent)];
        return [{ kind: "if", place, test, then, otherwise: node.alternate ? this.body(node.alternate) : undefined }];
      }
      case "WhileStatement":
        return [{ kind: "loop", place, before: this.term(node.test), body: this.loopBody(node.body) }];
      case "DoWhileStatement":
        return [{ kind: "loop", place, body: this.loopBody(node.body), after: this.term(node.test) }];
      case "ForStatement":
        return [this.forLoop(node)];
      case "BreakStatement":
      case "ContinueStatement":
        return [{ kind: node.type === "BreakStatement" ? "break" : "continue", place }];
      case "ReturnStatement":
        return [{ kind: "return", place, value: this.optional(node.argument) }];
      case "FunctionDeclaration":
        return source.refuse(node, "A function inside a block or a function", "Declare it at the top level.");
      default:
        return source.refuse(node);
    }
  }

  private declaration(node: Js.VariableDeclarator): Statement {
    const place = this.source.place(node);
    const binding = this.lookUp((node.id as Js.Identifier).name) as Binding;
    if (node.init?.type === "ArrayExpression" && node.init.elements.length === 0) {
      return { kind: "array", place, binding, repeats: this.loops > 0 || this.routine !== this.main };
    }
    const value = this.optional(node.init);
    if (value && binding.isConst) binding.range = rangeOf(value);
    return { kind: "declare", place, binding, value };
  }

  private forLoop(node: Js.ForStatement): Statement {
    const { init } = node;
    const place = this.source.place(node);
    const start: Syntax[] = !init
      ? []
      : [init.type === "VariableDeclaration" ? init : { ...init, type: "ExpressionStatement", expression: init }];
    return this.withDeclarations(start, () => {
      const first = start.flatMap((statement) => this.statements(statement));
      const [before, update] = [this.optional(node.test), this.optional(node.update)];
      const loop: Statement = { kind: "loop", place, before, update, body: this.loopBody(node.body) };
      return { kind: "block", place, statements: [...first, loop] };
    });
  }
}
