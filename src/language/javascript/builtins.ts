/** The prelude, parsed, and the other names that a program has without declaring them. */
import { type ClassDeclaration, type FunctionDeclaration, type MethodDefinition, parse } from "acorn";
import { type ClassNode, membersNamed } from "./names.js";
import { PRELUDE } from "./prelude.js";

type Definition = ClassDeclaration | FunctionDeclaration;

let definitions: Map<string, Definition> | undefined;

export function preludeDefinition(name: string): Definition | undefined {
  definitions ??= new Map(
    (parse(PRELUDE, { ecmaVersion: 2022 }).body as Definition[]).map((node) => [node.id.name, node]),
  );
  return definitions.get(name);
}

export const methodOf = (node: ClassNode, name: string, isStatic: boolean, kind: MethodDefinition["kind"]) =>
  membersNamed(node, name, isStatic).find(
    (member): member is MethodDefinition => member.type === "MethodDefinition" && member.kind === kind,
  )?.value;

export function preludeHas(holder: string, name: string, isStatic: boolean): boolean {
  const node = preludeDefinition(holder);
  return (
    node?.type === "ClassDeclaration" &&
    (["method", "get"] as const).some((kind) => methodOf(node, name, isStatic, kind))
  );
}

export const CONSTANTS = ["undefined", "Infinity", "NaN", "N"];
/** With the number of arguments that each takes. */
export const TAPE_FUNCTIONS = new Map(Object.entries({ read: 0, readAt: 1, output: 1 }));
export const isErrorClass = (name: string): boolean => /^(Type|Range|Syntax|Reference)?Error$/.test(name);

/** Methods of `console`: those that print, and those that go to standard error, which a run does not have. */
export const PRINTING = ["log", "info"];
export const SILENT = ["error", "warn"];
