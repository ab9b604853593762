/** Reads a listing. It adds nothing, not even a final `Halt`, so the indexes and counts are those of the text. */
import { type ArgumentKind, ARGUMENTS, type Instruction, isOpcodeName, Opcode, OPCODE_NAMES } from "./instructions.js";
import { SourceError } from "./source-error.js";
import { splitLines, withoutComment } from "./text.js";

/** One of the machine's own, or an operation of RAM(OP), which has no arguments. */
export type AnyInstruction = readonly [string, ...number[]];

export interface Assembly<Kind extends AnyInstruction = Instruction> {
  readonly instructions: Kind[];
  /** For each instruction, its line in the text, from 1. */
  readonly lines: number[];
}

export interface AssemblerOptions {
  /** The names of further instructions. `Div` and `Mod` are accepted only if they are among them. */
  readonly operations?: readonly string[];
}

interface Token {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

type Draft = [string, ...number[]];

const NUMBER = /^\d+$/;
/** An instruction's number, as it may stand in front of it. */
const PLACE = /^\d+[.)]?$/;
const LABEL = /^[\p{L}_.$][\p{L}\p{M}\p{N}_.$]*$/u;

function fail(message: string, { line, column }: Token): never {
  throw new SourceError(message, line, column);
}

const quote = ({ text }: Token): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

/** Words and colons up to the comment. Spaces and commas only separate. */
function* tokensOf(text: string, line: number): Generator<Token, undefined> {
  for (const match of withoutComment(text, line).matchAll(/[^\s,:]+|:/g)) {
    yield { text: match[0], line, column: match.index + 1 };
  }
}

function readNumber(token: Token, kind: ArgumentKind): number {
  if (!NUMBER.test(token.text)) {
    fail(
      `A ${kind} is a natural number in decimal${kind === "target" ? " or a label" : ""}, not ${quote(token)}.`,
      token,
    );
  }
  const value = Number(token.text);
  if (!Number.isSafeInteger(value)) fail(`${quote(token)} is too large: numbers go up to 2^53 - 1.`, token);
  return value;
}

class Assembler {
  private readonly instructions: Draft[] = [];
  private readonly lines: number[] = [];
  private readonly labels = new Map<string, { index: number; line: number }>();
  private readonly jumps: { instruction: Draft; position: number; target: Token }[] = [];

  /** By their spelling in lower case. */
  private readonly names: ReadonlyMap<string, string>;

  constructor({ operations = [] }: AssemblerOptions) {
    this.names = new Map(
      [...OPCODE_NAMES.slice(0, Opcode.Div), ...operations].map((name) => [name.toLowerCase(), name]),
    );
  }

  readLine(text: string, line: number): void {
    const tokens = tokensOf(text, line);
    const next = () => tokens.next().value;
    let [first, second] = [next(), next()];
    while (first && second) {
      const hasColon = second.text === ":";
      if (PLACE.test(first.text) && (hasColon || LABEL.test(second.text))) this.checkPlace(first);
      else if (hasColon) this.defineLabel(first);
      else break;
      [first, second] = [hasColon ? next() : second, next()];
    }
    if (!first) return;
    // One word more than any instruction takes is enough to report a surplus.
    const args = [second, next(), next(), next()].filter((token) => token !== undefined);
    this.instructions.push(this.readInstruction(first, args));
    this.lines.push(line);
  }

  finish(): Assembly<AnyInstruction> {
    for (const { instruction, position, target } of this.jumps) instruction[position] = this.resolve(target);
    return { instructions: this.instructions, lines: this.lines };
  }

  /** Jumps go by an instruction's place, so a number that says otherwise means that they would go astray. */
  private checkPlace(token: Token): void {
    const place = this.instructions.length;
    if (Number.parseInt(token.text, 10) === place) return;
    const advice = "Number the instructions from 0 without gaps, and the jumps' targets with them, or use labels.";
    fail(`This is instruction ${place}, but it is numbered ${quote(token)}. ${advice}`, token);
  }

  private defineLabel(token: Token): void {
    if (!LABEL.test(token.text)) {
      fail(`${quote(token)} cannot be a label: use letters, digits and "_", and start with a letter.`, token);
    }
    const name = token.text.toLowerCase();
    const earlier = this.labels.get(name);
    if (earlier) fail(`The label ${quote(token)} is already defined on line ${earlier.line}.`, token);
    this.labels.set(name, { index: this.instructions.length, line: token.line });
  }

  private readName(token: Token): string {
    const name = this.names.get(token.text.toLowerCase());
    return (
      name ?? fail(`${quote(token)} is not an instruction. There are: ${[...this.names.values()].join(", ")}.`, token)
    );
  }

  private readInstruction(mnemonic: Token, args: Token[]): Draft {
    const name = this.readName(mnemonic);
    const isIndexed = name === "Input" && args.length > 1;
    const kinds = isIndexed ? ARGUMENTS[Opcode.Load] : isOpcodeName(name) ? ARGUMENTS[Opcode[name]] : [];
    const instruction: Draft = [name];
    if (args.length !== kinds.length) {
      const takes = kinds.length === 0 ? "no arguments" : kinds.map((kind) => `a ${kind}`).join(", then ");
      const problem = args.length < kinds.length ? "Too few" : "Too many";
      fail(`${problem} arguments: ${instruction[0]} takes ${takes}.`, args[kinds.length] ?? mnemonic);
    }
    kinds.forEach((kind, k) => {
      if (kind === "target") this.jumps.push({ instruction, position: k + 1, target: args[k] });
      instruction.push(kind === "target" && LABEL.test(args[k].text) ? 0 : readNumber(args[k], kind));
    });
    return instruction;
  }

  private resolve(target: Token): number {
    if (!NUMBER.test(target.text)) {
      const label = this.labels.get(target.text.toLowerCase());
      return label ? label.index : fail(`The label ${quote(target)} is not defined.`, target);
    }
    const end = this.instructions.length;
    if (Number(target.text) > end) {
      fail(`There is no instruction ${quote(target)}: targets go from 0 to ${end}, which ends the run.`, target);
    }
    return Number(target.text);
  }
}

/** Throws a `SourceError` at the first mistake. */
export function assemble(text: string): Assembly;
export function assemble(text: string, options: AssemblerOptions): Assembly<AnyInstruction>;
export function assemble(text: string, options: AssemblerOptions = {}): Assembly<AnyInstruction> {
  const assembler = new Assembler(options);
  splitLines(text.replace(/^\uFEFF/, "")).forEach((line, index) => assembler.readLine(line, index + 1));
  return assembler.finish();
}
