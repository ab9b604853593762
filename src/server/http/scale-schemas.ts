/** The request and the response of /scale, which are built from those of /run. */
import { z } from "zod";
import { MEASURE_NAMES } from "../../api/scale/answer.js";
import { GROWTHS } from "../../api/scale/fit.js";
import { count, listOf, ProblemBody, RunRequest, RunResult, spelled } from "./schemas.js";

export const ScaleRequest = RunRequest.omit({ N: true, input: true, arguments: true, program: true })
  .extend({
    generate: z
      .string()
      .optional()
      .describe("The arguments, or without call the input tape, such as: sorted(N), random(N)"),
    sizes: listOf({ ...spelled("A value of N.").meta() })
      .optional()
      .describe("The values of N. Left out, N doubles until the budget is spent."),
    seed: spelled("Of the random inputs; 1 by default.").optional(),
    maxInstructions: spelled("The budget of all the runs together, their set-ups included.").optional(),
  })
  .meta({
    examples: [
      {
        source:
          "let most = 0;\nfor (let i = 0; i != N; i++) {\n  const x = read();\n  if (x > most) most = x;\n}\noutput(most);",
        generate: "array(N)",
        sizes: [256, 1024, 4096, 16384],
      },
    ],
  });

const growth = z.enum(GROWTHS);
const byMeasure = <Schema extends z.ZodType>(schema: Schema) =>
  z.object(Object.fromEntries(MEASURE_NAMES.map((name) => [name, schema])));

const Fit = z
  .object({
    terms: z
      .array(z.object({ growth: growth.exclude(["unclear"]), coefficient: z.number() }))
      .describe("The curve is their sum, with the leading one first. Logarithms are to base 2."),
    formula: z.string(),
  })
  .meta({ id: "Fit" });

export const ScaleResult = RunResult.pick({ language: true, delayBound: true, warnings: true, notes: true }).extend({
  points: z
    .array(byMeasure(count).extend({ N: count, total: count }))
    .describe("own is total less setup. maxDelay is the longest delay after the first output, finalDelay included."),
  growth: byMeasure(growth),
  fits: byMeasure(Fit.nullable()).describe("Null where the growth is unclear."),
  lines: z
    .array(z.object({ line: count, growth, fit: Fit.nullable(), count: count.describe("At the largest N.") }))
    .describe("The source lines whose cost grows fastest."),
  instructions: count.describe("Executed by the whole sweep."),
  stopped: ProblemBody.pick({ code: true, detail: true, line: true })
    .extend({ N: count })
    .optional()
    .describe("Without sizes: why it went no further."),
  caveat: z.string(),
});
