const ZERO = "0".charCodeAt(0);
/** Bytes are copied a word at a time, so up to three past the end are read, and written. */
const WORD = 4;

export const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array) => new DataView(buffer, byteOffset, byteLength);

/** ASCII text that is written again and again. */
export class Literal {
  readonly bytes: DataView;
  readonly length: number;

  constructor(text: string) {
    this.bytes = viewOf(Buffer.from(text.padEnd(text.length + WORD)));
    this.length = text.length;
  }
}

/** Text gathered as UTF-8. Thousands of answers are written faster so than as strings that are joined and encoded. */
export class ByteWriter {
  /** Lowering it takes back what was written since. */
  length = 0;
  private buffer = Buffer.alloc(1024);
  private words = viewOf(this.buffer);

  /** What has been written, and more. It is valid until the next write. */
  get bytes(): Uint8Array {
    return this.buffer;
  }

  /** What has been written, for a caller that has written only ASCII. */
  get asciiText(): string {
    return this.buffer.toString("latin1", 0, this.length);
  }

  /** A copy of what has been written. */
  snapshot(): Uint8Array {
    return Buffer.from(this.buffer.subarray(0, this.length));
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  /** For a short text this is quicker than `text`. A character past ASCII becomes a byte past ASCII. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { buffer, length } = this;
    for (let at = 0; at < text.length; at++) buffer[length + at] = Math.min(text.charCodeAt(at), 0xff);
    this.length += text.length;
  }

  literal({ bytes, length }: Literal): void {
    this.copy(bytes, 0, length);
  }

  /** `source` must go on for three bytes past `end`. */
  copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start + WORD);
    const { words } = this;
    for (let from = start, to = this.length; from < end; from += WORD, to += WORD) {
      words.setInt32(to, source.getInt32(from, true), true);
    }
    this.length += end - start;
  }

  /** A natural number below 2^31, in decimal. With a `width` that holds it, zeros fill that. */
  natural(value: number, width = widthOf(value)): void {
    this.reserve(width);
    const { buffer, length } = this;
    for (let at = length + width - 1, rest = value | 0; at >= length; at--) {
      const tenth = (rest / 10) | 0;
      buffer[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length += width;
  }

  private reserve(extra: number): void {
    if (this.length + extra > this.buffer.length) this.grow(extra);
  }

  private grow(extra: number): void {
    this.buffer = Buffer.concat([this.buffer], 2 * (this.length + extra));
    this.words = viewOf(this.buffer);
  }
}

function widthOf(value: number): number {
  let width = 1;
  for (let power = 10; power <= value; power *= 10) width++;
  return width;
}
