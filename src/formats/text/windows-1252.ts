import { joinBytes, NO_BYTES } from "../../support/bytes.ts";

/** Windows-1252 from 0x80 to 0x9f, per the WHATWG Encoding Standard. Node 20's TextDecoder can give control codes here. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function windows1252Character(byte: number): string {
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
}

function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The length of the well-formed UTF-8 sequence at `at` (Unicode, table 3-7), or 0. */
function wellFormed(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = sequenceLength(lead);
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (length === 1 || !(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Where a UTF-8 sequence starts that the next bytes may complete; else the end. */
function completeUpTo(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
    if ((bytes[at] & 0xc0) !== 0x80) return at + sequenceLength(bytes[at]) > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

/**
 * Reads UTF-8, and each byte that is not UTF-8 as Windows-1252. Deciding byte by byte needs no look ahead in a
 * stream whose first accent may come after a million rows, and suits files that were edited in both encodings.
 */
export class Windows1252Decoder {
  private readonly utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  private readonly allowUtf8: boolean;
  private pending: Uint8Array = NO_BYTES;
  /** Whether any byte has been read as Windows-1252. */
  fellBack = false;

  constructor(allowUtf8: boolean) {
    this.allowUtf8 = allowUtf8;
  }

  decode(more: Uint8Array, { stream }: { stream: boolean }): string {
    if (!this.allowUtf8) return this.mixed(more);
    const bytes = this.pending.length > 0 ? joinBytes([this.pending, more]) : more;
    const end = stream ? completeUpTo(bytes) : bytes.length;
    this.pending = bytes.subarray(end);
    try {
      return this.utf8.decode(bytes.subarray(0, end));
    } catch {
      this.fellBack = true;
      return this.mixed(bytes.subarray(0, end));
    }
  }

  private mixed(bytes: Uint8Array): string {
    const parts: string[] = [];
    let from = 0;
    for (let at = 0; at < bytes.length; ) {
      const length = bytes[at] < 0x80 ? 1 : this.allowUtf8 ? wellFormed(bytes, at) : 0;
      if (length > 0) at += length;
      else {
        if (at > from) parts.push(this.utf8.decode(bytes.subarray(from, at)));
        parts.push(windows1252Character(bytes[at]));
        from = ++at;
      }
    }
    return parts.join("") + this.utf8.decode(bytes.subarray(from));
  }
}
