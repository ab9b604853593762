/** Ordinary JavaScript on integers. A run gives what Node gives, or stops and names the line and the cause. */
import { tokenizer } from "acorn";
import { full } from "acorn-walk";
import { SourceError } from "../../machine/source-error.js";
import { type Pass, prepareSigned, type SignedSource } from "../backend/signed/program.js";
import type { Runtime } from "../backend/signed/runtime.js";
import { enforce, LimitExceeded, withDefaults } from "../limits.js";
import { operationsOf } from "../options.js";
import type { FrontEnd, Json, Prepared, SourceRequest } from "../prepared.js";
import { Source } from "../syntax/parse.js";
import { argumentsIn, noteArguments } from "./arguments.js";
import { callValue, Outlined } from "./calls.js";
import { type Entry, entriesOf } from "./entry.js";
import { type Env, type PassState, undefinedIn } from "./env.js";
import { valueOf } from "./expressions.js";
import { whole } from "./fractions.js";
import { isFunction, type Syntax, varsIn } from "./names.js";
import { legendOf, printResult } from "./printing.js";
import { block } from "./statements.js";
import { type Refusal, Subset } from "./subset.js";
import { World } from "./world.js";

const MOST_REFUSALS = 50;
/** How much of `World.spend` the limit on a program's length allows. */
const STEPS_PER_INSTRUCTION = 25;
const TOO_MANY_KINDS = "The work on its calls, arrays, fields and strings counts too. Pass large data as an argument.";

/** Throws all that is refused at once, in the order of the source. */
function verify({ source, subset, refused }: PassState, entry?: Entry): void {
  if (refused.size === 0) return;
  const all = new Map<Syntax, Refusal>(refused);
  subset.sweep(entry?.expression, (node, refusal) => all.set(node, refusal));
  const errors = [...all]
    .sort(([x], [y]) => x.start - y.start || x.end - y.end)
    .slice(0, MOST_REFUSALS)
    .map(([node, [what, advice]]) => {
      const { line, column } = source.place(
        node.type === "CallExpression" && node.callee.type === "MemberExpression" ? node.callee.property : node,
      );
      return new SourceError(
        `${what.slice(0, 100)} is outside the supported subset of JavaScript. ${advice}`,
        line,
        column,
      );
    })
    .sort((x, y) => x.line - y.line || x.column - y.column);
  const [{ message, line, column }, ...others] = errors;
  throw new SourceError(message, line, column, others);
}

/** The top level, and then the call if there is one. */
function generate(top: Env, entry?: Entry): () => void {
  const { code, layout, pass } = top;
  const { program } = pass.source;
  const setUps = [() => code.define(pass.frame, layout.allocate([], 1))];
  const callEntry = (env: Env, { expression, definition = expression }: Entry): void => {
    const { line, text } = pass.source.place(definition);
    code.annotate({ line, path: [text] }, () => {
      const { values, setUp } = argumentsIn(env);
      setUps.push(setUp);
      const result = callValue(env, expression, valueOf(env, expression), undefinedIn(env), values);
      if (code.reachable) printResult(env, whole(env, expression, result));
    });
  };
  code.annotate({ line: program.body.at(-1)?.loc?.end.line ?? 1 }, () => {
    block(
      top,
      program,
      program.body,
      () => varsIn(program),
      (env) => entry && callEntry(env, entry),
    );
    code.halt();
  });
  return () => setUps.forEach((setUp) => setUp());
}

function entryNamed(source: Source, subset: Subset, name: string): Entry {
  const entries = entriesOf(source.program, subset);
  const entry = entries.get(name);
  if (entry) return entry;
  const names = [...entries]
    .filter(([, { definition }]) => definition && isFunction(definition))
    .map(([each]) => each.slice(0, 40));
  const choice = names.length > 0 ? `one of ${names.slice(0, 20).join(", ")}` : "and this source has none";
  throw new RangeError(`call must be the name of a top-level function: ${choice}.`);
}

function signedSource(source: Source, request: SourceRequest): SignedSource {
  const { call, arguments: given = [] } = request;
  const subset = new Subset(source.program, operationsOf(request));
  const entry = call === undefined ? undefined : entryNamed(source, subset, call);
  const literals: number[] = [];
  full(source.program, (node) => {
    if (node.type === "Literal" && Number.isInteger(node.value)) literals.push(node.value as number);
  });
  const outlined = new Set<Syntax>();
  const begin: SignedSource["begin"] = (isWide) => {
    const note = (world: World, values: readonly Json[]): World => {
      noteArguments(world, values, isWide, source.limits);
      return world;
    };
    let steps = 0;
    const spend = (more: number): void =>
      enforce(source.limits, "programInstructions", (steps += more) / STEPS_PER_INSTRUCTION, TOO_MANY_KINDS);
    let world = note(new World(spend), given);
    return (runtimeFor): Pass => {
      spend(source.text.length);
      const runtime: Runtime = runtimeFor(world);
      const frame = runtime.code.program.nameRegister("frame");
      const pass: PassState = {
        source,
        subset,
        outlined,
        frame,
        hasStrayKey: runtime.code.program.nameRegister("a stray key was written"),
        inlined: new Map(),
        routines: new Map(),
        registers: new Map(),
        refused: new Map(),
        labels: new Map(),
      };
      const env: Env = {
        ...runtime,
        world,
        pass,
        context: world.root,
        scope: undefined,
        open: new Map(),
        repeats: false,
        isPrelude: false,
        nesting: { depth: 0 },
        jumps: {},
      };
      try {
        return {
          setUp: generate(env, entry),
          legend: () => legendOf(env),
          verify: () => verify(pass, entry),
          shapeOf: (keys) => world.argumentShapes.indexOf(world.shapeOf(keys)),
          checkArguments(values) {
            if (values === given || (values.length === given.length && !note(world, values).isStale)) return;
            throw new RangeError("arguments must be of the types that the program was compiled for.");
          },
        };
      } catch (error) {
        if (!(error instanceof Outlined)) throw error;
        world.isStale = true;
        world = note(new World(spend), given);
        return {};
      }
    };
  };
  return { language: "javascript", literals, begin };
}

function prepare(request: SourceRequest): Prepared {
  const limits = withDefaults(request.limits);
  try {
    return prepareSigned(signedSource(new Source(request.source, limits, false), request), request);
  } catch (error) {
    throw error instanceof RangeError && /call stack/.test(error.message)
      ? new LimitExceeded("nesting", limits)
      : error;
  }
}

/** False only if the function that is to be called plainly has no parameters. */
export function takesArguments({ source: text, call = "", limits }: SourceRequest): boolean {
  const source = new Source(text, withDefaults(limits), false);
  const { definition } = entryNamed(source, new Subset(source.program), call);
  return !definition || !isFunction(definition) || definition.params.length > 0;
}

/** Strings and comments do not count, as a script may have anything in a comment. */
function claims({ source, call }: SourceRequest): boolean {
  if (call !== undefined) return true;
  if (!/\b(console|export|exports|import)\b/.test(source)) return false;
  let recent = "";
  try {
    for (const { start, end } of tokenizer(source, { ecmaVersion: 2022, sourceType: "module" })) {
      recent = `${recent.slice(-20)} ${source.slice(start, Math.min(end, start + 9))}`;
      if (/(^| )(console \.|module \. exports|export|import)$/.test(recent)) return true;
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return /\bconsole\.log\b|^\s*export\b/m.test(source);
  }
  return false;
}

/** For a source that another language claims too. */
export function isJavaScript(request: SourceRequest): boolean {
  if (!claims(request)) return false;
  try {
    return !!new Source(request.source, withDefaults(request.limits));
  } catch (error) {
    if (error instanceof SourceError || error instanceof LimitExceeded) return request.call !== undefined;
    throw error;
  }
}

export const javascript: FrontEnd = { claims, prepare, isSigned: true };
