/** Listings: programs in the assembler's syntax, in which any operation may be an instruction. */
import { type AnyInstruction, assemble } from "../../machine/assembler.js";
import { type Instruction, isOpcodeName, OPCODE_NAMES, pack, registersOf } from "../../machine/instructions.js";
import { readStatedBound } from "../../machine/listing.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import type { Operation } from "../../operations/operation.js";
import { primitivesFor } from "../../machine/image.js";
import { lockStepOf } from "../backend/lock-step.js";
import { compileNaturals } from "../backend/naturals.js";
import { enforce, withDefaults } from "../limits.js";
import { operationsOf, readSizes, type Sizes } from "../options.js";
import { type FrontEnd, type Prepared, type SourceRequest, wordByWord } from "../prepared.js";
import { simulate } from "./simulate.js";

/** However small c * N is, a listing may name the registers below this. */
const FREE_REGISTERS = 256;

const NAMES = [...OPCODE_NAMES, ...CATALOGUE.map(({ name }) => name)];

/** After any number: a label, or an instruction's name that is not called or assigned to. */
const LISTING_CODE = new RegExp(`^(\\d+[.)]?[ \\t]+)?(\\w+:|(${NAMES.join("|")})\\b(?!\\s*[(=[]))`, "i");

/** Scripts have `//` comments too, so after one of those the first line that is no comment decides. */
const claims = ({ source }: SourceRequest): boolean =>
  /^\s*[;#](?!!)/.test(source) || LISTING_CODE.test(source.replace(/(\/\/|[;#]).*/g, ";").replace(/^[\s;]*/, ""));

/** By the names of their instructions, in which the letter case does not count. */
function instructionsFor(request: SourceRequest): Map<string, Operation> {
  const byName = new Map<string, Operation>();
  for (const operation of operationsOf(request)) {
    const name = operation.name.charAt(0).toUpperCase() + operation.name.slice(1);
    const taken = [...OPCODE_NAMES, ...byName.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    if (taken && !CATALOGUE.includes(operation)) {
      throw new RangeError(`ops must be named unlike any instruction of a listing, but there is ${taken} already.`);
    }
    byName.set(name, operation);
  }
  return byName;
}

/** A listing that we printed states its bound. That holds unless the request has a c or a power of its own. */
function sizesOf(request: SourceRequest): Sizes {
  const sizes = readSizes(request);
  const stated = request.c === undefined && readStatedBound(request.source);
  if (!stated || (request.power ?? stated.power) !== stated.power) return sizes;
  const { perN, fixed, power, isExact } = stated;
  return { ...readSizes({ ...request, power }), c: isExact ? perN : Math.max(perN, sizes.c), slack: fixed };
}

function asItStands(instructions: readonly Instruction[], { c, slack = 0, root, power }: Sizes) {
  const named = instructions.reduce((most, instruction) => Math.max(most, ...registersOf(instruction)), 1) + 1;
  return {
    codes: [pack(instructions)],
    c,
    power,
    primitives: primitivesFor(root),
    lockStep: { starts: [...instructions.keys()], lag: 1 },
    memory: (N) => ({ registers: { perN: c, fixed: Math.max(slack, Math.min(named, FREE_REGISTERS) - c * N) } }),
    wordsFor: (outputs) => outputs,
    transcribe: ({ output }) => wordByWord(output),
  } satisfies Partial<Prepared>;
}

function prepare(request: SourceRequest): Prepared {
  const sizes = sizesOf(request);
  const operations = instructionsFor(request);
  const { instructions, lines } = assemble(request.source, { operations: [...operations.keys()] });
  enforce(withDefaults(request.limits), "programInstructions", instructions.length);
  const about = { language: "listing", warnings: [] } as const;
  const isNative = (instruction: AnyInstruction): instruction is Instruction =>
    isOpcodeName(instruction[0]) && (sizes.root > 1 || !["Div", "Mod"].includes(instruction[0]));
  if (sizes.d === undefined && instructions.every(isNative)) {
    return { ...about, ...asItStands(instructions, sizes), lines };
  }
  const freeRegisters = Math.max(FREE_REGISTERS, sizes.slack ?? 0);
  const listing = { instructions, lines, operations, freeRegisters };
  const compiled = compileNaturals(
    { name: "listing", sizes, spareIndexes: freeRegisters, build: (naturals) => simulate(naturals, listing) },
    request,
  );
  return { ...about, ...compiled, lockStep: lockStepOf(compiled.image) };
}

export const listing: FrontEnd = { claims, prepare };
