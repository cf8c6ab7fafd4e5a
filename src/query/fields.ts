import type { Season } from "../atmosphere/calendar.ts";
import type { ElevationType } from "../atmosphere/units.ts";
import type { ModelName } from "../models/registry.ts";
import type { Fault } from "./errors.ts";
import { bitOf, GROUPS, type Mask, maskOf, SATELLITE } from "./masks.ts";
import { type Group, PARAMETERS, type Parameter, parameterNamed } from "./parameters.ts";
import type { HeightReference, Method, ParameterName, Units } from "./query.ts";

/** More than a query has parameters, so only a flood of unknown names is cut short. */
export const MAX_FAULTS = 32;
const EVERY_PARAMETER: Mask = -1;

export type Value = number | string | undefined;

const NO_VALUES: readonly Value[] = PARAMETERS.map(() => undefined);

/** A query's values, each checked on its own, and its faults so far. `text/` fills it, and `resolve/` reads it. */
export class Fields implements Record<ParameterName, Value> {
  declare elevation: number | undefined;
  declare azimuth: number | undefined;
  declare elevationType: ElevationType | undefined;
  declare height: number | undefined;
  declare heightReference: HeightReference | undefined;
  declare groundHeight: number | undefined;
  declare latitude: number | undefined;
  declare longitude: number | undefined;
  declare x: number | undefined;
  declare y: number | undefined;
  declare z: number | undefined;
  declare season: Season | undefined;
  declare month: number | undefined;
  /** Unix milliseconds. */
  declare date: number | undefined;
  declare refractivity: number | undefined;
  declare pressure: number | undefined;
  declare temperature: number | undefined;
  declare humidity: number | undefined;
  declare dewPoint: number | undefined;
  declare vapourPressure: number | undefined;
  declare zenithDelay: number | undefined;
  declare baseDelay: number | undefined;
  declare baseLatitude: number | undefined;
  declare baseLongitude: number | undefined;
  declare baseHeight: number | undefined;
  /** Unix milliseconds. */
  declare baseDate: number | undefined;
  declare model: ModelName | undefined;
  declare method: Method | undefined;
  declare units: Units | undefined;

  /**
   * For `query/` alone: the values, by `Parameter.index`. The properties above read and write this array. Code that
   * walks over parameters uses it directly, because access by a varying name would add a seventh to a batch's time.
   */
  values: Value[] = NO_VALUES.slice();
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

  /** Gives a value that its reader has already checked. */
  give(parameter: Parameter, value: Value): void {
    this.values[parameter.index] = value;
    this.given |= bitOf(parameter);
  }

  /** A copy with one more value given. The two share their list of faults. */
  with(name: ParameterName, value: Value): Fields {
    const copy = this.copy();
    copy.give(parameterNamed(name), value);
    return copy;
  }

  /** Likewise, a copy in which these were never given. */
  without(names: readonly ParameterName[]): Fields {
    const copy = this.copy();
    for (const name of names) copy[name] = undefined;
    copy.given &= ~maskOf(...names);
    return copy;
  }

  private copy(): Fields {
    return Object.assign(new Fields(), this, { values: this.values.slice() });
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

for (const { name, index } of PARAMETERS) {
  Object.defineProperty(Fields.prototype, name, {
    get(this: Fields): Value {
      return this.values[index];
    },
    set(this: Fields, value: Value): void {
      this.values[index] = value;
    },
  });
}
