/** The ten instructions of the paper's Table 1, then the two that only RAM(+, div, mod) has. */
export const OPCODE_NAMES = [
  "Cst",
  "Move",
  "Store",
  "Load",
  "Jzero",
  "Add",
  "GetN",
  "Input",
  "Output",
  "Halt",
  "Div",
  "Mod",
] as const;

export type OpcodeName = (typeof OPCODE_NAMES)[number];
export type Primitive = "Add" | "Div" | "Mod";

/** Positions in OPCODE_NAMES. */
export const Opcode = {
  Cst: 0,
  Move: 1,
  Store: 2,
  Load: 3,
  Jzero: 4,
  Add: 5,
  GetN: 6,
  Input: 7,
  Output: 8,
  Halt: 9,
  Div: 10,
  Mod: 11,
} as const satisfies Record<OpcodeName, number>;

export const isOpcodeName = (name: string): name is OpcodeName => Object.hasOwn(Opcode, name);

export type ArgumentKind = "register" | "constant" | "target";

/** What each argument of an instruction is, by opcode. `Input i j`, which is R[i] <- I[R[j]], has a second register. */
export const ARGUMENTS: readonly (readonly ArgumentKind[])[] = [
  ["register", "constant"], // Cst i j       R[i] <- j
  ["register", "register"], // Move i j      R[i] <- R[j]
  ["register", "register"], // Store i j     R[R[i]] <- R[j]
  ["register", "register"], // Load i j      R[i] <- R[R[j]]
  ["register", "target", "target"], // Jzero i l0 l1  to l0 if R[i] = 0, else to l1
  [], // Add           R[0] <- R[0] + R[1]
  ["register"], // GetN i        R[i] <- N
  ["register"], // Input i       R[i] <- the next input
  ["register"], // Output i
  [], // Halt
  [], // Div           R[0] <- R[0] div R[1]
  [], // Mod           R[0] <- R[0] mod R[1]
];

/** One instruction, as it appears in JSON. */
export type Instruction = readonly [OpcodeName, ...number[]];

export const registersOf = ([name, ...args]: Instruction): number[] =>
  name === "Input" ? args : args.filter((_, at) => ARGUMENTS[Opcode[name]][at] === "register");

/** An opcode and three arguments, the unused ones zero. So `Input i j` has j + 1, to differ from `Input i`. */
export const WORDS_PER_INSTRUCTION = 4;

/**
 * Consecutive instructions of a program, packed. Jump targets are indexes in the whole program.
 * Control enters at `origin` and leaves by `Halt` or by reaching the index just past the last instruction.
 */
export interface Code {
  readonly origin: number;
  readonly words: Float64Array;
}

export const lengthOf = (code: Code): number => code.words.length / WORDS_PER_INSTRUCTION;

export function pack(instructions: readonly Instruction[], origin = 0): Code {
  const words = new Float64Array(instructions.length * WORDS_PER_INSTRUCTION);
  instructions.forEach(([name, ...args], at) => {
    if (name === "Input" && args.length > 1) args[1]++;
    words.set([Opcode[name], ...args], at * WORDS_PER_INSTRUCTION);
  });
  return { origin, words };
}

/** The instruction at `index` of the whole program, which must lie in `code`. */
export function instructionAt(code: Code, index: number): Instruction {
  const at = (index - code.origin) * WORDS_PER_INSTRUCTION;
  const opcode = code.words[at];
  if (opcode === Opcode.Input && code.words[at + 2] > 0) return ["Input", code.words[at + 1], code.words[at + 2] - 1];
  return [OPCODE_NAMES[opcode], ...code.words.subarray(at + 1, at + 1 + ARGUMENTS[opcode].length)];
}

export const unpack = (code: Code): Instruction[] =>
  Array.from({ length: lengthOf(code) }, (_, offset) => instructionAt(code, code.origin + offset));

/** The index just past the last instruction. */
export const endOf = (code: Code): number => code.origin + lengthOf(code);

/** Joins codes that lie back to back, such as an image's preprocessing and one of its procedures. */
export function concatenate(codes: readonly Code[]): Code {
  const origin = codes[0].origin;
  const words = new Float64Array(codes.reduce((sum, code) => sum + code.words.length, 0));
  for (const code of codes) words.set(code.words, (code.origin - origin) * WORDS_PER_INSTRUCTION);
  return { origin, words };
}

/** Executed instructions by opcode, without the zeros. */
export type OpcodeCounts = Partial<Record<OpcodeName, number>>;

/** Names the counts of an array that is indexed by opcode. */
export function nameCounts(counts: ArrayLike<number>): OpcodeCounts {
  const named: OpcodeCounts = {};
  for (let opcode = 0; opcode < OPCODE_NAMES.length; opcode++) {
    if (counts[opcode] !== 0) named[OPCODE_NAMES[opcode]] = counts[opcode];
  }
  return named;
}
