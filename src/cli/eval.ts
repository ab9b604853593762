import { answerJson } from "../api/answer.js";
import { readValues } from "../api/expressions.js";
import { compileJob, evaluateOnce } from "../api/jobs.js";
import { readExpressionRequest } from "../api/requests.js";
import type { Settings } from "../api/settings.js";
import { readOperandWords } from "./operands.js";
import { type OutputFlags, printAnswer } from "./print.js";

interface EvalFlags extends OutputFlags {
  readonly maxInstructions?: string;
}

export function evaluate(expr: string, words: string[], settings: Settings, flags: EvalFlags): void {
  const { limits } = settings;
  const job = readExpressionRequest({ expr, maxInstructions: flags.maxInstructions }, settings, limits);
  const image = compileJob(job, limits);
  const given = readOperandWords(words, image.procedures[0].operands);
  const answer = evaluateOnce(image, job, readValues(given, job, limits), limits);
  printAnswer(answer, flags.json ? answerJson({ expr }, answer) : undefined);
}
