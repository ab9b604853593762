import { type Image, type Procedure, sectionsOf } from "../../machine/image.js";
import { endOf, instructionAt } from "../../machine/instructions.js";
import { programHead } from "../../machine/program.js";

const INSTRUCTIONS_PER_PIECE = 512;

/** The JSON of `wholeProgram(image, procedure)` in small pieces, for a program too long to hold as objects. */
export function* programJson(image: Image, procedure: Procedure): Generator<string> {
  yield `${JSON.stringify(programHead(image, procedure)).slice(0, -1)},"code":[`;
  for (const section of sectionsOf(image, procedure)) {
    for (let start = section.origin; start < endOf(section); start += INSTRUCTIONS_PER_PIECE) {
      const length = Math.min(INSTRUCTIONS_PER_PIECE, endOf(section) - start);
      const code = Array.from({ length }, (_, offset) => instructionAt(section, start + offset));
      yield (start === 0 ? "" : ",") + JSON.stringify(code).slice(1, -1);
    }
  }
  yield "]}";
}
