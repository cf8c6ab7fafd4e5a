import type { SeriesEpoch } from "../../src/service/series/types.ts";

/** The formula as docs/series.md prints it. It shares no code with what makes a series. */
export function delayFrom(epoch: SeriesEpoch, elevation: number, azimuth?: number, climb = 0): number {
  const [e, bearing] = [elevation, azimuth ?? 0].map((angle) => (angle * Math.PI) / 180);
  const s = Math.sin(e);
  const m = (a: number, b: number, c: number): number => (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)));
  const gradient = azimuth === undefined ? 0 : epoch.north * Math.cos(bearing) + epoch.east * Math.sin(bearing);
  return (
    epoch.hydrostatic * Math.exp(-climb / epoch.hydrostaticScale) * m(epoch.ah, epoch.bh, epoch.ch) +
    epoch.wet * Math.exp(-climb / epoch.wetScale) * m(epoch.aw, epoch.bw, epoch.cw) +
    gradient / (s * Math.tan(e) + 0.0032)
  );
}
