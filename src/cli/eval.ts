import { answerJson } from "../service/answer.js";
import { readValues } from "../service/expressions.js";
import { compileJob, evaluateOnce } from "../service/jobs.js";
import { readExpressionRequest } from "../service/requests.js";
import type { Settings } from "../service/settings.js";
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
