export const MAX_WIDTH = 32;
/** The widest number that lies within four bytes wherever it starts. */
export const MAX_NARROW_WIDTH = 25;

export function narrowBitsAt(view: DataView, at: number, width: number): number {
  // In two shifts, since one by 32 would shift by nothing where the width is 0.
  return ((view.getInt32(at >> 3) << (at & 7)) >>> 1) >> (31 - width);
}

/** The unsigned number of `width` bits at bit `at`. The view must go on for four bytes after that number. */
export function bitsAt(view: DataView, at: number, width: number): number {
  if (width <= MAX_NARROW_WIDTH) return narrowBitsAt(view, at, width);
  return narrowBitsAt(view, at, width - 16) * 65_536 + narrowBitsAt(view, at + width - 16, 16);
}
