// An atmosphere given by formulas, in hydrostatic balance, whose delays are known. It shares no code with src, and
// integrates refractivity over true height where the importer sums over pressure, so that each checks the other.

const G0 = 9.80665;
const DRY_GAS = 287.054;
const EPSILON = 0.62198;
const LAPSE = 0.0065;
/** K/m above the tropopause. */
const WARMING = 0.001;
/** This keeps all the air of `inventedColumn` short of saturation. */
const DRYING = 4.5;
const RADIANS = Math.PI / 180;

/** The air over a place. Heights are geopotential metres, pressures hectopascals, and temperatures virtual. */
export interface InventedColumn {
  readonly ground: number;
  readonly tropopause: number;
  /** At sea level. */
  readonly pressure: number;
  readonly temperature: number;
  readonly humidity: number;
  /** Specific humidity falls as this power of the pressure. */
  readonly drying?: number;
}

export interface InventedAir {
  readonly height: number;
  readonly pressure: number;
  /** Kelvin. */
  readonly temperature: number;
  /** Specific, in kg/kg. */
  readonly humidity: number;
  readonly vapourPressure: number;
}

/** Magnus's form (WMO-No. 8). GFS v16 blends from ice at −20 °C to water at 0 °C, and v17 takes water throughout. */
export function inventedSaturation(kelvin: number, version: 16 | 17 = 16): number {
  const t = kelvin - 273.15;
  const water = version === 17 ? 1 : Math.min(1, Math.max(0, 1 + t / 20));
  return 6.112 * (water * Math.exp((17.62 * t) / (243.12 + t)) + (1 - water) * Math.exp((22.46 * t) / (272.62 + t)));
}

/** Waves that circle the globe in four days, a 5 km plateau at 30° N 90° E, and a 3 km ice cap at the south pole. */
export function inventedColumn(latitude: number, longitude: number, time: number): InventedColumn {
  const cos = Math.cos(latitude * RADIANS);
  const phase = longitude * RADIANS - (2 * Math.PI * time) / (4 * 86_400_000);
  const east = ((((longitude - 90) % 360) + 540) % 360) - 180;
  const plateau = 5000 * Math.exp(-(((latitude - 30) / 12) ** 2) - (east / 25) ** 2);
  const temperature = 258 + 44 * cos * cos + 4 * cos * Math.sin(2 * phase);
  const pressure = 1008 + 4 * Math.sin(latitude * RADIANS) + 18 * cos * Math.cos(3 * phase);
  const vapour = (0.55 + 0.2 * cos * Math.sin(phase + 1)) * inventedSaturation(temperature - 3);
  return {
    ground: plateau + 3000 * Math.exp(-(((latitude + 90) / 18) ** 2)),
    tropopause: 8500 + 6500 * cos * cos,
    pressure,
    temperature,
    humidity: (EPSILON * vapour) / pressure,
  };
}

function airOf(column: InventedColumn, height: number, pressure: number): InventedAir {
  const { tropopause, drying = DRYING } = column;
  const virtual =
    column.temperature - LAPSE * Math.min(height, tropopause) + WARMING * Math.max(0, height - tropopause);
  const humidity = column.humidity * (pressure / column.pressure) ** drying;
  const vapourPressure = (humidity * pressure) / (EPSILON + (1 - EPSILON) * humidity);
  return { height, pressure, temperature: virtual / (1 + (1 / EPSILON - 1) * humidity), humidity, vapourPressure };
}

export function airAtHeight(column: InventedColumn, height: number): InventedAir {
  const coldest = column.temperature - LAPSE * Math.min(height, column.tropopause);
  const lower = (coldest / column.temperature) ** (G0 / (DRY_GAS * LAPSE));
  const upper = (1 + (WARMING * Math.max(0, height - column.tropopause)) / coldest) ** (-G0 / (DRY_GAS * WARMING));
  return airOf(column, height, column.pressure * lower * upper);
}

export function airAtPressure(column: InventedColumn, pressure: number): InventedAir {
  const height = (column.temperature / LAPSE) * (1 - (pressure / column.pressure) ** ((DRY_GAS * LAPSE) / G0));
  if (height <= column.tropopause) return airOf(column, height, pressure);
  const coldest = column.temperature - LAPSE * column.tropopause;
  const base = column.pressure * (coldest / column.temperature) ** (G0 / (DRY_GAS * LAPSE));
  const rise = (coldest / WARMING) * ((pressure / base) ** ((-DRY_GAS * WARMING) / G0) - 1);
  return airOf(column, column.tropopause + rise, pressure);
}

/** In kg/m², over the air given. */
export function precipitableWater({ humidity, pressure }: InventedAir, drying = DRYING): number {
  return (100 * humidity * pressure) / (G0 * (drying + 1));
}

export interface InventedDelays {
  readonly hydrostatic: number;
  readonly wet: number;
  readonly ground: number;
}

/** The delays of `inventedColumn`, at a time in Unix milliseconds. */
export function inventedDelays(latitude: number, longitude: number, height: number, time: number): InventedDelays {
  return columnDelays(inventedColumn(latitude, longitude, time), latitude, height);
}

/**
 * The zenith delays in metres at a height above sea level, with Rüeger's (2002) refractivity. Under the ground the
 * formulas simply go on, which an importer cannot know.
 */
export function columnDelays(column: InventedColumn, latitude: number, height: number): InventedDelays {
  // Somigliana's normal gravity on WGS 84, and the radius that gives its fall with height.
  const sin2 = Math.sin(latitude * RADIANS) ** 2;
  const gravity = (9.7803253359 * (1 + 0.00193185265 * sin2)) / Math.sqrt(1 - 0.00669438 * sin2) / G0;
  const radius = 6_378_137 / (1.006803 - 0.006706 * sin2);
  const slice = 50;
  let [hydrostatic, wet] = [0, 0];
  for (let z = height + slice / 2; z < 120_000; z += slice) {
    const { pressure, temperature, vapourPressure } = airAtHeight(column, (gravity * radius * z) / (radius + z));
    hydrostatic += (77.689 * (pressure - (1 - EPSILON) * vapourPressure)) / temperature;
    wet += ((71.2952 - 77.689 * EPSILON + 375_463 / temperature) * vapourPressure) / temperature;
  }
  const ground = (radius * column.ground) / (gravity * radius - column.ground);
  return { hydrostatic: 1e-6 * slice * hydrostatic, wet: 1e-6 * slice * wet, ground };
}
