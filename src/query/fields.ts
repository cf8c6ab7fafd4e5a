import type { Season } from "../atmosphere/calendar.ts";
import type { ElevationType } from "../atmosphere/units.ts";
import type { ModelName } from "../models/registry.ts";
import type { Fault } from "./errors.ts";
import { bitOf, GROUPS, type Mask, maskOf, SATELLITE } from "./masks.ts";
import { type Group, type Parameter, parameterNamed } from "./parameters.ts";
import type { HeightReference, Method, ParameterName, Units } from "./query.ts";

/** More than a query has parameters, so only a flood of unknown names is cut short. */
export const MAX_FAULTS = 32;
const EVERY_PARAMETER: Mask = -1;

export type Value = number | string | undefined;

/** A query's values, each checked on its own, and its faults so far. `text/` fills it, and `resolve/` reads it. */
export class Fields implements Record<ParameterName, Value> {
  elevation: number | undefined = undefined;
  azimuth: number | undefined = undefined;
  elevationType: ElevationType | undefined = undefined;
  height: number | undefined = undefined;
  heightReference: HeightReference | undefined = undefined;
  groundHeight: number | undefined = undefined;
  latitude: number | undefined = undefined;
  longitude: number | undefined = undefined;
  x: number | undefined = undefined;
  y: number | undefined = undefined;
  z: number | undefined = undefined;
  season: Season | undefined = undefined;
  month: number | undefined = undefined;
  /** Unix milliseconds. */
  date: number | undefined = undefined;
  refractivity: number | undefined = undefined;
  pressure: number | undefined = undefined;
  temperature: number | undefined = undefined;
  humidity: number | undefined = undefined;
  dewPoint: number | undefined = undefined;
  vapourPressure: number | undefined = undefined;
  zenithDelay: number | undefined = undefined;
  baseDelay: number | undefined = undefined;
  baseLatitude: number | undefined = undefined;
  baseLongitude: number | undefined = undefined;
  baseHeight: number | undefined = undefined;
  /** Unix milliseconds. */
  baseDate: number | undefined = undefined;
  model: ModelName | undefined = undefined;
  method: Method | undefined = undefined;
  units: Units | undefined = undefined;

  /** For `query/` alone: the parameters that were given, whether or not they could be read. */
  given: Mask = 0;
  /** For `query/` alone: the values that stated a unit. Such a length is in metres; any other is in `units`. */
  stated: Mask = 0;
  readonly faults: Fault[] = [];

  /** Whether it was given, even as something that could not be read. */
  has(name: ParameterName): boolean {
    return (this.given & bitOf(parameterNamed(name))) !== 0;
  }

  hasAny(group: Group): boolean {
    return (this.given & GROUPS[group]) !== 0;
  }

  statesUnit(name: ParameterName): boolean {
    return (this.stated & bitOf(parameterNamed(name))) !== 0;
  }

  get hasSatellite(): boolean {
    return (this.given & SATELLITE) !== 0;
  }

  get isEmpty(): boolean {
    return this.given === 0;
  }

  get(name: ParameterName): Value {
    return this[name];
  }

  /** For `query/` alone: stores a value that is already checked. It does not count it as given. */
  set(name: ParameterName, value: Value): void {
    (this as Record<ParameterName, Value>)[name] = value;
  }

  /** Gives a value that its reader has already checked. */
  give(parameter: Parameter, value: Value): void {
    this.set(parameter.name, value);
    this.given |= bitOf(parameter);
  }

  /** A copy with one more value given. The two share their list of faults. */
  with(name: ParameterName, value: Value): Fields {
    const copy: Fields = Object.assign(new Fields(), this);
    copy.give(parameterNamed(name), value);
    return copy;
  }

  /** Likewise, a copy in which these were never given. */
  without(names: readonly ParameterName[]): Fields {
    const copy: Fields = Object.assign(new Fields(), this);
    for (const name of names) copy.set(name, undefined);
    copy.given &= ~maskOf(...names);
    return copy;
  }

  fault(parameter: string, detail: string): undefined {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter, detail });
  }

  /** Faults a value that was given but cannot be read, so that it is not also reported missing or defaulted. */
  reject(name: ParameterName, detail: string): undefined {
    this.given |= bitOf(parameterNamed(name));
    this.fault(name, detail);
  }

  /** Gives up on the whole query. Every parameter then counts as given, so none is reported missing or takes a default. */
  abandon(parameter: string, detail: string): this {
    this.given = EVERY_PARAMETER;
    this.fault(parameter, detail);
    return this;
  }

  get abandoned(): boolean {
    return this.given === EVERY_PARAMETER;
  }
}
