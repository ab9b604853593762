/** Reads the programs of Aho, Hopcroft and Ullman's accumulator RAM, as courses and their simulators write them. */
import { SourceError } from "../../machine/source-error.js";
import { splitLines, withoutComment } from "../../machine/text.js";

const WITH_OPERAND = ["LOAD", "STORE", "ADD", "SUB", "MULT", "DIV", "READ", "WRITE"] as const;
const JUMPS = ["JUMP", "JZERO", "JGTZ"] as const;
const SYNONYMS = { MUL: "MULT", JMP: "JUMP", JZ: "JZERO" } as const;

type Jump = (typeof JUMPS)[number];
type Mnemonic = (typeof WITH_OPERAND)[number] | Jump | "HALT";

export const MNEMONICS = new Map<string, Mnemonic>([
  ...[...WITH_OPERAND, ...JUMPS, "HALT" as const].map((name) => [name, name] as const),
  ...Object.entries(SYNONYMS),
]);

export interface Operand {
  readonly mode: "constant" | "direct" | "indirect";
  readonly value: number;
}

export type TextbookInstruction = { readonly line: number; readonly text: string } & (
  | { readonly name: (typeof WITH_OPERAND)[number]; readonly operand: Operand }
  /** The number of instructions is a target too, which ends the run. */
  | { readonly name: Jump; readonly target: number }
  | { readonly name: "HALT" }
);

export interface TextbookProgram {
  readonly instructions: readonly TextbookInstruction[];
  /** The words of its `<input>` lines. A mistake in them matters only to a run that has no other input. */
  readonly input?: { readonly line: number; readonly read: () => number[] };
}

interface Token {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

interface Label {
  readonly token: Token;
  readonly index: number;
  /** True if the word could as well be an instruction that we do not have. Then only a jump to it makes it a label. */
  isDoubtful: boolean;
}

const LABEL = /^[\p{L}\p{N}_.$@][\p{L}\p{M}\p{N}_.$@'-]*$/u;
const PLACE = /^\d+[.)]?$/;
const INTEGER = /^[-+\u2212]?\d+$/;
const MODES: Partial<Record<string, Operand["mode"]>> = { "=": "constant", "*": "indirect", "^": "indirect" };

function fail(message: string, { line, column }: Token): never {
  throw new SourceError(message, line, column);
}

const quote = ({ text }: Token): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
const mnemonicOf = (token?: Token): Mnemonic | undefined => token && MNEMONICS.get(token.text.toUpperCase());
const isJump = (name?: Mnemonic): name is Jump => JUMPS.includes(name as Jump);
const isInputMark = (token?: Token): boolean => token?.text.toLowerCase() === "<input>";
const keyOf = ({ text }: Token): string => (PLACE.test(text) ? `${Number.parseInt(text, 10)}` : text.normalize());

const tokensOf = (code: string, line: number): Token[] =>
  Array.from(code.matchAll(/<input>|[:=*^]|[^\s:=*^]+/gi), ({ 0: text, index }) => ({ text, line, column: index + 1 }));

function readInteger(token: Token): number {
  const value = Number(token.text.replace("\u2212", "-")) || 0;
  return Number.isSafeInteger(value) ? value : fail(`${quote(token)} is too large: numbers go up to 2^53 - 1.`, token);
}

/** A comma between digits could be a decimal one, so only a comma that ends a word separates. */
function readInput(tokens: readonly Token[]): number[] {
  return tokens
    .map((token) => ({ ...token, text: token.text.replace(/,$/, "") }))
    .map((token) =>
      INTEGER.test(token.text)
        ? readInteger(token)
        : fail(`The input is integers with spaces between them, and ${quote(token)} is not one.`, token),
    );
}

function readOperand(name: Mnemonic, mnemonic: Token, tokens: readonly Token[]): Operand {
  if (tokens.length === 0) {
    const hint = /READ|WRITE/.test(name)
      ? `For the accumulator, write ${name} 0.`
      : "A constant is =n: # starts a comment.";
    fail(`${name} needs an operand: =n, n or *n. ${hint}`, mnemonic);
  }
  const mode = MODES[tokens[0].text] ?? "direct";
  const [number = tokens[0], surplus] = tokens.slice(mode === "direct" ? 0 : 1);
  if (!(mode === "constant" ? INTEGER : /^\d+$/).test(number.text)) {
    const forms = "=n for the integer n, n for register n, or *n for the register that n points to";
    fail(`An operand is ${forms}. Here is ${quote(number)}.`, number);
  }
  if (surplus)
    fail(`${name} takes one operand, but ${quote(surplus)} follows it. A comment starts with ; # or //.`, surplus);
  if (mode === "constant" && (name === "STORE" || name === "READ")) {
    fail(`${name} writes to a register, so its operand cannot be a constant.`, tokens[0]);
  }
  return { mode, value: readInteger(number) };
}

const unknownInstruction = (token: Token, advice = ""): never =>
  fail(`${quote(token)} is not an instruction. There are: ${[...MNEMONICS.keys()].join(", ")}.${advice}`, token);

class Reader {
  readonly input: Token[][] = [];
  private readonly instructions: (() => TextbookInstruction)[] = [];
  private readonly labels = new Map<string, Label>();
  private isNumbered = false;

  readLine(tokens: readonly Token[]): void {
    if (isInputMark(tokens[0])) return void this.input.push([...tokens]);
    let at = 0;
    for (let length; (length = this.readLabel(tokens.slice(at, at + 3)));) at += length;
    if (at < tokens.length) this.readInstruction(tokens[at], tokens.slice(at + 1));
  }

  finish(): TextbookInstruction[] {
    const instructions = this.instructions.map((make) => make());
    const doubtful = [...this.labels.values()].find(({ isDoubtful }) => isDoubtful);
    if (doubtful) unknownInstruction(doubtful.token, " If it is a label that nothing jumps to, put a colon after it.");
    return instructions;
  }

  /** How many of the tokens make a label, if they start with one. */
  private readLabel([first, second, third]: readonly (Token | undefined)[]): number {
    if (!first) return 0;
    const hasColon = second?.text === ":";
    const name = mnemonicOf(first);
    const isPlace = PLACE.test(first.text) && second !== undefined;
    // In "JUMP halt" the second word is the label.
    const standsBefore = mnemonicOf(second) !== undefined && (third !== undefined || !isJump(name));
    if (!hasColon && !isPlace && !standsBefore && (second || name)) return 0;
    if (!isPlace && !LABEL.test(first.text)) {
      fail(`${quote(first)} cannot be a label: use letters, digits and "_".`, first);
    }
    const earlier = this.labels.get(keyOf(first));
    if (earlier) fail(`The label ${quote(first)} is already defined on line ${earlier.token.line}.`, first);
    const isDoubtful = !hasColon && !isPlace && (name !== undefined || third === undefined);
    this.labels.set(keyOf(first), { token: first, index: this.instructions.length, isDoubtful });
    this.isNumbered ||= PLACE.test(first.text);
    return hasColon ? 2 : 1;
  }

  private readInstruction(mnemonic: Token, rest: readonly Token[]): void {
    const name = mnemonicOf(mnemonic) ?? unknownInstruction(mnemonic);
    const spelled = rest.map(({ text }) => text).join("");
    const about = { line: mnemonic.line, text: `${mnemonic.text.toUpperCase()} ${spelled.slice(0, 40)}`.trimEnd() };
    if (name === "HALT") {
      const [surplus] = rest.slice(MODES[rest[0]?.text] ? 2 : 1);
      if (surplus) fail(`HALT takes at most one operand, but ${quote(surplus)} follows it.`, surplus);
      this.instructions.push(() => ({ ...about, name }));
    } else if (isJump(name)) {
      if (rest.length !== 1) fail(`${name} takes one label or instruction number.`, rest[1] ?? mnemonic);
      this.instructions.push(() => ({ ...about, name, target: this.resolve(rest[0]) }));
    } else {
      const operand = readOperand(name, mnemonic, rest);
      this.instructions.push(() => ({ ...about, name, operand }));
    }
  }

  private resolve(target: Token): number {
    const key = keyOf(target);
    const label = this.labels.get(key) ?? this.inAnyCase(target);
    if (label) {
      label.isDoubtful = false;
      return label.index;
    }
    if (!PLACE.test(target.text)) fail(`The label ${quote(target)} is not defined.`, target);
    if (this.isNumbered) fail(`No instruction is numbered ${quote(target)}.`, target);
    const end = this.instructions.length;
    if (Number(key) <= end) return Number(key);
    fail(`There is no instruction ${quote(target)}: they count from 0, and ${end} ends the run.`, target);
  }

  private byLowerCase?: Map<string, Label | null>;

  /** The one label that differs from the target in letter case at most. */
  private inAnyCase(target: Token): Label | undefined {
    this.byLowerCase ??= [...this.labels].reduce(
      (found, [key, label]) => found.set(key.toLowerCase(), found.has(key.toLowerCase()) ? null : label),
      new Map<string, Label | null>(),
    );
    const label = this.byLowerCase.get(keyOf(target).toLowerCase());
    return label === null ? fail(`Several labels differ from ${quote(target)} only in letter case.`, target) : label;
  }
}

/** Its programs would read here, but mean something else. So it is looked for before any other mistake is reported. */
function refuseOtherDialect(tokens: readonly Token[]): void {
  const [word, target] = tokens.slice(-2);
  if (word?.text.toUpperCase() !== "GOTO" || !target || target.text === ":") return;
  const cause = "GOTO belongs to another dialect, in which a bare number is a constant. Here it is a register";
  fail(
    `${cause}, so the program would go wrong. Write JUMP, and =n for a constant, n for a register, *n for a pointer.`,
    word,
  );
}

/** Throws a `SourceError` at the first mistake. */
export function readTextbook(source: string): TextbookProgram {
  const lines = splitLines(source.replace(/^\uFEFF/, "")).map((text, at) =>
    tokensOf(withoutComment(text, at + 1), at + 1),
  );
  lines.forEach(refuseOtherDialect);
  const reader = new Reader();
  for (const tokens of lines) reader.readLine(tokens);
  const [first] = reader.input;
  const read = () => readInput(reader.input.flatMap((tokens) => tokens.slice(1)));
  return { instructions: reader.finish(), input: first && { line: first[0].line, read } };
}

const OWN_NAMES = [...MNEMONICS.keys(), "GOTO"].filter((name) => name !== "HALT").join("|");
/** No listing has such a line: there, each of these names takes no argument or two. */
const OWN_LINE = new RegExp(`^<input>|(^|[\\s:])(${OWN_NAMES})( ?[=*^]+ ?| )[^\\s,:()=*^]+$`, "i");
const LISTING_LINE = /(^|[\s:])(Cst|Move|GetN|Input|Output) \d|(Load|Store) \d+[ ,]+\d/i;

/** True if most of the lines with more than one word are textbook instructions, and none is a listing's. */
export function looksLikeTextbook(source: string): boolean {
  const lines = splitLines(source)
    .map((text) =>
      text
        .split(/[;#]|\/\//, 1)[0]
        .trim()
        .replace(/\s+/g, " "),
    )
    .filter((code) => /[^\p{L}\p{M}\p{N}_:]/u.test(code) && !/(^|[\s:])halt\b[ =\d]*$|:$/i.test(code));
  const own = lines.filter((code) => OWN_LINE.test(code)).length;
  return 2 * own > lines.length && !lines.some((code) => LISTING_LINE.test(code) && !OWN_LINE.test(code));
}
