import { Unpackr } from "msgpackr/unpack";
import { joinBytes, NO_BYTES } from "../support/bytes.ts";
import { INCOMPLETE, MAX_DEPTH, scanValue, UNSUPPORTED } from "../support/messagepack-scan.ts";
import type { ObjectSink } from "./object-rows.ts";
import { bodyError, limitError, MAX_ROW_LENGTH, type RowReader, tooManyRows } from "./rows.ts";

const NOT_AN_ARRAY = "The body must be a MessagePack array of maps.";

interface Header {
  readonly count: number;
  readonly end: number;
}

/** The header of an array or a map, given its type bytes for up to 15 and up to 65,535 entries. */
function readHeader(bytes: Uint8Array, at: number, short: number, long: number): Header | undefined {
  const type = bytes[at];
  if ((type & 0xf0) === short) return { count: type & 0x0f, end: at + 1 };
  if (type !== long && type !== long + 1) return undefined;
  const end = at + (type === long ? 3 : 5);
  return { count: bytes.subarray(at + 1, end).reduce((count, byte) => count * 256 + byte, 0), end };
}

/** Decodes an array's rows one at a time, each after `scanValue` has found it whole and harmless. */
export class MessagePackReader implements RowReader {
  private readonly sink: ObjectSink;
  private readonly maxRows: number;
  private readonly unpackr = new Unpackr({ useRecords: false, mapsAsObjects: true, int64AsType: "number" });
  private pending: Uint8Array = NO_BYTES;
  private declared: number | undefined;
  private rows = 0;

  constructor(sink: ObjectSink, maxRows: number) {
    this.sink = sink;
    this.maxRows = maxRows;
  }

  push(more: Uint8Array): void {
    const bytes = joinBytes([this.pending, more]);
    this.pending = bytes;
    let at = 0;
    if (this.declared === undefined) {
      if (bytes.length === 0) return;
      const header = readHeader(bytes, 0, 0x90, 0xdc);
      if (!header) throw bodyError(NOT_AN_ARRAY);
      if (header.end > bytes.length) return;
      if (header.count > this.maxRows) throw tooManyRows(this.maxRows);
      this.declared = header.count;
      at = header.end;
    }
    while (at < bytes.length) {
      if (this.rows === this.declared) throw bodyError("The body goes on after the end of its MessagePack array.");
      const end = scanValue(bytes, at);
      if (end === UNSUPPORTED) {
        const causes = `nests more than ${MAX_DEPTH} levels deep, or uses an extension type (with msgpackr, set useRecords: false)`;
        throw bodyError(`Row ${this.rows + 1} ${causes}.`);
      }
      if ((end === INCOMPLETE ? bytes.length : end) - at > MAX_ROW_LENGTH) {
        throw limitError(`Row ${this.rows + 1} is longer than ${MAX_ROW_LENGTH} bytes.`);
      }
      if (end === INCOMPLETE) break;
      this.sink(this.decode(bytes, at, end), readHeader(bytes, at, 0x80, 0xde)?.count ?? 0);
      this.rows++;
      at = end;
    }
    this.pending = bytes.subarray(at);
  }

  end(): void {
    if (this.declared === undefined) throw bodyError(NOT_AN_ARRAY);
    if (this.rows < this.declared) {
      throw bodyError(
        `The MessagePack is cut short, or a length in it is wrong: it promises ${this.declared} rows and holds ${this.rows}.`,
      );
    }
  }

  private decode(bytes: Uint8Array, start: number, end: number): unknown {
    try {
      return this.unpackr.unpack(bytes, { start, end });
    } catch {
      throw bodyError(`Row ${this.rows + 1} is not MessagePack that can be read: its keys must be text.`);
    }
  }
}
