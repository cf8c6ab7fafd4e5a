import { DEEPEST } from "../grid/messagepack-scan.ts";
import type { ObjectSink } from "./object-rows.ts";
import { bodyError, joinBytes, LONGEST_ROW, limitError, NO_BYTES, type RowReader, tooManyRows } from "./rows.ts";

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const NOT_AN_ARRAY = 'The body must be a JSON array of queries in UTF-8, like [{"elevation":5}].';

function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/**
 * Finds where the rows of a JSON array end and leaves the parsing to `JSON.parse`, a few rows at a time.
 * One call on a whole body would build every row, however many or however deep, before any could be refused.
 */
export class JsonReader implements RowReader {
  private readonly sink: ObjectSink;
  private readonly mostRows: number;
  private readonly decoder = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
  private stage: "before" | "inside" | "after" = "before";
  /** The start of a row whose end has not arrived. */
  private pending: Uint8Array = NO_BYTES;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private colons = 0;
  private rows = 0;

  constructor(sink: ObjectSink, mostRows: number) {
    this.sink = sink;
    this.mostRows = mostRows;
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
    let { depth, inString, escaped, colons } = this;
    const keys: number[] = [];
    let lastEnd = -this.pending.length - 1;
    let at = 0;
    for (; at < bytes.length && depth >= 0; at++) {
      const byte = bytes[at];
      if (inString) {
        inString = escaped || byte !== QUOTE;
        escaped = !escaped && byte === BACKSLASH;
      } else if (byte === QUOTE) inString = true;
      else if (byte === COLON) colons += depth === 1 ? 1 : 0;
      else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (++depth > DEEPEST)
          throw bodyError(`Row ${this.rows + keys.length + 1} nests more than ${DEEPEST} levels deep.`);
      } else if (byte === COMMA ? depth === 0 : (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --depth < 0) {
        if (byte === CLOSE_OBJECT) throw bodyError("The body is not valid JSON: a brace closes its array.");
        if (at - lastEnd > LONGEST_ROW) break;
        keys.push(colons);
        colons = 0;
        lastEnd = at;
      }
    }
    if (at - lastEnd > LONGEST_ROW)
      throw limitError(`Row ${this.rows + keys.length + 1} is longer than ${LONGEST_ROW} bytes.`);
    Object.assign(this, { depth, inString, escaped, colons });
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
    if (this.rows + keys.length > this.mostRows) throw tooManyRows(this.mostRows);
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
