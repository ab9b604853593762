/** Compiles a program on signed integers, and again with more room when a run outgrows it. */
import { ProgramDraft } from "../../../compiler/draft.js";
import { Builder } from "../../../compiler/index.js";
import { type Image, nameOfN, registerLimit, sectionsOf, stepAt } from "../../../machine/image.js";
import { endOf } from "../../../machine/instructions.js";
import { enforce, type Limits, withDefaults, withinProgramLimit } from "../../limits.js";
import { DEFAULT_C, readSizes } from "../../options.js";
import {
  type Cause,
  type Ending,
  type FailureCode,
  type Json,
  type Language,
  lineAt,
  type Prepared,
  type SourceRequest,
  type Warning,
} from "../../prepared.js";
import { above, constant, type Linear, plus, times } from "../bounds.js";
import { codeOf, linkProgram } from "../image.js";
import { LARGEST_CONSTANT } from "../numbers.js";
import { reduced, standInFor } from "../stand-in.js";
import type { Shortage } from "./flow.js";
import { decode, encode, encodeArray, type Legend, WORDS_PER_NUMBER } from "./protocol.js";
import { createRuntime, type Runtime } from "./runtime.js";
import { NO_SUCH_INPUT } from "./tape.js";
import type { Analysis } from "./types.js";

/** What one pass over the source leaves. */
export interface Pass {
  /** Further set-up, such as reading the arguments. */
  readonly setUp?: () => void;
  readonly legend?: () => Legend;
  /** The number by which the tape names an object with these keys. */
  readonly shapeOf?: (keys: string[]) => number;
  /** Throws if the program does not serve these arguments. */
  readonly checkArguments?: (given: readonly Json[]) => void;
  /** Throws what the source is refused for. Only the last pass knows which code can be reached. */
  readonly verify?: () => void;
}

export interface SignedSource {
  readonly language: Language;
  /** The sizes of its integer literals. */
  readonly literals: readonly number[];
  /** Starts a compilation. The function that it gives makes one pass each time, and is called until none is stale. */
  readonly begin: (isWide: boolean) => (runtimeFor: (analysis: Analysis) => Runtime) => Pass;
  /** Adds what only its language knows, to each program that is compiled for it. */
  readonly complete?: (prepared: Prepared) => Prepared;
}

/** How much a program can hold. */
interface Room {
  readonly c: number;
  readonly isWide: boolean;
  /** The heap's size, as a multiple of M. It is in the register bound only, not in the code. */
  readonly heap: number;
  /** Why it is more than at first. */
  readonly reasons: Readonly<Partial<Record<Shortage | "heap", Warning>>>;
}

const LEAST_FLOOR = 256;
/** The c of a program that would not fit in memory otherwise. */
const THRIFTY_C = 2;
const FIRST_HEAP = 16;
/** So that a tiny N does not take several runs to reach an ordinary size. */
const ORDINARY_SIZE = 2 ** 16;
/** All passes together may build this many times the longest program. */
const WORK_ALLOWED = 3;

interface Compiled {
  readonly image: Image;
  readonly runtime: Runtime;
  readonly pass: Pass;
}

function compile(source: SignedSource, { c, isWide }: Room, request: SourceRequest, limits: Limits): Compiled {
  const floor = source.literals.reduce(
    (most, size) => (size > LARGEST_CONSTANT ? most : Math.max(most, size + 3)),
    LEAST_FLOOR,
  );
  const { savesMemory, namesVariables } = request;
  // Under a root too: all that passes the smaller M is wide, so the operations never see a word as large as N.
  const settings = { d: 2, root: 1, standIn: standInFor(readSizes(request)), savesMemory, namesVariables };
  const makePass = source.begin(isWide);
  let runtime!: Runtime;
  let pass!: Pass;
  const build = (code: Builder, isTrial = false): void => {
    pass = makePass((analysis) => {
      analysis.isStale = false;
      return (runtime = createRuntime(code, analysis, { perN: c, fixed: floor }, { isWide, isTrial }));
    });
  };
  let work = 0;
  do {
    withinProgramLimit(limits, (maxInstructions) =>
      build(new Builder(new ProgramDraft({ ...settings, maxInstructions })), true),
    );
    work += runtime.code.program.estimate;
    enforce(limits, "programInstructions", work / WORK_ALLOWED, "Each pass that works out its types counts too.");
  } while (runtime.analysis.isStale);
  pass.verify?.();
  const setUp = (): void => {
    runtime.layout.setUp();
    pass.setUp?.();
  };
  const prologue = { name: "HEAP", summary: "The program's constants, and its arguments from the tape.", build: setUp };
  const image = linkProgram({ name: source.language, build, prologue }, settings, limits);
  if (runtime.analysis.isStale) throw new Error("The program was built on types that do not hold.");
  return { image, runtime, pass };
}

/** The fault of the `Halt` that ended the run, and the source text that it belongs to. */
function faultOf(image: Image, { haltedAt }: Ending): { fault?: string; text?: string } {
  if (haltedAt === null) return {};
  const section = sectionsOf(image, image.procedures[0]).find((each) => haltedAt < endOf(each))!;
  const { fault, path } = stepAt(section, haltedAt);
  return { fault, text: path[0] };
}

function causeOf(image: Image, ending: Ending): Cause | undefined {
  const { trap } = ending;
  if (trap?.kind === "input_exhausted" && trap.value !== undefined) {
    return { code: trap.kind, message: `${stepAt(image.procedures[0], trap.at).path[0]} ${NO_SUCH_INPUT}` };
  }
  const { fault, text } = faultOf(image, ending);
  if (fault === "undefined") return { code: fault, message: `${text} is undefined for its operands.` };
  const [, code, cause] = /^(\w+): (.*)$/s.exec(fault ?? "") ?? [];
  return code ? { code: code as FailureCode, message: `${text} ${cause}` } : undefined;
}

const TOO_DEEP: Cause = {
  code: "thrown",
  message: "a value is circular, or nested too deeply, to be written as JSON.",
};

/** More room than a run that ended so has had, and why. */
function moreRoom(
  room: Room,
  lack: Shortage | "heap",
  at: number | undefined,
  M: Linear,
  N: number,
  nameOfN: string,
): Room {
  // The set-up has no line, and stops only where it reads the arguments.
  const line = at ?? 1;
  const because = (detail: string) => ({ ...room.reasons, [lack]: { line, detail } });
  const bound = `c * ${nameOfN} + ${M.fixed} = ${registerLimit(M, N)}`;
  if (lack === "heap") {
    const heap = 8 * room.heap;
    return {
      ...room,
      heap,
      reasons: because(
        `The heap was full, so the run was repeated with a larger one, of ${heap} * c * ${nameOfN} cells.`,
      ),
    };
  }
  if (lack === "wide values") {
    const detail = `${at === undefined ? "An argument" : "A value"} passed ${bound}, so the run was repeated with wide values. Those that large cost more.`;
    return { ...room, isWide: true, reasons: because(detail) };
  }
  const c = Math.max(4 * room.c, Math.ceil(ORDINARY_SIZE / N));
  const { heap } = room.reasons;
  // The larger words may make wide values needless.
  const reason = { line, detail: `A length or an index passed ${bound}, so the run was repeated with c = ${c}.` };
  return { c, isWide: false, heap: room.heap, reasons: { ...(heap && { heap }), [lack]: reason } };
}

function preparedOf(source: SignedSource, request: SourceRequest, room: Room, compiled?: Compiled): Prepared {
  const limits = withDefaults(request.limits);
  const { image: linked, runtime, pass } = (compiled ??= compile(source, room, request, limits));
  const { layout, magnitudes } = runtime;
  const { M } = layout;
  // The first table, and the gap in front of the heap, are each longer by their own address.
  const needed = [layout.overhead, times(M, layout.reserved), constant(2 * linked.firstTableCell)].reduce(
    plus,
    linked.registers,
  );
  const largestWord = plus(magnitudes.numbers.words.most, constant(1));
  const registers = above(plus(needed, plus(times(M, room.heap), constant(ORDINARY_SIZE))), largestWord);
  const image = { ...linked, registers };
  const code = codeOf(image);
  const legend = pass.legend?.() ?? { texts: [], shapes: [] };
  const { root, power } = readSizes(request);
  const prepared: Prepared = {
    language: source.language,
    ...code,
    c: room.c,
    warnings: Object.values(room.reasons),
    memory(N) {
      // Under a root the heap may be far larger than the tables, and takes what there is.
      if (root > 1) return { registers };
      const least = registerLimit(plus(needed, M), N);
      return { registers, cells: Math.max(least, Math.min(registerLimit(registers, N), limits.memoryCells)) };
    },
    tape({ N, input = [], arguments: given = [] }) {
      const { isIndexed } = runtime.tape;
      const words: number[] = isIndexed ? [0] : [];
      const small = registerLimit(M, reduced(N, root));
      const write = (value: Json): number => {
        const start = words.length;
        encode(value, small, words, (keys) => pass.shapeOf!(keys));
        return start;
      };
      if (request.call !== undefined) {
        pass.checkArguments?.(given);
        write([...given]);
      }
      const starts = input.map(write);
      return { starts, records: isIndexed ? encodeArray(input, small, words) : undefined, words };
    },
    wordsFor: (outputs) => (WORDS_PER_NUMBER + 1) * outputs,
    transcribe(ending) {
      const { isTooDeep, ...transcript } = decode(ending.output, legend, limits);
      return { ...transcript, cause: isTooDeep ? TOO_DEEP : causeOf(image, ending) };
    },
    enlarge(ending, N) {
      const { fault } = faultOf(image, ending);
      const lack = ending.trap?.kind === "register_bound" ? "heap" : fault;
      if (lack !== "heap" && lack !== "wide values" && lack !== "longer arrays") return undefined;
      const line = lineAt(code, ending.trap?.at ?? ending.haltedAt!);
      const more = moreRoom(room, lack, line, M, reduced(N, root), root > 1 ? `N^(1/${root})` : nameOfN(power));
      return preparedOf(source, request, more, lack === "heap" ? compiled : undefined);
    },
  };
  return source.complete?.(prepared) ?? prepared;
}

export function prepareSigned(source: SignedSource, request: SourceRequest): Prepared {
  const { c, d } = readSizes({ ...request, c: request.c ?? (request.savesMemory ? THRIFTY_C : DEFAULT_C) });
  if (d !== undefined)
    throw new RangeError(`d is for scripts and listings. In ${source.language} values widen by themselves.`);
  return preparedOf(source, request, { c, isWide: false, heap: FIRST_HEAP, reasons: {} });
}
