import { CATALOGUE } from "../operations/catalogue.js";
import { answerJson } from "../service/answer.js";
import { buildMachine } from "../service/build.js";
import { operationsNamed, unknownOperation } from "../service/machine.js";
import { OperandRange } from "../service/operands.js";
import type { Settings } from "../service/settings.js";
import { readOperandWords } from "./operands.js";
import { type OutputFlags, print, printAnswer } from "./print.js";

function list({ json }: OutputFlags): void {
  const ops = CATALOGUE.map(({ name, operands, summary }) => ({ name, operands, summary }));
  if (json) return print(JSON.stringify({ ops }));
  for (const { name, operands, summary } of ops) print(`${`${name} ${operands.join(" ")}`.padEnd(15)} ${summary}`);
}

export function op(name: string | undefined, words: string[], settings: Settings, flags: OutputFlags): void {
  if (name === undefined) return list(flags);
  const [operation] = operationsNamed([name]);
  if (!operation) throw unknownOperation(name, settings.ops);
  const given = readOperandWords(words, operation.operands);
  // A mistake is refused before any table is built.
  new OperandRange(settings.N, settings.d, settings.limits.operandLength).read(operation.operands, given);
  const answer = buildMachine({ ...settings, ops: [name] }, settings.limits).query(name, given);
  printAnswer(answer, flags.json ? answerJson({ op: name }, answer) : undefined);
}
