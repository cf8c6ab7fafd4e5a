import { QueryError } from "../../query/errors.ts";
import { joinBytes, NO_BYTES } from "../../support/bytes.ts";
import { show } from "../../support/wording.ts";
import { bodyError } from "../rows.ts";
import { markedEncoding, refusalOf, SIGNATURE_LENGTH } from "./signatures.ts";
import { Windows1252Decoder } from "./windows-1252.ts";

interface Decoder {
  decode(bytes: Uint8Array, options: { stream: boolean }): string;
}

const STRICT = { fatal: true, ignoreBOM: true };

/** The standard's own name for an encoding: latin1 and ascii are windows-1252. */
function canonical(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    const detail = `The encoding ${show(label)} is not known. Use a name such as utf-8, utf-16, windows-1251 or shift_jis.`;
    throw new QueryError([{ parameter: "encoding", detail }]);
  }
}

/** Turns bytes, cut anywhere, into text. What the first bytes show wins over a declared encoding. */
export class TextSource {
  private encoding: string;
  private decoder: Decoder | undefined;
  private start: Uint8Array = NO_BYTES;

  constructor(declared: string | undefined) {
    this.encoding = canonical(declared ?? "utf-8");
  }

  /** Whether some bytes were taken for Windows-1252 with nothing to say that they are. */
  get guessed(): boolean {
    return this.decoder instanceof Windows1252Decoder && this.decoder.fellBack;
  }

  /** A byte-order mark stays in the text. */
  decode(more: Uint8Array, last: boolean): string {
    let bytes = more;
    if (!this.decoder) {
      bytes = this.start.length > 0 ? joinBytes([this.start, more]) : more;
      const wait = bytes.length < SIGNATURE_LENGTH && !last;
      this.start = wait ? bytes : NO_BYTES;
      if (wait) return "";
      this.decoder = this.choose(String.fromCharCode(...bytes.subarray(0, SIGNATURE_LENGTH)));
    }
    try {
      return this.decoder.decode(bytes, { stream: !last });
    } catch {
      throw bodyError(`The input is not valid ${this.encoding}: it is cut short, damaged or in another encoding.`);
    }
  }

  private choose(start: string): Decoder {
    const refusal = refusalOf(start);
    if (refusal) throw bodyError(refusal);
    this.encoding = markedEncoding(start) ?? this.encoding;
    // HTTP clients declare UTF-8 without looking, so it is no more trusted than no declaration.
    if (this.encoding === "utf-8" || this.encoding === "windows-1252") {
      return new Windows1252Decoder(this.encoding === "utf-8");
    }
    return new TextDecoder(this.encoding, STRICT);
  }
}
