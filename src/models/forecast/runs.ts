import { blendColumns, type DelayColumn } from "../../atmosphere/delay-column.ts";
import type { Located } from "../climate/weather.ts";
import type { ForecastAt, ForecastTile } from "./tiles.ts";

export interface Dated extends Located {
  readonly date: number;
}

/**
 * What `read` gives at a date. Between two runs, each is read at its own end of the gap and `blend` goes linearly from
 * one to the other, so that nothing jumps where the run changes.
 */
export function acrossRuns<Value>(
  { tile, next, from }: ForecastAt,
  date: number,
  read: (tile: ForecastTile, date: number) => Value,
  blend: (earlier: Value, later: Value, share: number) => Value,
): Value {
  if (next === undefined || from === undefined) return read(tile, date);
  const [to] = next.times;
  return blend(read(tile, from), read(next, to), (date - from) / (to - from));
}

/** Each member, `share` of the way from one object's to the other's. */
export function blendNumbers<Value extends Record<keyof Value, number>>(from: Value, to: Value, share: number): Value {
  const names = Object.keys(from) as (keyof Value)[];
  return Object.fromEntries(names.map((name) => [name, from[name] + share * (to[name] - from[name])])) as Value;
}

/** The delays at every height above a place. */
export function columnOf(
  { latitude, longitude, date }: Pick<Dated, "latitude" | "longitude" | "date">,
  data: ForecastAt,
): DelayColumn {
  return acrossRuns(data, date, (tile, at) => tile.columnAt(latitude, longitude, at), blendColumns);
}
