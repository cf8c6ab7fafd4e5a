import { joinBytes, NO_BYTES } from "../support/bytes.ts";
import { MAX_DEPTH } from "../support/messagepack-scan.ts";
import type { ObjectSink } from "./object-rows.ts";
import { bodyError, limitError, MAX_ROW_LENGTH, type RowReader, tooManyRows } from "./rows.ts";

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const NOT_AN_ARRAY =
  'The body must be a JSON array of queries in UTF-8, like [{"elevation":5}]. Objects a line each are JSON Lines, application/x-ndjson.';

function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** From inside a string: the index of its closing quote, or else the length; one more if it ends on a backslash. */
function stringEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return at;
}

/**
 * Finds where the rows of a JSON array end and leaves the parsing to `JSON.parse`, a few rows at a time.
 * One call on a whole body would build every row, however many or however deep, before any could be refused.
 */
export class JsonReader implements RowReader {
  private readonly sink: ObjectSink;
  private readonly maxRows: number;
  private readonly decoder = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
  private stage: "before" | "inside" | "after" = "before";
  /** The start of a row whose end has not arrived. */
  private pending: Uint8Array = NO_BYTES;
  private depth = 0;
  /** Where in the next bytes to go on looking for a string's end; negative outside a string. */
  private stringResumes = -1;
  private colons = 0;
  private rows = 0;

  constructor(sink: ObjectSink, maxRows: number) {
    this.sink = sink;
    this.maxRows = maxRows;
  }

  push(bytes: Uint8Array): void {
    let at = 0;
    for (; this.stage === "before" && at < bytes.length; at++) {
      if (bytes[at] === OPEN_ARRAY) this.stage = "inside";
      else if (!isSpace(bytes[at]) && !BYTE_ORDER_MARK.includes(bytes[at])) throw bodyError(NOT_AN_ARRAY);
    }
    if (this.stage === "inside") at += this.scan(bytes.subarray(at));
    if (!bytes.subarray(at).every(isSpace)) throw bodyError("The body goes on after the end of its JSON array.");
  }

  end(): void {
    if (this.stage === "before") throw bodyError(NOT_AN_ARRAY);
    if (this.stage === "inside")
      throw bodyError(`The JSON is cut short after row ${this.rows}: its array is never closed.`);
  }

  /** Returns how many of the bytes belong to the array. */
  private scan(bytes: Uint8Array): number {
    let { depth, colons } = this;
    const keys: number[] = [];
    let lastEnd = -this.pending.length - 1;
    let at = this.stringResumes < 0 ? 0 : stringEnd(bytes, this.stringResumes) + 1;
    for (; at < bytes.length && depth >= 0; at++) {
      const byte = bytes[at];
      // Digits, signs and points: most of what lies outside strings.
      if (byte > COMMA && byte < COLON) continue;
      if (byte === QUOTE) at = stringEnd(bytes, at + 1);
      else if (byte === COLON) colons += depth === 1 ? 1 : 0;
      else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (++depth > MAX_DEPTH)
          throw bodyError(`Row ${this.rows + keys.length + 1} nests more than ${MAX_DEPTH} levels deep.`);
      } else if (byte === COMMA ? depth === 0 : (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --depth < 0) {
        if (byte === CLOSE_OBJECT) throw bodyError("The body is not valid JSON: a brace closes its array.");
        if (at - lastEnd > MAX_ROW_LENGTH) break;
        keys.push(colons);
        colons = 0;
        lastEnd = at;
      }
    }
    if (at - lastEnd > MAX_ROW_LENGTH)
      throw limitError(`Row ${this.rows + keys.length + 1} is longer than ${MAX_ROW_LENGTH} bytes.`);
    this.depth = depth;
    this.colons = colons;
    this.stringResumes = at - bytes.length - 1;
    if (depth < 0) this.stage = "after";

    const rest = bytes.subarray(Math.max(lastEnd + 1, 0), at);
    if (keys.length === 0) this.pending = joinBytes([this.pending, rest]);
    else {
      this.parse(joinBytes([this.pending, bytes.subarray(0, lastEnd)]), keys);
      this.pending = rest;
    }
    return at;
  }

  private parse(bytes: Uint8Array, keys: readonly number[]): void {
    if (this.rows + keys.length > this.maxRows) throw tooManyRows(this.maxRows);
    const text = this.decoder.decode(bytes);
    if (this.stage === "after" && this.rows === 0 && bytes.every(isSpace)) return;
    let rows: unknown[] = [];
    try {
      rows = JSON.parse(`[${text}]`);
    } catch {
      // The engine's own message would quote the body and count from the wrong place.
    }
    if (rows.length !== keys.length) {
      const where =
        keys.length === 1 ? `row ${this.rows + 1}` : `one of rows ${this.rows + 1} to ${this.rows + keys.length}`;
      throw bodyError(`The body is not valid JSON, in ${where}. Look for a stray comma, a missing quote or NaN.`);
    }
    this.rows += rows.length;
    for (let i = 0; i < rows.length; i++) this.sink(rows[i], keys[i]);
  }
}
