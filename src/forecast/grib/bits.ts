export const MAX_WIDTH = 32;
/** The widest number that lies within four bytes wherever it starts. */
const MAX_NARROW_WIDTH = 25;

function narrowBitsAt(view: DataView, at: number, width: number): number {
  return (view.getInt32(at >>> 3) << (at & 7)) >>> (32 - width);
}

/** The unsigned number of `width` bits at bit `at`. The view must go on for four bytes after that number. */
export function bitsAt(view: DataView, at: number, width: number): number {
  if (width === 0) return 0;
  if (width <= MAX_NARROW_WIDTH) return narrowBitsAt(view, at, width);
  return narrowBitsAt(view, at, width - 16) * 65_536 + narrowBitsAt(view, at + width - 16, 16);
}
