/** Which names a scope declares, and whether they can change. */
import type * as Js from "acorn";
import { findNodeAt, full, recursive } from "acorn-walk";

export type Syntax = Js.AnyNode;
export type FunctionNode =
  Js.FunctionDeclaration | Js.AnonymousFunctionDeclaration | Js.FunctionExpression | Js.ArrowFunctionExpression;
export type ClassNode = Js.ClassDeclaration | Js.AnonymousClassDeclaration | Js.ClassExpression;

export interface Declared {
  readonly name: string;
  /** A `var` is undefined from the start. The others may not be used before they are set. */
  readonly kind: "var" | "let" | "const" | "import";
  /** If not, it is only a name for its first value. */
  readonly isAssigned: boolean;
  /** True if a jump can pass over its declaration, so that only the run can tell whether it is set. */
  readonly mayBeSkipped?: boolean;
}

export const isClass = (node: Syntax): node is ClassNode =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

export const isFunction = (node: Syntax): node is FunctionNode =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression";

export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

export function namesIn(pattern: Syntax | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => namesIn(part.type === "Property" ? part.value : part));
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

/** The name of a property, a field or a method, unless it is computed. A private one starts with #. */
export function keyOf(key: Syntax, isComputed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Identifier") return isComputed ? undefined : key.name;
  return key.type === "Literal" && typeof key.value === "string" && /^[^\d#-]/.test(key.value) ? key.value : undefined;
}

export const membersOf = ({ body }: ClassNode) => body.body.filter((member) => member.type !== "StaticBlock");

const members = new WeakMap<ClassNode, Map<string, ReturnType<typeof membersOf>>>();

/** Of several that are alike only the last, as it replaces the others. */
export function membersNamed(node: ClassNode, name: string, isStatic: boolean): ReturnType<typeof membersOf> {
  const byName = cached(members, node, () => {
    const found: ReturnType<typeof members.get> = new Map();
    const kindOf = (member: Syntax) => member.type === "MethodDefinition" && member.kind;
    for (const member of membersOf(node).toReversed()) {
      const named = cached(found, `${member.static} ${keyOf(member.key, member.computed) ?? ""}`, () => []);
      if (!named.map(kindOf).includes(kindOf(member))) named.push(member);
    }
    return found;
  });
  return byName.get(`${isStatic} ${name}`) ?? [];
}

/** A field may be a getter. */
const mayAct = (_: string, node: Syntax): boolean =>
  /^(Call|New|Assignment|Update)Expression$/.test(node.type) ||
  (node.type === "MemberExpression" && (keyOf(node.property, node.computed) ?? "length") !== "length");

/** True if evaluating it changes nothing. */
export const isInert = (node: Syntax): boolean => !findNodeAt(node, undefined, undefined, mayAct);

/** A statement without its `export`. Undefined for one that only lists names. */
export function withoutExport(node: Syntax): Syntax | undefined {
  return node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration"
    ? (node.declaration ?? undefined)
    : node;
}

interface Uses {
  readonly assigned: Set<string>;
  readonly mentioned: Set<string>;
}

const uses = new WeakMap<Syntax, Uses>();

/** By name alone, so an inner variable of the same name counts too. That costs a little speed at most. */
export const usesIn = (scope: Syntax): Uses =>
  cached(uses, scope, () => {
    const found: Uses = { assigned: new Set(), mentioned: new Set() };
    full(scope, (node) => {
      if (node.type === "Identifier" && node !== (scope as Partial<Js.Function>).id) found.mentioned.add(node.name);
      if (node.type === "ThisExpression") found.mentioned.add("this");
      const isAssignment = node.type === "AssignmentExpression" || node.type === "ForOfStatement";
      const target = isAssignment ? node.left : node.type === "UpdateExpression" ? node.argument : null;
      for (const name of namesIn(target)) found.assigned.add(name);
    });
    return found;
  });

/** The `var` declarations of a function's body or of the program, however deep in its blocks. */
export function varsIn(body: Syntax): Declared[] {
  const names: string[] = [];
  recursive(body, undefined, {
    Function() {},
    Class() {},
    Expression() {},
    VariableDeclaration({ kind, declarations }) {
      if (kind === "var") names.push(...declarations.flatMap(({ id }) => namesIn(id)));
    },
  });
  return names.map((name) => ({ name, kind: "var", isAssigned: true }));
}

/** What these statements of `scope` declare for it, `var` aside. */
export function declaredIn(scope: Syntax, statements: readonly Syntax[]): Declared[] {
  const declare = (kind: Declared["kind"], names: string[]): Declared[] =>
    names.map((name) => ({ name, kind, isAssigned: kind === "let" && usesIn(scope).assigned.has(name) }));
  return statements.map(withoutExport).flatMap((node) => {
    switch (node?.type) {
      case "VariableDeclaration": {
        const names = node.declarations.flatMap(({ id }) => namesIn(id));
        return node.kind === "var" ? [] : declare(node.kind === "let" ? "let" : "const", names);
      }
      case "FunctionDeclaration":
      case "ClassDeclaration":
        return declare("let", [node.id?.name ?? "default"]);
      case "ImportDeclaration":
        return declare(
          "import",
          node.specifiers.map(({ local }) => local.name),
        );
      default:
        return [];
    }
  });
}
