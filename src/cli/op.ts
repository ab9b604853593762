import { answerJson } from "../api/answer.js";
import { buildMachine } from "../api/build.js";
import { OperandRange } from "../api/operands.js";
import { operationsNamed, query, unknownOperation } from "../api/queries.js";
import type { Settings } from "../api/settings.js";
import { hostMemory } from "../host/memory.js";
import { CATALOGUE } from "../operations/catalogue.js";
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
  const answer = query(buildMachine(settings, hostMemory(), [operation]), name, given, settings.limits);
  printAnswer(answer, flags.json ? answerJson({ op: name }, answer) : undefined);
}
