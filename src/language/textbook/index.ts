/** Textbook programs: the accumulator RAM of Aho, Hopcroft and Ullman. */
import { lockStepOf } from "../backend/lock-step.js";
import { prepareSigned, type SignedSource } from "../backend/signed/program.js";
import { Analysis } from "../backend/signed/types.js";
import { enforce, withDefaults } from "../limits.js";
import type { FrontEnd, Prepared, SourceRequest } from "../prepared.js";
import { simulate } from "./simulate.js";
import { looksLikeTextbook, readTextbook } from "./syntax.js";

function prepare(request: SourceRequest): Prepared {
  const { instructions, input: ownInput } = readTextbook(request.source);
  enforce(withDefaults(request.limits), "programInstructions", instructions.length);
  const notes = [
    ...(ownInput ? [`Line ${ownInput.line} gives the input, unless the run is given words of its own.`] : []),
    ...(instructions.some(({ name }) => name === "DIV") ? ["DIV rounds down, so -7 divided by 2 is -4."] : []),
  ];
  const source: SignedSource = {
    language: "textbook",
    literals: instructions.flatMap((each) => ("operand" in each ? [Math.abs(each.operand.value)] : [])),
    begin: () => (runtimeFor) => simulate(runtimeFor(new Analysis()), instructions),
    complete: (prepared) => ({
      ...prepared,
      notes,
      lockStep: lockStepOf(prepared.image!),
      tape: (run) => prepared.tape!(run.input?.length ? run : { ...run, input: ownInput?.read() }),
    }),
  };
  return prepareSigned(source, request);
}

export const textbook: FrontEnd = {
  claims: ({ source, call }) => call === undefined && looksLikeTextbook(source),
  isSigned: true,
  prepare,
};
