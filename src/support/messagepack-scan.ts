/** The value goes on past the end of the bytes. */
export const INCOMPLETE = -1;
/** The value nests too deeply, or uses an extension type other than the timestamp. */
export const UNSUPPORTED = -2;

export const MAX_DEPTH = 16;
const TIMESTAMP = 0xff;

// From the MessagePack specification, for the type bytes 0xc0 to 0xdf: the size of the length field, and
// the size of what follows it whatever the length (a number's bytes, or an extension's type and fixed data).
const LENGTH_BYTES = [0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 2, 4, 2, 4];
const FIXED_BYTES = [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17, 0, 0, 0, 0, 0, 0, 0];

/**
 * Finds where the MessagePack value at `start` ends, without building it. A decoder allocates what a length
 * field claims and recurses as deep as the data asks, so nothing reaches one before it has passed here.
 */
export function scanValue(bytes: Uint8Array, start: number): number {
  const outer: number[] = [];
  let left = 1;
  let at = start;
  while (true) {
    while (left === 0) {
      if (outer.length === 0) return at <= bytes.length ? at : INCOMPLETE;
      left = outer.pop() as number;
    }
    if (at >= bytes.length) return INCOMPLETE;
    const type = bytes[at++];
    left--;
    let children = 0;
    if (type < 0x80 || type >= 0xe0) continue;
    if (type < 0xa0) children = (type & 0x0f) * (type < 0x90 ? 2 : 1);
    else if (type < 0xc0) at += type & 0x1f;
    else if (type === 0xc1) return UNSUPPORTED;
    else {
      const end = at + LENGTH_BYTES[type - 0xc0];
      const extension = (type >= 0xc7 && type <= 0xc9) || (type >= 0xd4 && type <= 0xd8);
      if (end + (extension ? 1 : 0) > bytes.length) return INCOMPLETE;
      let length = 0;
      while (at < end) length = length * 256 + bytes[at++];
      if (extension && bytes[at] !== TIMESTAMP) return UNSUPPORTED;
      if (type >= 0xdc) children = length * (type >= 0xde ? 2 : 1);
      else at += length + FIXED_BYTES[type - 0xc0];
    }
    if (children > 0) {
      if (outer.push(left) > MAX_DEPTH) return UNSUPPORTED;
      left = children;
    }
  }
}
