import { Packr } from "msgpackr/pack";

let packr: Packr | undefined;

/** Plain maps only: msgpackr's records are an extension that other languages cannot read. */
export function toMessagePack(value: unknown): Uint8Array<ArrayBuffer> {
  packr ??= new Packr({ useRecords: false, variableMapSize: true });
  // A copy, because msgpackr hands out views of a buffer that it goes on writing to.
  return new Uint8Array(packr.pack(value));
}
