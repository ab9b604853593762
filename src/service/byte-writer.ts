const ZERO = "0".charCodeAt(0);

/** Text gathered as UTF-8. Thousands of answers are written faster so than as strings that are joined and encoded. */
export class ByteWriter {
  /** Lowering it takes back what was written since. */
  length = 0;
  private buffer = Buffer.alloc(1024);

  /** What has been written. It is valid until the next write. */
  get view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** The same as a string, for a caller that has written only ASCII. */
  get asciiText(): string {
    return this.buffer.toString("latin1", 0, this.length);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  /** For a short text this is quicker than `text`. */
  ascii(text: string): void {
    const buffer = this.reserve(text.length);
    const start = this.length;
    for (let at = 0; at < text.length; at++) buffer[start + at] = text.charCodeAt(at);
    this.length += text.length;
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A natural number below 2^31, in decimal. With a `width` that holds it, zeros fill that. */
  natural(value: number, width = widthOf(value)): void {
    const buffer = this.reserve(width);
    const start = this.length;
    for (let at = start + width - 1, rest = value | 0; at >= start; at--) {
      const tenth = (rest / 10) | 0;
      buffer[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length += width;
  }

  private reserve(extra: number): Buffer {
    if (this.length + extra > this.buffer.length) this.buffer = Buffer.concat([this.view], 2 * (this.length + extra));
    return this.buffer;
  }
}

function widthOf(value: number): number {
  let width = 1;
  for (let power = 10; power <= value; power *= 10) width++;
  return width;
}
