import type { Series, SeriesEpoch } from "../service/series/types.ts";
import { csvLine, type Encoded, encodeAs } from "./encode.ts";
import type { Format } from "./format.ts";
import { roundSigma } from "./wire.ts";

/** The CSV's header. Readers in firmware compare it letter by letter, so it can never change. */
export const SERIES_COLUMNS = [
  "date",
  "model",
  "hydrostatic",
  "wet",
  "sigma",
  "ah",
  "bh",
  "ch",
  "aw",
  "bw",
  "cw",
  "north",
  "east",
  "hydrostaticScale",
  "wetScale",
] as const satisfies readonly (keyof SeriesEpoch)[];

/** Adding 0 turns −0 into 0. */
function toPlaces(value: number, places: number): number {
  return Number(value.toFixed(places)) + 0;
}

/** No rounding moves a delay at 5° by more than about 0.05 mm. */
function roundEpoch(epoch: SeriesEpoch): SeriesEpoch {
  return {
    ...epoch,
    hydrostatic: toPlaces(epoch.hydrostatic, 5),
    wet: toPlaces(epoch.wet, 5),
    sigma: roundSigma(epoch.sigma),
    ah: toPlaces(epoch.ah, 8),
    bh: toPlaces(epoch.bh, 8),
    ch: toPlaces(epoch.ch, 6),
    aw: toPlaces(epoch.aw, 8),
    bw: toPlaces(epoch.bw, 8),
    cw: toPlaces(epoch.cw, 6),
    north: toPlaces(epoch.north, 6),
    east: toPlaces(epoch.east, 6),
    hydrostaticScale: toPlaces(epoch.hydrostaticScale, 0),
    wetScale: toPlaces(epoch.wetScale, 0),
  };
}

function seriesCsv({ epochs }: Series): string {
  return csvLine(SERIES_COLUMNS) + epochs.map((epoch) => csvLine(SERIES_COLUMNS.map((name) => epoch[name]))).join("");
}

export function encodeSeries(series: Series, format: Format): Encoded {
  return encodeAs({ ...series, epochs: series.epochs.map(roundEpoch) }, format, seriesCsv);
}
