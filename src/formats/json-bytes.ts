// Writes JSON straight to UTF-8, byte for byte as `JSON.stringify` and `TextEncoder` would. It pays for one short reply
// to a request, when their code has left the processor's cache. Over the rows of a batch they are as quick.

const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;

/** Fixed text, which is copied eight bytes at a time. It is a place in `literals`. */
export type Literal = number;

/** Each literal's length, and then its bytes read as doubles. One array for them all takes few lines of the cache. */
const literals: number[] = [];

/** Only for ASCII, no eight bytes of which read as a NaN, whose bits an engine may change. */
export function literal(ascii: string): Literal {
  const padded = new DataView(new ArrayBuffer(ascii.length + 8));
  for (let i = 0; i < ascii.length; i++) padded.setUint8(i, ascii.charCodeAt(i));
  const place = literals.push(ascii.length) - 1;
  for (let i = 0; i < ascii.length; i += 8) literals.push(padded.getFloat64(i, true));
  return place;
}

/** Eight digits and seven decimals. No two decimals that short name one double, so these are the digits of `String`. */
const MAX_WHOLE = 1e8;
const SCALE = 1e7;
const TENTH = SCALE / 10;
const MAX_NUMBER_BYTES = 17;
/** `String` gives a smaller number an exponent. */
const MIN_PLAIN = 1e-6;

/** Allocating a buffer is slow, so many texts share one. No part of it is written again once it has been taken. */
const BUFFER_BYTES = 32 * 1024;

export class JsonBytes {
  private readonly encoder = new TextEncoder();
  private buffer = new ArrayBuffer(0);
  private bytes = new Uint8Array(this.buffer);
  private view = new DataView(this.buffer);
  /** Of the text that is being written. */
  private start = 0;
  private end = 0;

  /** Starts a text, after the last one or whatever an error left of it. */
  begin(): void {
    this.start = this.end;
  }

  take(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.buffer, this.start, this.end - this.start);
  }

  literal(text: Literal): void {
    const length = literals[text] | 0;
    const start = this.reserve(length + 7);
    const { view } = this;
    for (let at = 0, i = text + 1; at < length; at += 8, i++) view.setFloat64(start + at, literals[i], true);
    this.end = start + length;
  }

  string(text: string): void {
    let at = this.reserve(text.length + 2);
    const { bytes } = this;
    bytes[at++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code >= 0x80 || code === QUOTE || code === BACKSLASH) {
        this.escapedString(text);
        return;
      }
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.end = at;
  }

  number(value: number): void {
    const size = Math.abs(value);
    const scaled = Math.round(size * SCALE);
    if (!(size < MAX_WHOLE && scaled / SCALE === size && (size >= MIN_PLAIN || size === 0))) {
      this.ascii(Number.isFinite(value) ? String(value) : "null");
      return;
    }
    let first = this.reserve(MAX_NUMBER_BYTES);
    const { bytes } = this;
    if (value < 0) bytes[first++] = MINUS;
    const whole = size | 0;
    let at = first + 1;
    for (let power = 10; power <= whole; power *= 10) at++;
    for (let i = at - 1, rest = whole; i >= first; i--, rest = (rest / 10) | 0) bytes[i] = ZERO + (rest % 10);
    let fraction = (scaled - whole * SCALE) | 0;
    if (fraction > 0) bytes[at++] = POINT;
    for (; fraction > 0; fraction = (fraction % TENTH) * 10) bytes[at++] = ZERO + ((fraction / TENTH) | 0);
    this.end = at;
  }

  private ascii(text: string): void {
    const start = this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[start + i] = text.charCodeAt(i);
    this.end = start + text.length;
  }

  private escapedString(text: string): void {
    const encoded = this.encoder.encode(JSON.stringify(text));
    const at = this.reserve(encoded.length);
    this.bytes.set(encoded, at);
    this.end = at + encoded.length;
  }

  /** Makes room for `count` more bytes, and returns where they go. */
  private reserve(count: number): number {
    if (this.end + count > this.bytes.length) this.changeBuffer(count);
    return this.end;
  }

  private changeBuffer(count: number): void {
    const unfinished = this.take();
    this.buffer = new ArrayBuffer(Math.max(BUFFER_BYTES, 2 * (unfinished.length + count)));
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
    this.bytes.set(unfinished);
    this.start = 0;
    this.end = unfinished.length;
  }
}
