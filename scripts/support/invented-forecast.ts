import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../../src/atmosphere/units.ts";
import type { DelayLevels, Delays } from "../../src/forecast/delays.ts";
import { positionIn } from "../../src/forecast/file/encode.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import type { Area } from "../../src/models/forecast/area.ts";
import type { ForecastSource } from "../../src/models/forecast/tiles.ts";
import type { ZenithDelays } from "../../src/models/forecast/weather-field.ts";
import { joinBytes } from "../../src/support/bytes.ts";

// An invented atmosphere with a closed form, for tests, fuzzing and benchmarks. It uses nothing of Node's.

export const HOUR = 3_600_000;
export const INVENTED_RUN = Date.UTC(2026, 11, 20);
const HYDROSTATIC_SCALE_HEIGHT: Metres = 7600;
const WET_SCALE_HEIGHT: Metres = 2200;

/** As many heights as a real run has, so that files are of a real size. */
const HYDROSTATIC: DelayLevels = {
  heights: [-500, 0, 1000, 2000, 3000, 4500, 6000, 8000, 10_000, 12_000, 14_000, 16_000, 19_000, 24_000, 30_000],
  scale: 5e-5,
};
const WET: DelayLevels = {
  heights: [-500, 0, 250, 500, 1000, 1500, 2000, 2500, 3000, 4000, 5000, 6500, 9000, 16_000, 30_000],
  scale: 2e-5,
};

/** The truth. It is smooth, has one value at each pole, and its weather goes once around the globe in five days. */
export function inventedZenith(latitude: Degrees, longitude: Degrees, height: Metres, date: number): ZenithDelays {
  const sin = Math.sin(latitude * RADIANS_PER_DEGREE);
  const cos = Math.abs(latitude) === 90 ? 0 : Math.cos(latitude * RADIANS_PER_DEGREE);
  const east = longitude * RADIANS_PER_DEGREE;
  const phase = (2 * Math.PI * (date - INVENTED_RUN)) / (120 * HOUR);
  const hydrostatic = 2.3 + 0.01 * sin * Math.cos(phase) + 0.03 * cos * Math.sin(east - phase);
  const wet = 0.04 + 0.01 * sin + cos * cos * (0.2 + 0.08 * Math.cos(east - phase));
  return {
    hydrostatic: hydrostatic * Math.exp(-height / HYDROSTATIC_SCALE_HEIGHT),
    wet: wet * Math.exp(-height / WET_SCALE_HEIGHT),
    ground: 300 + 100 * sin + 200 * cos * Math.sin(east),
  };
}

export interface InventedOptions {
  readonly source?: ForecastSource;
  /** Unix milliseconds. */
  readonly run?: number;
  /** The steps, in hours from the run. */
  readonly hours?: readonly number[];
  readonly spacing?: Degrees;
  /** Of the first node from 0° and from the south pole: half the spacing gives cell centres, as in VMF3. */
  readonly offset?: Degrees;
  /** Its nodes then start at the south-western corner. */
  readonly area?: Area;
  /** Times the true wet delay, so that runs can be told apart. */
  readonly wetFactor?: number;
}

function axis(from: number, before: number, spacing: number): number[] {
  return Array.from({ length: Math.ceil((before - from) / spacing) }, (_, i) => from + i * spacing);
}

/** By default GFS at 5°, with steps at 0, 3 and 6 hours: a file of 3 MB, within about 1 mm of the truth. */
export function inventedDelays(options: InventedOptions = {}): Delays {
  const { source = "gfs", run = INVENTED_RUN, hours = [0, 3, 6], spacing = 5, offset = 0 } = options;
  const { area, wetFactor = 1 } = options;
  const latitudes = area
    ? [...axis(area.south, area.north, spacing), area.north]
    : [-90, ...axis(-90 + (offset || spacing), 90, spacing), 90];
  const longitudes = area ? [...axis(area.west, area.east, spacing), area.east] : axis(offset, 360, spacing);
  const atSeaLevel = (date: number) =>
    latitudes.flatMap((latitude) => longitudes.map((longitude) => inventedZenith(latitude, longitude, 0, date)));
  const steps = hours.map((hour) => {
    const time = run + hour * HOUR;
    const nodes = atSeaLevel(time);
    const field = (part: "hydrostatic" | "wet", { heights, scale }: DelayLevels, scaleHeight: Metres) => {
      const factors = heights.map(
        (height) => ((part === "wet" ? wetFactor : 1) * Math.exp(-height / scaleHeight)) / scale,
      );
      const values = new Uint16Array(nodes.length * heights.length);
      let at = 0;
      for (const node of nodes) for (const factor of factors) values[at++] = Math.round(node[part] * factor);
      return values;
    };
    const hydrostatic = field("hydrostatic", HYDROSTATIC, HYDROSTATIC_SCALE_HEIGHT);
    return { time, hydrostatic, wet: field("wet", WET, WET_SCALE_HEIGHT) };
  });
  const ground = Int16Array.from(atSeaLevel(run), (node) => Math.round(node.ground));
  return {
    source,
    run,
    ...(area && { area }),
    latitudes,
    longitudes,
    ground,
    hydrostatic: HYDROSTATIC,
    wet: WET,
    steps,
  };
}

/** A whole forecast file, of one run or several. */
export function forecastBytes(delays: Delays | readonly Delays[] = inventedDelays()): Uint8Array<ArrayBuffer> {
  const runs = [delays].flat();
  return joinBytes(runs.flatMap((run, i) => [...encodeForecast(run, positionIn(i, i + 1 < runs.length)).parts]));
}
