/** The function that a request asks to call. */
import type * as Js from "acorn";
import { cached, isClass, isFunction, keyOf, type Syntax, withoutExport } from "./names.js";
import type { Subset } from "./subset.js";

export interface Entry {
  /** Gives the function at the end of the top level. */
  readonly expression: Syntax;
  /** Where it is defined, if it is plain to see. */
  readonly definition?: Syntax;
}

/** By its own name, and by any name that it is exported under. */
export function entriesOf({ body }: Js.Program, subset: Subset): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const declare = (name: string, at: Syntax, definition?: Syntax | null): void =>
    void entries.set(name, { expression: { ...at, type: "Identifier", name }, definition: definition ?? undefined });
  for (const node of body.map(withoutExport)) {
    if (node?.type === "FunctionDeclaration") declare(node.id?.name ?? "default", node.id ?? node, node);
    if (node?.type !== "VariableDeclaration") continue;
    for (const { id, init } of node.declarations) {
      const mayBeFunction =
        !init || !(isClass(init) || /Literal$|^(Array|Object|Binary|New)Expression$/.test(init.type));
      if (id.type === "Identifier" && mayBeFunction) declare(id.name, id, init);
    }
  }
  const exportAs = (name: string | undefined, value: Syntax): void => {
    const own = value.type === "Identifier" ? value.name : isFunction(value) ? value.id?.name : undefined;
    const entry =
      value.type === "FunctionExpression" || value.type === "ArrowFunctionExpression"
        ? { expression: value, definition: value }
        : entries.get(own ?? "");
    for (const each of [name, own]) if (each && entry) cached(entries, each, () => entry);
    if (value.type !== "ObjectExpression") return;
    for (const part of value.properties)
      if (part.type === "Property") exportAs(keyOf(part.key, part.computed), part.value);
  };
  for (const node of body) {
    const exported = subset.exported(node);
    if (exported) exportAs(exported.name, exported.value);
    if (node.type === "ExportDefaultDeclaration") exportAs("default", node.declaration);
    if (node.type === "ExportNamedDeclaration")
      for (const { local, exported } of node.specifiers) exportAs(keyOf(exported, false), local);
  }
  return entries;
}
