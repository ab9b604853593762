/** Statements. One that no path leads to is never looked at, so it need not be in the subset. */
import type * as Js from "acorn";
import type { Jump } from "../backend/signed/flow.js";
import { createClosure } from "./calls.js";
import { type Env, refuse, undefinedIn, within } from "./env.js";
import { evaluate, perform, valueOf, whenTrue } from "./expressions.js";
import { type Declared, declaredIn, type Syntax, withoutExport } from "./names.js";
import { whenCompared } from "./operators.js";
import { bind, iterate, valueFor } from "./patterns.js";
import { inScope, variableNamed } from "./scopes.js";
import { piecesOf } from "./subset.js";

function hoistFunctions(env: Env, statements: readonly Syntax[]): void {
  for (const node of statements.map(withoutExport)) {
    if (node?.type === "FunctionDeclaration")
      variableNamed(env, node.id?.name ?? "default")!.initialise(createClosure(env, node));
  }
}

/** A scope with these statements. `vars` are given for a function's body, and `after` runs before the scope ends. */
export function block(
  outer: Env,
  node: Syntax,
  statements: readonly Syntax[],
  vars?: () => Declared[],
  after?: (env: Env) => void,
): void {
  inScope(
    outer,
    node,
    () => [...(vars?.() ?? []), ...declaredIn(node, statements)],
    (env) => {
      hoistFunctions(env, statements);
      for (const each of statements) statement(env, each);
      after?.(env);
    },
  );
}

const whenFalse = (env: Env, test: Syntax, jump: Jump): void =>
  env.flow.when(false, (holds) => whenTrue(env, test, holds), jump);

function declaration(env: Env, { kind, declarations }: Js.VariableDeclaration): void {
  for (const node of declarations) {
    const { id, init } = node;
    if (!init && kind === "var") continue;
    within(env, node, () =>
      bind(env, id, init ? valueFor(env, id, init) : undefinedIn(env), kind === "var" ? "assign" : "initialise"),
    );
  }
}

/** Runs a loop's body, in which `continue` jumps to its end. */
function round(env: Env, body: Syntax, labels: readonly string[], exit: Jump): void {
  env.flow.block((next) => {
    const named = Object.fromEntries(labels.map((label) => [`continue ${label}`, next]));
    statement({ ...env, jumps: { ...env.jumps, ...named, break: exit, continue: next } }, body);
  });
}

function loop(
  outer: Env,
  node: Js.ForStatement | Js.WhileStatement | Js.DoWhileStatement,
  labels: readonly string[],
): void {
  const { flow } = outer;
  const { init, update } = node.type === "ForStatement" ? node : { init: null, update: null };
  // Each round has its own copy of a let, so it is never just a name for its first value.
  const declared = () =>
    declaredIn(node, init ? [init] : []).map((each) => ({ ...each, isAssigned: each.kind === "let" }));
  inScope({ ...outer, repeats: true }, node, declared, (env, renew) => {
    if (init?.type === "VariableDeclaration") declaration(env, init);
    else if (init) perform(env, init);
    renew();
    flow.block((exit) =>
      flow.loop(env.context.loopAt(node), () => {
        if (node.test && node.type !== "DoWhileStatement") whenFalse(env, node.test, exit);
        round(env, node.body, labels, exit);
        renew();
        if (update) perform(env, update);
        if (node.type === "DoWhileStatement") whenFalse(env, node.test, exit);
      }),
    );
  });
}

function forOf(outer: Env, node: Js.ForOfStatement, labels: readonly string[]): void {
  const { left } = node;
  if (node.await) return void refuse(outer, node, ["for await", "Leave out await."]);
  const names = declaredIn(node, [left]);
  // While the array is evaluated, the loop's names are in scope but not yet set.
  inScope(
    outer,
    left,
    () => names,
    (head) =>
      iterate(head, node.right, (each, item, exit) =>
        inScope(
          { ...each, scope: outer.scope },
          node,
          () => names,
          (env) => {
            const isDeclared = left.type === "VariableDeclaration";
            bind(
              env,
              isDeclared ? left.declarations[0].id : left,
              item,
              isDeclared && left.kind !== "var" ? "initialise" : "assign",
            );
            round(env, node.body, labels, exit);
          },
        ),
      ),
  );
}

function switchOn(outer: Env, node: Js.SwitchStatement): void {
  const { code, flow } = outer;
  const { cases } = node;
  const value = valueOf(outer, node.discriminant);
  const statements = cases.flatMap(({ consequent }) => consequent);
  const declared = () => declaredIn(node, statements).map((each) => ({ ...each, mayBeSkipped: true }));
  inScope(outer, node, declared, (scoped) =>
    flow.block((exit) => {
      const env = { ...scoped, jumps: { ...scoped.jumps, break: exit } };
      hoistFunctions(env, statements);
      /** The code up to where the cases from `entries` on start. */
      const upTo = (entries: readonly Jump[]): void => {
        const at = cases.length - entries.length - 1;
        if (at >= 0) {
          flow.block((entry) => upTo([entry, ...entries]));
          return cases[at].consequent.forEach((each) => statement(env, each));
        }
        cases.forEach(({ test }, position) => {
          if (test)
            within(env, test, () => whenCompared(env, test, "===", value, valueOf(env, test), entries[position]));
        });
        if (code.reachable) (entries[cases.findIndex(({ test }) => !test)] ?? exit)();
      };
      upTo([]);
    }),
  );
}

const LONGEST_MESSAGE = 200;

/** Nothing can catch it, so what is thrown is only described, and may be built in any way. */
function throwValue({ flow, pass, isPrelude }: Env, { argument }: Js.ThrowStatement): void {
  const textOf = ({ start, end }: Syntax): string => (isPrelude ? "" : pass.source.text.slice(start, end));
  const describe = (node: Syntax): string =>
    piecesOf(node)
      ?.map((piece) => (typeof piece === "string" ? piece : `\${${textOf(piece)}}`))
      .join("") ?? textOf(node);
  const isError =
    (argument.type === "NewExpression" || argument.type === "CallExpression") &&
    argument.callee.type === "Identifier" &&
    argument.callee.name.endsWith("Error");
  const parts = isError
    ? [(argument.callee as Js.Identifier).name, ...argument.arguments.slice(0, 1).map(describe)]
    : [describe(argument)];
  const message = parts
    .join(": ")
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
    .slice(0, LONGEST_MESSAGE);
  if (isPrelude) flow.stop("thrown", `throws ${message}.`);
  else flow.code.annotate({ path: ["the program"] }, () => flow.stop("thrown", `throws ${message}`));
}

export function statement(env: Env, node: Syntax, labels: readonly string[] = []): void {
  const { flow } = env;
  within(env, node, () => {
    switch (node.type) {
      case "ExpressionStatement":
        return node.directive === undefined
          ? perform(env, env.pass.subset.exported(node)?.value ?? node.expression)
          : undefined;
      case "VariableDeclaration":
        return declaration(env, node);
      case "ClassDeclaration":
        return variableNamed(env, node.id?.name ?? "default")!.initialise(createClosure(env, node));
      case "BlockStatement":
        return block(env, node, node.body);
      case "IfStatement":
        return flow.block((end) => {
          flow.block((otherwise) => {
            whenFalse(env, node.test, otherwise);
            statement(env, node.consequent);
            if (node.alternate) end();
          });
          if (node.alternate) statement(env, node.alternate);
        });
      case "ForStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        return loop(env, node, labels);
      case "ForOfStatement":
        return forOf(env, node, labels);
      case "SwitchStatement":
        return switchOn(env, node);
      case "LabeledStatement": {
        const { name } = node.label;
        return flow.block((exit) =>
          statement({ ...env, jumps: { ...env.jumps, [`break ${name}`]: exit } }, node.body, [...labels, name]),
        );
      }
      case "BreakStatement":
      case "ContinueStatement":
        return env.jumps[`${node.type === "BreakStatement" ? "break" : "continue"} ${node.label?.name ?? ""}`.trim()]();
      case "ReturnStatement":
        return env.return!(node.argument ? (env.isPrelude ? evaluate : valueOf)(env, node.argument) : undefinedIn(env));
      case "ThrowStatement":
        return throwValue(env, node);
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration": {
        const inner = withoutExport(node);
        return inner && (inner.type.endsWith("Declaration") ? statement : perform)(env, inner);
      }
      default:
        // What is left needs no code: a hoisted function, an import, an empty statement and `debugger`.
        return undefined;
    }
  });
}
