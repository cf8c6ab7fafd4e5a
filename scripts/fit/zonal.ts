/** Averages the climate round each parallel, and fits how far real air strays from that mean. */
import { type Air, airAt, type Column, wetShare } from "../../src/atmosphere/air-column.ts";
import type { Degrees, Metres } from "../../src/atmosphere/units.ts";
import { type Climatology, seasonalDay } from "../../src/models/climate/climatology.ts";
import { TERMS } from "../../src/models/climate/seasonal-fields.ts";
import type { Components } from "../../src/models/model.ts";
import { saastamoinen } from "../../src/models/published/saastamoinen.ts";
import {
  BAND,
  type ColumnNumber,
  PARALLELS,
  type ZonalColumns,
  type ZonalFields,
} from "../../src/models/zonal/columns.ts";
import { spreadAbout, spreadWithWeather, type ZonalSpread } from "../../src/models/zonal/spread.ts";
import type { AscentDelay, SplitDelay } from "../validate/measurements.ts";
import { DAYS, harmonicsOf } from "./fields.ts";
import { errorsOf, fitTables, isMoist, MOIST_LEVELS, surprise, table, unknownSpread } from "./likelihood.ts";
import { measureBarometer } from "./measured-errors.ts";
import { pack } from "./pack.ts";
import type { Weighted } from "./samples.ts";
import { mean } from "./statistics.ts";

const LONGITUDES: readonly Degrees[] = Array.from({ length: 72 }, (_, i) => 5 * i);
/** The mean column has the mean wet delay at sea level and here. */
const WET_MATCHED: Metres = 3000;

function meanColumn(columns: readonly Column[]): Record<ColumnNumber, number> {
  const of = (name: ColumnNumber): number => mean(columns, (column) => column[name]);
  const aloft = mean(columns, (column) => column.wet * wetShare(column.wetDecay, WET_MATCHED));
  return {
    pressure: of("pressure"),
    temperature: of("temperature"),
    lapse: of("lapse"),
    tropopause: of("tropopause"),
    stratosphere: of("stratosphere"),
    wet: of("wet"),
    wetDecay: Math.log((of("wet") * wetShare(0, WET_MATCHED)) / aloft) / WET_MATCHED,
  };
}

export function fitZonalColumns(climatology: Climatology): ZonalFields {
  const samples = Array.from({ length: PARALLELS }, (_, i) => BAND * i - 90).flatMap((latitude) =>
    DAYS.map((day) => meanColumn(LONGITUDES.map((longitude) => climatology.column(latitude, longitude, day)))),
  );
  const field = (name: ColumnNumber, step: number): ZonalFields[ColumnNumber] => {
    const harmonics = harmonicsOf(samples.map((sample) => sample[name]));
    return Array.from({ length: TERMS }, (_, term) => pack(harmonics.getColumn(term), step));
  };
  return {
    pressure: field("pressure", 0.2),
    temperature: field("temperature", 0.2),
    lapse: field("lapse", 2e-5),
    tropopause: field("tropopause", 50),
    stratosphere: field("stratosphere", 0.5),
    wet: field("wet", 0.001),
    wetDecay: field("wetDecay", 5e-6),
  };
}

export function fitZonalSpread(
  columns: ZonalColumns,
  samples: readonly Weighted<SplitDelay>[],
  ascents: readonly Weighted<AscentDelay>[],
): ZonalSpread {
  const dayOf = ({ position }: SplitDelay): number => seasonalDay(position, position.latitude) as number;
  const usualAt = (row: SplitDelay): Air => airAt(columns.at(row.position.latitude, dayOf(row)), row.position.height);
  const pressure = unknownSpread(0);
  const spread = {
    hydrostatic: pressure.spread,
    wet: table(MOIST_LEVELS, 0.1),
    correlation: table(MOIST_LEVELS, 0),
    barometer: measureBarometer(ascents),
    hygrometer: table(MOIST_LEVELS, 0.05),
  };

  const unaided = samples.map((row) => {
    const usual = usualAt(row);
    return { ...errorsOf(usual, row), weight: row.weight, usual, at: row.position, day: dayOf(row) };
  });
  fitTables(
    [...pressure.unknowns, { values: spread.wet, most: 0.5 }, { values: spread.correlation, least: -0.9, most: 0.9 }],
    () => surprise(unaided, ({ usual, at, day }) => spreadAbout(spread, usual, at.height, at.latitude, day)),
  );

  const aided = ascents.filter(isMoist).map((row) => {
    const zenith = saastamoinen.prepare({ ...row.position, ...row.weather }).details(90).zenith as Components;
    return { ...errorsOf(zenith, row), weight: row.weight, zenith, usual: usualAt(row), at: row.position };
  });
  fitTables([{ values: spread.hygrometer, most: 0.5 }], () =>
    surprise(aided, ({ zenith, usual, at }) => spreadWithWeather(spread, zenith, usual, at.height)),
  );
  return spread;
}
