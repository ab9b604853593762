/**
 * The body of a batch as programs write it, read in place: parsing it as JSON would take longer than answering it.
 *
 *     {"queries": [{"op": "mult", "x": "12", "y": 34}, ...]}
 *
 * White space is free. A query's keys come in any order, each once, and only `y` may be missing. The name is lower-case
 * letters and digits, and an operand decimal digits. All that is valid JSON, so any other body is left to the JSON parser.
 */
import type { Given } from "../../api/operands.js";
import { type ByteWriter, viewOf } from "./byte-writer.js";

// Each module that loops over bytes has its own character codes, because imported ones make such loops slower.
const codesOf = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));
const [QUOTE, COLON, COMMA, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = codesOf('":,{}[]');
const [SPACE, TAB, LINE_FEED, RETURN, ZERO, NINE, A, Z, O, P, X, Y] = codesOf(" \t\n\r09azopxy");
const QUERIES = codesOf('"queries"');

/** A number of this many digits is below 2^53. */
const LONGEST_NUMBER = 15;

/** What is noted of each query: where each of these starts in the body, and then where it ends. Both 0 if missing. */
const Span = { query: 0, op: 2, x: 4, y: 6 } as const;
const PER_QUERY = 8;

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;

class Scanner {
  spans = new Int32Array(64 * PER_QUERY);
  length = 0;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  batch(): boolean {
    if (!this.token(OPEN_OBJECT)) return false;
    this.skipSpace();
    if (!QUERIES.every((code) => this.take(code)) || !this.token(COLON) || !this.token(OPEN_LIST)) return false;
    do if (!this.query()) return false;
    while (this.token(COMMA));
    if (!this.token(CLOSE_LIST) || !this.token(CLOSE_OBJECT)) return false;
    this.skipSpace();
    return this.at === this.bytes.length;
  }

  private query(): boolean {
    const first = this.length++ * PER_QUERY;
    if (first === this.spans.length) this.grow();
    const { spans } = this;
    spans[first + Span.query] = this.at;
    if (!this.token(OPEN_OBJECT)) return false;
    do if (!this.member(first)) return false;
    while (this.token(COMMA));
    if (!this.token(CLOSE_OBJECT)) return false;
    spans[first + Span.query + 1] = this.at;
    return spans[first + Span.op] !== 0 && spans[first + Span.x] !== 0;
  }

  private member(first: number): boolean {
    const { bytes, spans } = this;
    if (!this.token(QUOTE)) return false;
    const field = this.take(X) ? Span.x : this.take(Y) ? Span.y : this.take(O) && this.take(P) ? Span.op : Span.query;
    if (field === Span.query || spans[first + field] !== 0 || !this.take(QUOTE) || !this.token(COLON)) return false;
    const isText = this.token(QUOTE);
    const start = this.at;
    let end = start;
    if (field === Span.op) while (isDigit(bytes[end]) || (bytes[end] >= A && bytes[end] <= Z)) end++;
    else while (isDigit(bytes[end])) end++;
    spans[first + field] = start;
    spans[first + field + 1] = this.at = end;
    if (isText) return this.take(QUOTE);
    const digits = end - start;
    return field !== Span.op && (digits === 1 || (digits > 1 && digits <= LONGEST_NUMBER && bytes[start] !== ZERO));
  }

  private grow(): void {
    const larger = new Int32Array(4 * this.spans.length);
    larger.set(this.spans);
    this.spans = larger;
  }

  private take(code: number): boolean {
    if (this.bytes[this.at] !== code) return false;
    this.at++;
    return true;
  }

  private token(code: number): boolean {
    if (this.bytes[this.at] <= SPACE) this.skipSpace();
    return this.take(code);
  }

  private skipSpace(): void {
    while (
      this.at < this.bytes.length &&
      (this.take(SPACE) || this.take(LINE_FEED) || this.take(TAB) || this.take(RETURN))
    );
  }
}

export class PlainBatch {
  private readonly words: DataView;
  /** The latest name asked for. Most batches have long runs of one operation. */
  private name = "";

  private constructor(
    private readonly bytes: Uint8Array,
    private readonly spans: Int32Array,
    readonly length: number,
  ) {
    this.words = viewOf(bytes);
  }

  /** Undefined if the body is not plain. */
  static read(bytes: Uint8Array): PlainBatch | undefined {
    const scanner = new Scanner(bytes);
    return scanner.batch() ? new PlainBatch(bytes, scanner.spans, scanner.length) : undefined;
  }

  op(query: number): string {
    const { bytes, name } = this;
    const start = this.spans[query * PER_QUERY + Span.op];
    let same = 0;
    while (same < name.length && bytes[start + same] === name.charCodeAt(same)) same++;
    if (same < name.length || bytes[start + same] !== QUOTE) this.name = this.text(query, Span.op);
    return this.name;
  }

  operandCount(query: number): number {
    return this.spans[query * PER_QUERY + Span.y] === 0 ? 1 : 2;
  }

  /** Position 0 is x. Three closing brackets follow even the last operand, as `copy` needs. */
  copyOperand(query: number, position: number, out: ByteWriter): void {
    const span = query * PER_QUERY + (position === 0 ? Span.x : Span.y);
    out.copy(this.words, this.spans[span], this.spans[span + 1]);
  }

  /** As the JSON parser gives them. */
  operands(query: number): Given {
    const { op, ...operands } = JSON.parse(this.text(query, Span.query)) as Given;
    return operands;
  }

  private text(query: number, field: number): string {
    const span = query * PER_QUERY + field;
    const { buffer, byteOffset } = this.bytes;
    return Buffer.from(buffer, byteOffset).toString("latin1", this.spans[span], this.spans[span + 1]);
  }
}
