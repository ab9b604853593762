/** What is outside the supported subset whatever the types are, and what to write instead. */
import type * as Js from "acorn";
import { base, findNodeAt, full, recursive, type RecursiveVisitors } from "acorn-walk";
import type { Operation } from "../../operations/operation.js";
import {
  CONSTANTS,
  isErrorClass,
  preludeDefinition,
  preludeHas,
  PRINTING,
  SILENT,
  TAPE_FUNCTIONS,
} from "./builtins.js";
import {
  cached,
  type ClassNode,
  isClass,
  isFunction,
  keyOf,
  membersOf,
  namesIn,
  type Syntax,
  usesIn,
  varsIn,
} from "./names.js";

export type Refusal = readonly [what: string, advice: string];
type IsFree = (name: string) => boolean;

const STRINGS = "Strings are labels only: give the parts to console.log, or keep character codes in an array.";
const ARRAYS = "Use an array indexed by the key.";
const IN_ORDER = "Compute the value directly, and return it.";
const COPY_IN = "Copy the code that it needs into this file.";

const BY_TYPE: Partial<Record<Syntax["type"], Refusal>> = {
  TryStatement: ["try", "Return a value that tells of the failure."],
  ForInStatement: ["for...in", "Loop over the indexes, or use for...of."],
  AwaitExpression: ["await", IN_ORDER],
  ImportExpression: ["import()", COPY_IN],
  MetaProperty: ["A meta property", "Leave it out."],
  Super: ["super", "Write the fields and methods in one class."],
  TaggedTemplateExpression: ["A tagged template", STRINGS],
};

const FOR_GLOBALS: readonly [RegExp, string][] = [
  [/^(Weak)?(Map|Set)$/, ARRAYS],
  [/^(Big)?(Ui|I)nt\d+(Clamped)?Array$|^Float\d+Array$/, "Write new Array(n).fill(0)."],
  [/^(String|RegExp|Symbol|parseFloat)$/, STRINGS],
  [/^BigInt$/, "Use numbers, which are exact up to 2^53."],
  [/^JSON$/, "console.log writes arrays and objects as JSON already."],
  [/^(Object|structuredClone)$/, "Name the fields one by one."],
  [/^(Date|performance)$/, "The RAM has no clock; the run's counts tell what it costs."],
  [/^(Promise|setTimeout|setInterval)$/, IN_ORDER],
  [/^(require|module|exports)$/, COPY_IN],
  [/^(process|prompt|fetch)$/, "Take the input as arguments, or with read()."],
  [/^arguments$/, "Write a rest parameter: (...values)."],
  [/^console$/, "Call console.log(...) directly."],
];

const FOR_MEMBERS: readonly [RegExp, string][] = [
  [/^random$/, "Take random numbers as input, or compute them from a seed."],
  [/^log$/, "For the integer logarithm of y to the base x, write log(x, y)."],
  [/^cbrt$/, "For the integer cube root, write root(x, 3)."],
  [/^MAX_VALUE$/, "For a start above every value, write Infinity."],
  [/^MIN_VALUE$/, "It is a fraction just above 0. For a start below every value, write -Infinity."],
  [/^(keys|entries|values)$/, "It works only directly in for...of, a spread or Array.from."],
  [/^(call|apply|bind)$/, "Call the function directly, or through an arrow."],
  [/^(has|get|set|add|delete|hasOwnProperty)$/, ARRAYS],
  [/^(join|split|toString|toFixed|char(Code)?At|replace(All)?|repeat|trim|pad\w+|substr(ing)?|to\w+Case)$/, STRINGS],
];

const adviceFor = (table: readonly [RegExp, string][], name: string, otherwise: string): string =>
  table.find(([pattern]) => pattern.test(name))?.[1] ?? otherwise;

export const undeclared = (name: string): Refusal => [`The undeclared name ${name}`, "Declare it with let or const."];

export const isMemberOf = (node: Syntax, holder: string, names?: readonly string[]): boolean =>
  node.type === "MemberExpression" &&
  node.object.type === "Identifier" &&
  node.object.name === holder &&
  (!names || names.includes(keyOf(node.property, node.computed) ?? ""));

/** The parts of a string that is built by a template or by +. Undefined for any other expression. */
export function piecesOf(node: Syntax): (string | Syntax)[] | undefined {
  const pieces: (string | Syntax)[] = [];
  /** Adds its pieces, or if it is no string, itself. True for a string. */
  const collect = (part: Syntax): boolean => {
    const before = pieces.length;
    if (part.type === "Literal" && typeof part.value === "string") return pieces.push(part.value) > 0;
    if (part.type === "TemplateLiteral") {
      part.quasis.forEach(
        ({ value, tail }, at) => pieces.push(value.cooked!) && !tail && collect(part.expressions[at]),
      );
      return true;
    }
    if (
      part.type === "BinaryExpression" &&
      part.operator === "+" &&
      [part.left, part.right].map(collect).includes(true)
    )
      return true;
    pieces.splice(before, Infinity, part);
    return false;
  };
  return collect(node) ? pieces : undefined;
}

export class Subset {
  /** The fields and methods that the source defines anywhere. */
  private readonly properties = new Set<string>();
  private readonly declared = new Set<string>();
  /** The expressions of which only members are taken. */
  private readonly holders = new Set<Syntax>();
  private readonly assigned: ReadonlySet<string>;

  constructor(
    private readonly program: Js.Program,
    private readonly operations: readonly Operation[] = [],
  ) {
    this.assigned = usesIn(program).assigned;
    full(program, (node) => {
      if (node.type === "MemberExpression") this.holders.add(node.object);
      if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern" && node.init)
        this.holders.add(node.init);
      const member =
        node.type === "AssignmentExpression" && node.left.type === "MemberExpression" ? node.left : undefined;
      const key = member
        ? keyOf(member.property, member.computed)
        : "computed" in node && "key" in node && keyOf(node.key, node.computed);
      if (key) this.properties.add(key);
      const patterns = isFunction(node)
        ? [node.id, ...node.params]
        : "id" in node
          ? [node.id]
          : "local" in node
            ? [node.local]
            : [];
      for (const name of patterns.flatMap((pattern) => namesIn(pattern ?? null))) this.declared.add(name);
    });
  }

  operationNamed(name: string): Operation | undefined {
    return this.operations.find((each) => each.name === name);
  }

  /** For the RAM's own functions, which can only be called: how many arguments they take. */
  arityOf(name: string): number | undefined {
    return TAPE_FUNCTIONS.get(name) ?? this.operationNamed(name)?.operands.length;
  }

  /** The array and the method in `array.keys()`, `array.values()` and `array.entries()`. */
  iteration(node: Syntax): { array: Syntax; method: string } | undefined {
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || node.arguments.length > 0)
      return undefined;
    const method = keyOf(node.callee.property, node.callee.computed) ?? "";
    return /^(keys|values|entries)$/.test(method) && !this.properties.has(method)
      ? { array: node.callee.object, method }
      : undefined;
  }

  /** What `module.exports = value` and its like export. They need nothing done. */
  exported(node: Syntax): { name: string; value: Js.Expression } | undefined {
    if (node.type !== "ExpressionStatement" || node.expression.type !== "AssignmentExpression") return undefined;
    const { left, right: value } = node.expression;
    if (left.type !== "MemberExpression" || this.declared.has("module") || this.declared.has("exports"))
      return undefined;
    const { object, property, computed } = left;
    if (isMemberOf(left, "module", ["exports"])) return { name: "default", value };
    const isField = isMemberOf(left, "exports") || isMemberOf(object, "module", ["exports"]);
    return isField ? { name: keyOf(property, computed) ?? "", value } : undefined;
  }

  /** Why this node is refused, if it is. Its parts are not looked at. */
  refusalOf(node: Syntax, isFree: IsFree): Refusal | undefined {
    switch (node.type) {
      case "Identifier":
        return isFree(node.name) ? this.ofGlobal(node) : undefined;
      case "Literal":
        if (node.regex) return ["A regular expression", STRINGS];
        return node.bigint === undefined ? undefined : ["A BigInt", "Leave out the n: numbers are exact up to 2^53."];
      case "TemplateLiteral":
      case "BinaryExpression":
        return piecesOf(node)?.some((piece) => typeof piece !== "string") ? ["Building a string", STRINGS] : undefined;
      case "UnaryExpression":
        return node.operator === "delete" ? ["delete", "Assign undefined, or use splice."] : undefined;
      case "ObjectExpression":
      case "ObjectPattern":
        return node.properties.map(ofProperty).find(Boolean);
      case "ClassDeclaration":
      case "ClassExpression":
        if (node.superClass) return ["Inheritance", "Write the fields and methods in one class."];
        return node.body.body.map(ofClassMember).find(Boolean) ?? ofAccessors(node);
      case "MemberExpression":
        return this.ofMember(node, isFree);
      case "CallExpression":
        return this.ofCall(node, isFree);
      default:
        return BY_TYPE[node.type];
    }
  }

  /**
   * Calls `refuse` for all that is refused in the code that the top level names, directly or not. That can be more
   * than runs. It serves to complete the list once one refusal is certain, since compiling cannot see past that one.
   */
  sweep(entry: Syntax | undefined, refuse: (node: Syntax, refusal: Refusal) => void): void {
    const isFree = (name: string) => !this.declared.has(name);
    const named = new Set<string>(["constructor"]);
    const waiting = new Map<string, Syntax[]>();
    const ready: Syntax[] = entry ? [this.program, entry] : [this.program];
    const mention = (name?: string): void => {
      if (name === undefined || named.has(name)) return;
      named.add(name);
      ready.push(...(waiting.get(name) ?? []));
    };
    const started = new Set<Syntax>();
    const isDeferred = (node: Syntax): boolean => {
      const definition = definitionIn(node);
      if (!definition || named.has(definition) || started.has(node)) return false;
      cached(waiting, definition, () => []).push(node);
      return true;
    };
    const visit = (node: Syntax, _: undefined, walk: (node: Syntax, state: undefined) => void): void => {
      if (node.type === "ThrowStatement" || this.exported(node) || isDeferred(node)) return;
      const parts = this.partsOf(node, isFree);
      if (parts) return parts.forEach((part) => walk(part, undefined));
      const refusal = isFunction(node) ? refusalOfFunction(node) : this.refusalOf(node, isFree);
      if (refusal) refuse(node, refusal);
      if (node.type === "Identifier") mention(node.name);
      if (node.type === "MemberExpression") mention(keyOf(node.property, node.computed));
      const iterated = node.type === "ForOfStatement" ? this.iteration(node.right) : undefined;
      const whole = iterated ? { ...node, right: iterated.array } : node;
      (base[node.type] as typeof visit)(whole as Syntax, undefined, walk);
    };
    const types = Object.keys(base).filter(
      (type) => !/^(Statement|Expression|Pattern|Function|Class|ForInit|MemberPattern)$/.test(type),
    );
    const visitors = Object.fromEntries(types.map((type) => [type, visit])) as RecursiveVisitors<undefined>;
    for (const node of ready) {
      started.add(node);
      recursive(node, undefined, visitors);
    }
  }

  /** For the forms that are compiled as a whole: the ordinary expressions in them. */
  private partsOf(node: Syntax, isFree: IsFree): Syntax[] | undefined {
    const plain = (part: Syntax): Syntax => this.iteration(part)?.array ?? part;
    if (node.type === "SpreadElement") return [plain(node.argument)];
    if (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier") return [];
    if (node.type === "NewExpression" && node.callee.type === "Identifier" && isErrorClass(node.callee.name)) return [];
    if (node.type !== "CallExpression") return undefined;
    const { callee } = node;
    if (isMemberOf(callee, "Array", ["from"])) return node.arguments.map(plain);
    if (callee.type === "Identifier" && isFree(callee.name) && this.arityOf(callee.name) !== undefined)
      return node.arguments;
    if (!isMemberOf(callee, "console", [...PRINTING, ...SILENT])) return undefined;
    return node.arguments.flatMap((part) => piecesOf(part) ?? [part]).filter((piece) => typeof piece !== "string");
  }

  private ofGlobal(node: Js.Identifier): Refusal | undefined {
    const { name } = node;
    if (name === "Math" && !this.holders.has(node)) return ["Math as a value", "Name its function, as in Math.max."];
    if (CONSTANTS.includes(name) || (!name.startsWith("$") && preludeDefinition(name))) return undefined;
    if (this.arityOf(name) !== undefined && !this.assigned.has(name))
      return [`${name} as a value`, `Call it, or pass an arrow such as (x) => ${name}(x).`];
    const advice = adviceFor(FOR_GLOBALS, name, "");
    return advice ? [name, advice] : undeclared(name);
  }

  private ofMember({ object, property, computed }: Js.MemberExpression, isFree: IsFree): Refusal | undefined {
    const name = keyOf(property, computed);
    if (name === "prototype" || name === "__proto__") return [name, "Write a class, or a plain function."];
    if (object.type !== "Identifier" || !isFree(object.name) || object.name.startsWith("$")) return undefined;
    if (!name || !preludeDefinition(object.name) || preludeHas(object.name, name, true)) return undefined;
    return [
      `${object.name}.${name}`,
      adviceFor(FOR_MEMBERS, name, "The RAM has only integers: compute it with those."),
    ];
  }

  private ofCall({ callee, optional }: Js.CallExpression, isFree: IsFree): Refusal | undefined {
    if (callee.type !== "MemberExpression" || (callee.object.type === "Identifier" && isFree(callee.object.name)))
      return undefined;
    const name = keyOf(callee.property, callee.computed);
    if (!name || optional || this.properties.has(name)) return undefined;
    return preludeHas("Array", name, false)
      ? undefined
      : [`The method ${name}`, adviceFor(FOR_MEMBERS, name, "Write a function for it.")];
  }
}

/** Checked where it is called, so that one which is only defined does no harm. */
export function refusalOfFunction({ async, generator, params, body }: Js.Function): Refusal | undefined {
  // JavaScript keeps two variables then, and only a function among the defaults can tell.
  const hasClosure = params.some((parameter) => findNodeAt(parameter, undefined, undefined, "Function"));
  const twice = hasClosure && varsIn(body).find(({ name }) => params.flatMap(namesIn).includes(name));
  if (twice) return [`A var that repeats the parameter ${twice.name}`, "Leave out var."];
  if (generator) return ["A generator", "Print each value with console.log, or pass it to a callback."];
  return async ? ["An async function", IN_ORDER] : undefined;
}

function ofProperty(
  property: Js.Property | Js.AssignmentProperty | Js.SpreadElement | Js.RestElement,
): Refusal | undefined {
  if (property.type !== "Property") return ["... in an object", "Name the fields one by one."];
  if (property.kind !== "init") return ["An accessor in an object literal", "Write a class, or a method."];
  const name = keyOf(property.key, property.computed);
  return name && name !== "__proto__" ? undefined : ["A key that is a number or is computed", ARRAYS];
}

function ofClassMember(member: Js.ClassBody["body"][number]): Refusal | undefined {
  if (member.type === "StaticBlock" || (member.type === "PropertyDefinition" && member.static)) {
    return ["A static field", "Declare a variable beside the class."];
  }
  const isNamed =
    keyOf(member.key, member.computed) ||
    (member.type === "MethodDefinition" && isMemberOf(member.key, "Symbol", ["iterator"]));
  return isNamed ? undefined : ["A member whose name is computed", "Give it a plain name."];
}

function ofAccessors(node: ClassNode): Refusal | undefined {
  const isAccessor = new Map<string, boolean>();
  for (const member of membersOf(node)) {
    const is = member.type === "MethodDefinition" && (member.kind === "get" || member.kind === "set");
    const name = keyOf(member.key, member.computed);
    if (cached(isAccessor, `${member.static} ${name}`, () => is) !== is)
      return [`An accessor that shares the name ${name} with a field or a method`, "Rename one of them."];
  }
  return undefined;
}

/** The name by which a function, a class or a method is reached, if this node defines one. */
function definitionIn(node: Syntax): string | undefined {
  const isCode = (value?: Syntax | null) => value && (isFunction(value) || isClass(value));
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return node.id?.name ?? "default";
  if (node.type === "VariableDeclarator") return isCode(node.init) ? namesIn(node.id)[0] : undefined;
  const isMember = node.type === "MethodDefinition" || node.type === "Property";
  return isMember && isCode(node.value) ? (keyOf(node.key, node.computed) ?? "[computed]") : undefined;
}
