/** Listings: programs in the assembler's syntax. */
import { assemble } from "../../machine/assembler.js";
import { ARGUMENTS, Opcode, OPCODE_NAMES, pack } from "../../machine/instructions.js";
import { enforce, withDefaults } from "../limits.js";
import { DEFAULT_C, LARGEST_C, requireInteger } from "../options.js";
import { type FrontEnd, type Prepared, type SourceRequest, wordByWord } from "../prepared.js";

/** However small c * N is, a listing may name the registers below this. */
const FREE_REGISTERS = 256;

/** After any number: a label, or an instruction's name that is not called or assigned to. */
const LISTING_CODE = new RegExp(`^(\\d+[.)]?[ \\t]+)?(\\w+:|(${OPCODE_NAMES.join("|")})\\b(?!\\s*[(=[]))`, "i");

/** Scripts have `//` comments too, so after one of those the first line that is no comment decides. */
const claims = ({ source }: SourceRequest): boolean =>
  /^\s*[;#](?!!)/.test(source) || LISTING_CODE.test(source.replace(/(\/\/|[;#]).*/g, ";").replace(/^[\s;]*/, ""));

function prepare({ source, c = DEFAULT_C, d, limits }: SourceRequest): Prepared {
  if (d !== undefined) throw new RangeError("d is for scripts. A listing's registers are single words below c * N.");
  requireInteger("c", c, 1, LARGEST_C);
  const { instructions, lines } = assemble(source);
  enforce(withDefaults(limits), "programInstructions", instructions.length);
  let named = 2;
  for (const [name, ...args] of instructions) {
    const registers = args.filter((_, at) => ARGUMENTS[Opcode[name]][at] === "register");
    named = Math.max(named, ...registers.map((register) => register + 1));
  }
  return {
    language: "listing",
    codes: [pack(instructions)],
    lines,
    c,
    warnings: [],
    memory: (N) => ({ registers: { perN: c, fixed: Math.max(0, Math.min(named, FREE_REGISTERS) - c * N) } }),
    wordsFor: (outputs) => outputs,
    transcribe: ({ output }) => wordByWord(output),
  };
}

export const listing: FrontEnd = { claims, prepare };
