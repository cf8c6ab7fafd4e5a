export const MAX_WIDTH = 32;
/** The widest number that lies within four bytes wherever it starts. */
const MAX_NARROW_WIDTH = 25;

/** The unsigned number of `width` bits at bit `at`. The view must go on for four bytes after that number. */
export function bitsAt(view: DataView, at: number, width: number): number {
  if (width === 0) return 0;
  if (width <= MAX_NARROW_WIDTH) return (view.getInt32(at >>> 3) << (at & 7)) >>> (32 - width);
  return bitsAt(view, at, width - 16) * 65_536 + bitsAt(view, at + width - 16, 16);
}

/** Fills `values` from `start` up to `end` with `base` plus each of the numbers that follow bit `at`. */
export function unpackRun(
  view: DataView,
  at: number,
  width: number,
  base: number,
  values: Float64Array,
  start: number,
  end: number,
): void {
  if (width === 0 || width > MAX_NARROW_WIDTH) {
    for (let i = start; i < end; i++, at += width) values[i] = base + bitsAt(view, at, width);
    return;
  }
  // Nearly every value passes through this loop, so it repeats the narrow case of `bitsAt` without the tests.
  const shift = 32 - width;
  for (let i = start; i < end; i++, at += width) values[i] = base + ((view.getInt32(at >>> 3) << (at & 7)) >>> shift);
}
