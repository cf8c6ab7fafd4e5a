/** GPS time began level with UTC, on 6 January 1980. */
export const GPS_EPOCH = Date.UTC(1980, 0, 6);

/** The year and month that each leap second since then came before (IERS Bulletin C). Add any new one here. */
const LEAPS = [
  198107, 198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601,
  200901, 201207, 201507, 201701,
];

/** Takes what a GPS clock shows, counted as Unix milliseconds are. A leap second itself becomes the second after it. */
export function gpsToUtc(shown: number): number {
  let ahead = LEAPS.length;
  while (ahead > 0 && shown - 1000 * ahead < startOfMonth(LEAPS[ahead - 1])) ahead--;
  return shown - 1000 * ahead;
}

function startOfMonth(yyyymm: number): number {
  return Date.UTC(Math.floor(yyyymm / 100), (yyyymm % 100) - 1);
}
