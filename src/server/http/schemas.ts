/** The one source of every request's and response's shape. Bodies are checked against it; openapi.yaml is made from it. */
import { z } from "zod";
import { PROBLEM_KINDS, type ProblemCode } from "../../api/problem.js";
import { FORMS, METHODS } from "../../api/settings.js";
import { LANGUAGES } from "../../language/prepared.js";
import { ARGUMENTS, OPCODE_NAMES } from "../../machine/instructions.js";
import { CATALOGUE } from "../../operations/catalogue.js";

/** Gives a response's schema a name under `components`. */
const named = <Schema extends z.ZodType>(id: string, schema: Schema) => schema.meta({ id });

export const count = z.int().nonnegative();
const decimal = z.string().regex(/^\d+$/);
const operationName = z.enum(CATALOGUE.map(({ name }) => name));
const byOpcode = z.partialRecord(z.enum(OPCODE_NAMES), count).describe("Executed instructions; zeros may be left out.");
const primitives = z.array(z.enum(["Add", "Div", "Mod"]));
const registers = z.object({ perN: count, fixed: count }).describe("Values and addresses stay below perN * N + fixed.");
const preprocessingBound = z
  .object({ perN: count, fixed: count })
  .describe("For every N, the preprocessing takes at most perN * N + fixed instructions.");

/** Any value passes here, because `readNumber` names the cause of a refusal far better than a schema can. */
export const spelled = (description: string) => z.unknown().meta({ type: ["string", "integer"], description });
const operand = spelled("A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.");

/** A tuple for each number of arguments. Generators of clients drop the open end of a single one. */
function instructionWith(length: number) {
  const names = OPCODE_NAMES.filter((_, opcode) => ARGUMENTS[opcode].length === length);
  return z.tuple([z.enum(names), ...Array.from({ length }, () => count)]);
}

const argumentCounts = [...new Set(ARGUMENTS.map(({ length }) => length))].sort();
const instruction = named(
  "Instruction",
  z.union(argumentCounts.map(instructionWith)).describe("An opcode, then its arguments."),
);

const Progress = z.object({
  phase: z.enum(["compiling", "preprocessing", "stopping"]),
  current: z.string().optional().describe("The operation being compiled, or the table being built."),
  done: count,
  total: count,
  instructions: count,
});

export const ProblemBody = named(
  "Problem",
  z.object({
    type: z.string(),
    title: z.string(),
    status: count,
    detail: z.string().describe("What to change."),
    code: z.enum(Object.keys(PROBLEM_KINDS) as ProblemCode[]),
    requestId: z.string().optional(),
    parameter: z.string().optional(),
    line: count.optional(),
    column: count.optional(),
    errors: z
      .array(z.object({ line: count, column: count, detail: z.string() }))
      .optional()
      .describe("Every mistake, if a source has several."),
    value: decimal.optional().describe("The value that a run trapped on."),
    output: z.array(z.string()).optional().describe("What a run had output before it failed."),
    instructions: z.object({ own: count, setup: count, total: count }).optional().describe("Its counts until then."),
    space: count.optional(),
    points: z.array(z.record(z.string(), count)).optional().describe("What a sweep had measured before it failed."),
    limit: z.string().optional().describe("The name of the limit that was passed."),
    maximum: count.optional(),
    nearest: z.string().optional(),
    operandLimit: decimal.optional().describe("N^d."),
    dNeeded: count.optional().describe("The least d at which the operand would fit."),
    progress: Progress.optional(),
  }),
);

const outcome = {
  operands: z.record(z.string(), decimal),
  status: z.enum(["ok", "overflow"]),
  result: decimal.nullable().describe("Null on overflow."),
  instructions: z.object({ total: count, bound: count.describe("The procedure's longest path."), byOpcode }),
  machine: z.object({ N: count, d: count }),
};

export const Answer = named("Answer", z.object({ op: operationName, ...outcome }));

export const Program = named(
  "Program",
  z.object({
    op: z.string().optional(),
    d: count.optional(),
    primitives,
    registers,
    operands: z.array(z.string()).optional().describe("In the order they are read."),
    entry: count.describe("The preprocessing is code[0 .. entry), the procedure the rest."),
    bound: count.optional().describe("The procedure's longest path. A script has none."),
    preprocessingBound: preprocessingBound.optional(),
    code: z.array(instruction),
  }),
);

export const OperationPath = z.object({ op: operationName.meta({ examples: ["mult"] }) });

export const Operands = z.object({
  x: z.string().meta({ description: operand.description, examples: ["123456789"] }),
  y: z
    .string()
    .optional()
    .meta({ description: "For an operation of two operands.", examples: ["987654321"] }),
});

export const DEFAULT_TRACE_STEPS = 1000;

export const TraceQuery = Operands.extend({
  offset: count.default(0).describe("How many executed instructions to skip."),
  limit: count.default(DEFAULT_TRACE_STEPS).describe("How many to give."),
});

const TraceStep = z.object({
  index: count.describe("The instruction's position in the program."),
  instruction,
  wrote: z.object({ register: count, value: count }).optional(),
  output: count.optional(),
  table: z.object({ name: z.string(), index: count, value: count }).optional().describe("The table cell read."),
  step: z.array(z.string()).describe("Nested steps of the algorithm, outermost first."),
});

export const Trace = Answer.extend({ offset: count, limit: count, steps: z.array(TraceStep) });

export const ProgramQuery = z.strictObject({ format: z.enum(["json", "text"]).default("json") });

export const OperationList = z.object({
  ops: z.array(
    z.object({
      name: operationName,
      operands: z.array(z.string()),
      summary: z.string(),
      undefinedWhen: z.string().optional(),
      bound: count,
      preprocessing: z.object({ instructions: count, cells: count }).describe("Of the tables that it uses."),
    }),
  ),
});

export const MachineDescription = z.object({
  N: count,
  d: count,
  form: z.enum(FORMS),
  method: z.enum(METHODS),
  root: count,
  operandLimit: decimal.describe("N^d."),
  primitives,
  registers,
  preprocessingBound,
  preprocessing: z.object({
    instructions: count,
    milliseconds: z.number(),
    tables: z.array(
      z.object({
        name: z.string(),
        summary: z.string(),
        cells: count,
        instructions: count,
        usedBy: z.array(z.string()),
      }),
    ),
  }),
});

/** A list whose items are documented here and read elsewhere, so that checking it takes no time. */
export const listOf = (items: object) =>
  z.custom<unknown[]>(Array.isArray, "expected an array").meta({ type: "array", items });

/** A wrong query gets a problem of its own. */
const query = {
  type: "object",
  required: ["op", "x"],
  properties: { op: { type: "string" }, x: operand.meta(), y: operand.meta() },
};

export const BatchRequest = z
  .strictObject({ queries: listOf(query) })
  .meta({ examples: [{ queries: [{ op: "mult", x: "12", y: "34" }] }] });

export const BatchResults = z.object({ results: z.array(z.union([Answer, z.object({ error: ProblemBody })])) });

const N = spelled("The reference integer; the service's own by default.").optional();
const maxInstructions = spelled("The budget, preprocessing included.").optional();
const program = z.boolean().optional().describe("Adds the whole program to the answer.");

export const EvalRequest = z
  .strictObject({
    expr: z.string(),
    // Not a z.record, which would drop an operand named __proto__ without a word.
    operands: z
      .unknown()
      .refine((value) => typeof value === "object" && value !== null && !Array.isArray(value), "expected an object")
      .meta({ type: "object", additionalProperties: operand.meta() })
      .optional(),
    N,
    d: spelled("Operands are below N^d.").optional(),
    form: z.enum(FORMS).optional(),
    method: z.enum(METHODS).optional().describe("With paper, products and quotients are computed as in the paper."),
    root: spelled("The preprocessing takes O(N^(1/root)).").optional(),
    maxInstructions,
    program,
  })
  .meta({ examples: [{ expr: "sqrt(x*x + y*y)", operands: { x: "3", y: "4" } }] });

export const Evaluation = z.object({
  expr: z.string(),
  ...outcome,
  program: Program.optional(),
  expression: z.string().optional().describe("With program, in expression form: the procedure as a formula."),
});

export const RunRequest = z
  .strictObject({
    language: z.enum(LANGUAGES).optional().describe("Left out, it is recognised from the source."),
    source: z.string(),
    call: z.string().optional().describe("A top-level function of a javascript source, to be called."),
    arguments: listOf({}).optional().describe("Its arguments: integers, booleans, null, arrays and objects."),
    N,
    input: listOf({ ...operand.meta() }).optional(),
    c: spelled("Values and indexes are below c * N. 16 by default.").optional(),
    d: spelled("Lets a script or a listing store any value below N^d.").optional(),
    root: spelled("Above 1, the set-up takes O(N^(1/root)), on RAM(+, div, mod).").optional(),
    power: spelled("Above 1, values, addresses and tables are sized by N^power.").optional(),
    maxInstructions,
    program,
  })
  .meta({ examples: [{ language: "script", source: "output(read() * read());", N: 100, input: [12, 34] }] });

const delayBound = count
  .nullable()
  .describe("The longest path from an output to the next or to the end, for every N and input. Null if there is none.");

const warnings = z
  .array(z.object({ line: count, detail: z.string(), about: z.literal("delayBound").optional() }))
  .describe("What is no error, but likely a mistake. The one about delayBound names the loop that need not output.");

export const RunResult = z.object({
  language: z.enum(LANGUAGES),
  output: z.array(z.string()).describe("In javascript one line for each console.log, and otherwise decimal numbers."),
  result: z.unknown().optional().describe("What the called function returned, as JSON.stringify has it."),
  resultText: z.string().optional().describe("The same where JSON has no such value: undefined, Infinity, -Infinity."),
  instructions: z.object({
    own: count.describe("The program's own code: total - setup."),
    setup: count.describe("The preprocessing's share."),
    total: count,
    source: count.optional().describe("For listing and textbook: the source instructions executed, each counted 1."),
    byOpcode,
    byLine: z.record(decimal, count).describe("By source line; they add up to own."),
  }),
  lag: count
    .nullable()
    .optional()
    .describe("With source: the most instructions that one of those can take, for any N."),
  cellsRead: count.describe("How many of the input's numbers were read, each counted once."),
  delays: z.array(count).describe("Instructions from the previous Output, or the start, through each Output."),
  finalDelay: count.describe("From the last output, or the start, through the end."),
  delayBound,
  space: count.describe("The distinct registers written."),
  spaceAfterFirstOutput: count.describe("Those that were first written after the first output had begun."),
  warnings,
  notes: z.array(z.string()).optional().describe("What to know of the language, such as how a script's / rounds."),
  program: Program.optional(),
  tape: z
    .object({ input: z.array(count), output: z.array(count) })
    .optional()
    .describe("With program: the words that the RAM wrote, and its input up to the last word read."),
});

export const Alive = z.object({ status: z.literal("ok") });
export const Ready = z.object({ status: z.literal("ready") });

/** The entries of a route's `response` for the problems that it can give. */
export function problems(...codes: ProblemCode[]) {
  const content = { "application/problem+json": { schema: ProblemBody } };
  const statusOf = (code: ProblemCode) => PROBLEM_KINDS[code][0];
  const describe = (status: number) => codes.filter((code) => statusOf(code) === status).join(", ");
  return Object.fromEntries(codes.map(statusOf).map((status) => [status, { description: describe(status), content }]));
}

export const success = (description: string, schema: z.ZodType, type = "application/json") => ({
  200: { description, content: { [type]: { schema } } },
});

export const PlainText = z.string();
