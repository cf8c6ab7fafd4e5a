import { damaged } from "./faults.ts";

/** A section of a message. Octets are counted from 1, as in the WMO's templates. */
export class Section {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  unsigned(octet: number, size = 1): number {
    if (octet - 1 + size > this.bytes.length) throw damaged(`section ${this.bytes[4]} is too short`);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + this.bytes[octet - 1 + i];
    return value;
  }

  /** GRIB stores a sign bit and a magnitude, not two's complement. */
  signed(octet: number, size = 1): number {
    const value = this.unsigned(octet, size);
    const sign = 2 ** (8 * size - 1);
    return value < sign ? value : sign - value;
  }

  /** All ones stand for a missing number. */
  isMissing(octet: number, size = 1): boolean {
    return this.unsigned(octet, size) === 256 ** size - 1;
  }

  float(octet: number): number {
    const view = new DataView(new ArrayBuffer(4));
    view.setUint32(0, this.unsigned(octet, 4));
    return view.getFloat32(0);
  }
}
