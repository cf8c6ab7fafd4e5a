import type { Column } from "../../atmosphere/air-column.ts";
import { dayOfYear, type TimeOfYear } from "../../atmosphere/calendar.ts";
import { RADIANS_PER_DAY } from "../../atmosphere/latitude-table.ts";
import { type Packed, unpack } from "../../atmosphere/packing.ts";
import { SphereMesh } from "../../atmosphere/sphere-mesh.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { type Seasonal, SeasonalFields, TERMS } from "./seasonal-fields.ts";

/** Nodes 6° apart, for what changes at coasts and mountains; 12° apart, for the upper air. */
export const FINE_RINGS = 30;
export const COARSE_RINGS = 15;

/** The names are those of `Column`, but for the last three. */
export interface Fields {
  /** On the fine mesh. */
  readonly pressure: Seasonal;
  readonly temperature: Seasonal;
  readonly wetDecay: Seasonal;
  /** On the coarse mesh. */
  readonly lapse: Seasonal;
  readonly tropopause: Seasonal;
  readonly stratosphere: Seasonal;
  /** Fine. The square root of the wet delay, which therefore cannot go below zero. */
  readonly wetRoot: Seasonal;
  /** Fine. The logarithm of the wet delay per unit of vapour pressure at the ground, over that in free air. */
  readonly boundaryLayer: Seasonal;
  /** Fine. The terrain, smoothed. */
  readonly ground: Packed;
}

/** 09:00 UTC on 1 January 2000 is day 1, which centres the count on the four years of the leap cycle. */
const EPOCH = 946_717_200_000;
const MS_PER_YEAR = 365.2425 * 86_400_000;

/** A quarter of a year apart, from midwinter. */
export const SEASON_DAYS: readonly number[] = [28, 119, 211, 302];

/** The day of the year; for a date, counted evenly through the years, so that New Year makes no step. */
export function seasonalDay(time: TimeOfYear, latitude: Degrees): number | undefined {
  if (time.date === undefined) return dayOfYear(time, latitude);
  const years = (time.date - EPOCH) / MS_PER_YEAR;
  return 1 + 365.25 * (years - Math.floor(years));
}

/** Fills `terms`; with no day, they select the mean. */
export function seasonalTerms(day: number | undefined, terms: Float64Array): Float64Array {
  const cos = day === undefined ? 0 : Math.cos(day * RADIANS_PER_DAY);
  const sin = day === undefined ? 0 : Math.sin(day * RADIANS_PER_DAY);
  terms[0] = 1;
  terms[1] = cos;
  terms[2] = sin;
  terms[3] = cos * cos - sin * sin;
  terms[4] = 2 * sin * cos;
  return terms;
}

/** The fitted fields, decoded: the mean atmosphere of any place and day. */
export class Climatology {
  private readonly fine = new SphereMesh(FINE_RINGS);
  private readonly coarse = new SphereMesh(COARSE_RINGS);
  private readonly terms = new Float64Array(TERMS);
  private readonly lowerAir: SeasonalFields;
  private readonly upperAir: SeasonalFields;
  private readonly groundAir: SeasonalFields;
  private readonly terrain: Float64Array;

  constructor(packed: Fields) {
    const { wetRoot, wetDecay, pressure, temperature, lapse, tropopause, stratosphere } = packed;
    this.lowerAir = new SeasonalFields(this.fine, [wetRoot, wetDecay, pressure, temperature]);
    this.upperAir = new SeasonalFields(this.coarse, [lapse, tropopause, stratosphere]);
    this.groundAir = new SeasonalFields(this.fine, [packed.boundaryLayer]);
    this.terrain = unpack(packed.ground);
  }

  column(latitude: Degrees, longitude: Degrees, day: number | undefined): Column {
    const terms = seasonalTerms(day, this.terms);
    this.fine.locate(latitude, longitude);
    this.coarse.locate(latitude, longitude);
    // In the constructor's order. Destructuring an array is slow on Node 20.
    const lower = this.lowerAir.on(terms);
    const upper = this.upperAir.on(terms);
    return {
      latitude,
      pressure: lower[2],
      temperature: lower[3],
      lapse: upper[0],
      tropopause: upper[1],
      stratosphere: upper[2],
      // The mean of a square is the square of the mean, and the variance.
      wet: lower[0] * lower[0] + (day === undefined ? this.lowerAir.variance(0) : 0),
      wetDecay: lower[1],
    };
  }

  boundaryLayer(latitude: Degrees, longitude: Degrees, day: number | undefined): number {
    this.fine.locate(latitude, longitude);
    return this.groundAir.on(seasonalTerms(day, this.terms))[0];
  }

  /** The terrain, smoothed over several hundred kilometres. */
  ground(latitude: Degrees, longitude: Degrees): Metres {
    this.fine.locate(latitude, longitude);
    return this.fine.value(this.terrain);
  }

  /** Zero at and below the smoothed terrain. */
  aboveGround(latitude: Degrees, longitude: Degrees, height: Metres): Metres {
    return Math.max(height - this.ground(latitude, longitude), 0);
  }
}
