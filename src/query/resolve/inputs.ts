import type { InputName, Place, WeatherPart } from "../../models/inputs.ts";
import type { Model, SoundingModel, Warning } from "../../models/model.ts";
import { DEFAULT_MODEL, type ModelName, NAMED_MODELS, type NamedModel } from "../../models/registry.ts";
import { listed } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import {
  BASE,
  ECEF,
  GROUND_HEIGHT,
  HUMIDITY,
  LATITUDE,
  LONGITUDE,
  type Mask,
  MODEL_INPUTS,
  MOISTURE,
  maskOf,
  namesIn,
  PRESSURE,
  REFRACTIVITY,
  TEMPERATURE,
  WEATHER,
  ZENITH_DELAY,
} from "../masks.ts";
import type { ParameterName } from "../query.ts";
import { within } from "../unit-hints.ts";

export const WEATHER_PARTS: Readonly<Record<WeatherPart, Mask>> = {
  pressure: PRESSURE,
  temperature: TEMPERATURE,
  moisture: MOISTURE,
  humidity: HUMIDITY,
};

export function maskOfWeather(parts: readonly WeatherPart[]): Mask {
  return parts.reduce((mask, part) => mask | WEATHER_PARTS[part], 0);
}

/** What a model declares about its inputs, ready to be checked against a query. */
export class ModelInputs {
  readonly model: NamedModel;
  /** The models that may answer, best first. Unless it is a choice, that is the model itself. */
  readonly candidates: readonly Model<ModelName>[];
  /** The one of them that has a grid. */
  readonly gridModel: ModelName | undefined;
  private readonly needed: Mask;
  private readonly used: Mask;
  private readonly skipped: Mask;
  /** Without one of these, nothing in a query goes unused. Weather may stand for the shortcut's input. */
  private readonly suspect: Mask;
  private readonly offGrid: Mask;
  private pressureAlone: ModelInputs | undefined = undefined;

  constructor(model: NamedModel) {
    this.model = model;
    this.candidates = "candidates" in model ? model.candidates : [model];
    this.gridModel = this.candidates.find(({ grid }) => grid)?.name;
    this.needed = maskOf(...model.needs);
    const weather = maskOfWeather(model.weather.flat());
    const base = model.optional.includes("baseDelay") ? BASE : 0;
    this.used = this.needed | maskOf(...model.optional) | base | weather;
    this.skipped = maskOf(...(model.shortcut?.skips ?? []));
    this.suspect = (MODEL_INPUTS & ~this.used) | (model.shortcut ? maskOf(model.shortcut.input) | WEATHER : 0);
    this.offGrid = this.used & ~maskOf(...(model.grid?.inputs ?? []));
  }

  uses(name: InputName): boolean {
    return (this.used & maskOf(name)) !== 0;
  }

  /** What it takes beside a zenith delay. Only a pressure helps to split that, and it helps every model. */
  get besideZenithDelay(): ModelInputs {
    this.pressureAlone ??= new ModelInputs({ ...this.model, weather: [["pressure"]] });
    return this.pressureAlone;
  }

  /** Those that it uses and does not need, weather last. */
  get optional(): ParameterName[] {
    return [...new Set([...this.model.optional, ...namesIn(this.used & BASE), ...namesIn(this.used & WEATHER)])];
  }

  /** Those that it uses and its grid does not. */
  get beyondGrid(): ParameterName[] {
    return namesIn(this.offGrid);
  }

  /** Whether the query has every input that the model needs. ECEF coordinates stand for latitude and longitude. */
  satisfiedBy(fields: Fields): boolean {
    return this.missing(fields) === 0;
  }

  private missing({ given }: Fields): Mask {
    return this.needed & ~given & ~(given & ECEF ? LATITUDE | LONGITUDE : 0);
  }

  checkNeeds(fields: Fields): void {
    // An ellipsoidal height asks for the position in its own words.
    const missing = this.missing(fields) & ~forGeoid(fields);
    if (missing === 0) return;
    for (const name of namesIn(missing)) fields.fault(name, `${name} is missing, and ${this.model.name} needs it.`);
  }

  takesWeather({ given }: Fields): boolean {
    return (given & this.used & WEATHER) !== 0 && !(given & REFRACTIVITY);
  }

  /** The most of the query's weather that makes one of the model's sets. */
  completeWeather({ given }: Fields): Mask {
    const complete = this.model.weather.filter((parts) => parts.every((part) => given & WEATHER_PARTS[part])).pop();
    return given & maskOfWeather(complete ?? []);
  }

  /** Whether the query's weather or refractivity is that of a ground below the observer. */
  airIsAtGround({ given }: Fields): boolean {
    return (given & this.used & GROUND_HEIGHT) !== 0;
  }

  /** What the query says of the air at the observer, which holds at that one height only. */
  airAtObserver(fields: Fields): "zenithDelay" | "weather" | "refractivity" | undefined {
    if (fields.given & this.used & ZENITH_DELAY) return "zenithDelay";
    const air = this.airIsAtGround(fields) ? 0 : fields.given & this.used;
    if (air & WEATHER) return "weather";
    return air & REFRACTIVITY ? "refractivity" : undefined;
  }

  unusedWarning(fields: Fields, place: Place): Warning | undefined {
    if (!(fields.given & this.suspect)) return undefined;
    const { name, shortcut } = this.model;
    const skips = shortcut !== undefined && place[shortcut.input] !== undefined;
    const unused = fields.given & MODEL_INPUTS & (~this.used | (skips ? this.skipped : 0)) & ~forGeoid(fields);
    if (unused === 0) return undefined;
    const when = skips ? ` when the ${shortcut.input} is known` : "";
    const names = namesIn(unused);
    return { code: "unused-input", detail: `${name} does not use ${listed(names, "or")}${when}.`, parameter: names[0] };
  }

  /** Whether the model's grid, if its axes reach that far, gives the model's answer to this query. */
  gridCovers(fields: Fields, { latitude }: Place): boolean {
    const { grid } = this.model;
    if (!grid || fields.given & this.offGrid) return false;
    return latitude !== undefined && within(latitude, grid.latitude);
  }
}

/** The inputs that turn an ellipsoidal height into one above sea level, whatever the model. */
function forGeoid(fields: Fields): Mask {
  return fields.heightReference === "ellipsoid" ? LATITUDE | LONGITUDE : 0;
}

const BY_NAME = new Map(NAMED_MODELS.map((model) => [model.name, new ModelInputs(model)]));

export function inputsOf(name: ModelName): ModelInputs {
  return BY_NAME.get(name) as ModelInputs;
}

const BY_SOUNDING = new WeakMap<SoundingModel, ModelInputs>();

export function soundingInputs(sounding: SoundingModel): ModelInputs {
  const inputs = BY_SOUNDING.get(sounding) ?? new ModelInputs(sounding);
  BY_SOUNDING.set(sounding, inputs);
  return inputs;
}

/** The inputs of the model that the query asks for or, where that is a choice, of the first that they would suit. */
export function likelyInputs(fields: Fields): ModelInputs {
  const named = inputsOf(fields.model ?? DEFAULT_MODEL.name);
  const standalone = named.candidates.filter(({ data }) => !data).map(({ name }) => inputsOf(name));
  return standalone.find((inputs) => inputs.satisfiedBy(fields)) ?? named;
}
