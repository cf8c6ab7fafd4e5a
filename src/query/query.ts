import type { Season } from "../atmosphere/calendar.ts";
import type { ElevationType } from "../atmosphere/units.ts";
import type { Measurements } from "../models/inputs.ts";
import type { ModelName } from "../models/registry.ts";

export type Units = "m" | "ft";
export type Method = "grid" | "exact";
export type HeightReference = "msl" | "ellipsoid";

/** Where and when the observer is, and how to answer: a query without its satellite. */
export interface SiteQuery extends Measurements {
  /** Default `altshuler`. Ask for `auto` to get the best that your inputs allow. */
  model?: ModelName | undefined;
  /** Default: the model's own. Receivers compute `geometric`. */
  elevationType?: ElevationType | undefined;
  /** In `units`. Default 0. */
  height?: number | undefined;
  /** Default `msl`. `ellipsoid` needs latitude and longitude. */
  heightReference?: HeightReference | undefined;
  /** The ground below an aircraft, above sea level, in `units`. */
  groundHeight?: number | undefined;
  /** Degrees, north positive. */
  latitude?: number | undefined;
  /** Degrees, east positive, −360 to 360. */
  longitude?: number | undefined;
  /** WGS 84 ECEF metres, in place of latitude, longitude and height. */
  x?: number | undefined;
  y?: number | undefined;
  z?: number | undefined;
  /** The local season. Give one of `season`, `month` and `date`. */
  season?: Season | "autumn" | undefined;
  /** 1 to 12. */
  month?: number | undefined;
  /** A `Date`, ISO 8601 text, or Unix seconds or milliseconds. */
  date?: Date | string | number | undefined;
  /** A total zenith delay measured at a station nearby, in `units`. It needs the station's place. */
  baseDelay?: number | undefined;
  baseLatitude?: number | undefined;
  baseLongitude?: number | undefined;
  /** In `units`, above what `heightReference` says. */
  baseHeight?: number | undefined;
  /** When `baseDelay` was measured. Default: `date`. */
  baseDate?: Date | string | number | undefined;
  /** Default: `grid` where one is loaded and covers the query, else `exact`. */
  method?: Method | undefined;
  /** Of heights going in and lengths coming out. Default `m`. */
  units?: Units | undefined;
}

export interface Query extends SiteQuery {
  /** The satellite's angle above the horizon, in degrees. */
  elevation: number;
  /** Degrees from north through east, −360 to 360. Without it, the answer is the mean over all directions. */
  azimuth?: number | undefined;
}

/** A query for every pair of a height and an elevation. An axis is a list, or `"start:stop:step"`. */
export interface TableQuery extends SiteQuery, Pick<Query, "azimuth"> {
  elevations?: readonly number[] | string | undefined;
  heights?: readonly number[] | string | undefined;
}

export type ParameterName = keyof Query;
