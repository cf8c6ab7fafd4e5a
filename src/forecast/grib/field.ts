import type { Degrees } from "../../atmosphere/units.ts";

// Tables and templates are those of the WMO's Manual on Codes, FM 92 GRIB edition 2.

/** Evenly spaced parallels and meridians. Values run eastwards along each row, from the first latitude to the last. */
export interface GribGrid {
  readonly columns: number;
  readonly rows: number;
  readonly firstLatitude: Degrees;
  readonly lastLatitude: Degrees;
  readonly firstLongitude: Degrees;
  readonly lastLongitude: Degrees;
}

/** The run that a message belongs to. */
export interface GribOrigin {
  /** Common code table C-11; NCEP is 7. */
  readonly centre: number;
  /** The reference time, in Unix milliseconds. */
  readonly run: number;
}

/** What a field holds. Its level and step are undefined for a template that is not of a level, such as a radar's. */
export interface GribProduct {
  /** Code table 4.0; 0 is a forecast for one instant. */
  readonly productTemplate: number;
  /** The centre's own code for the model that made it. */
  readonly process: number | undefined;
  /** Code tables 4.1 and 4.2. */
  readonly category: number;
  readonly number: number;
  /** Code table 4.5; 100 is a pressure level. For a layer, its first surface. */
  readonly levelType: number | undefined;
  /** In SI units, such as pascals. */
  readonly levelValue: number | undefined;
  /** Whether it spans from that level to a second one. */
  readonly isLayer: boolean;
  /** Hours from the run to the field's instant, or to the start of its period. Undefined if counted in months or years. */
  readonly step: number | undefined;
}

/** One field of a message. It refers to the message's bytes, which must not change until it is decoded. */
export interface GribField extends GribOrigin, GribProduct {
  /** Code table 0.0; meteorology is 0. */
  readonly discipline: number;
  readonly grid: GribGrid;
  /**
   * A value for each point of the grid, and NaN where the message marks one as missing.
   * @param into Used for the result if it is long enough.
   * @throws ForecastError if the data is damaged, before anything is written.
   */
  decode(into?: Float64Array): Float64Array;
}
