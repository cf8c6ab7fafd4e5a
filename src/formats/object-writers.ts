import type { Batch } from "../service/batch.ts";
import type { RowResult } from "../service/results.ts";
import { joinBytes, NO_BYTES } from "../support/bytes.ts";
import { toMessagePack } from "./messagepack.ts";
import type { ResultWriter } from "./rows.ts";

/** Writes `{ units, results, failed }`. The count comes last, so that the reply can be streamed. */
export class JsonWriter implements ResultWriter {
  private readonly encoder = new TextEncoder();
  private results: RowResult[] = [];
  private separator = "";

  columns(): void {}

  row(result: RowResult): void {
    this.results.push(result);
  }

  flush(): Uint8Array {
    if (this.results.length === 0) return NO_BYTES;
    const text = this.separator + JSON.stringify(this.results).slice(1, -1);
    this.results = [];
    this.separator = ",";
    return this.encoder.encode(text);
  }

  opening(batch: Batch): Uint8Array {
    return this.encoder.encode(`{"units":"${batch.units}","results":[`);
  }

  closing(batch: Batch): Uint8Array {
    return this.encoder.encode(`],"failed":${batch.failed}}`);
  }
}

/** Writes a result to a line, and nothing around them. */
export class JsonLinesWriter implements ResultWriter {
  private readonly encoder = new TextEncoder();
  private text = "";

  columns(): void {}

  row(result: RowResult): void {
    this.text += `${JSON.stringify(result)}\n`;
  }

  flush(): Uint8Array {
    const bytes = this.encoder.encode(this.text);
    this.text = "";
    return bytes;
  }

  opening(): Uint8Array {
    return NO_BYTES;
  }

  closing(): Uint8Array {
    return NO_BYTES;
  }
}

const ARRAY_32 = 0xdd;

export class MessagePackWriter implements ResultWriter {
  private results: RowResult[] = [];

  columns(): void {}

  row(result: RowResult): void {
    this.results.push(result);
  }

  flush(): Uint8Array {
    const count = this.results.length;
    const packed = toMessagePack(this.results);
    this.results = [];
    // Without the array's own header: `opening` has one for all the rows.
    return packed.subarray(count < 0x10 ? 1 : count < 0x10000 ? 3 : 5);
  }

  opening({ units, failed, rows }: Batch): Uint8Array {
    const withoutEmptyArray = toMessagePack({ units, failed, results: [] }).subarray(0, -1);
    return joinBytes([withoutEmptyArray, Uint8Array.of(ARRAY_32, rows >>> 24, rows >>> 16, rows >>> 8, rows)]);
  }

  closing(): Uint8Array {
    return NO_BYTES;
  }
}
