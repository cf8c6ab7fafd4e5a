import { sinDegrees } from "../atmosphere/sine.ts";
import type { Metres } from "../atmosphere/units.ts";
import { climateAt } from "../models/climate/climate.ts";
import { Climatology } from "../models/climate/climatology.ts";
import { FIELDS } from "../models/climate/fields.generated.ts";
import type { Area } from "../models/forecast/area.ts";
import { ForecastError } from "../models/forecast/tiles.ts";
import { toMinute } from "../support/wording.ts";
import { type Nodes, placeOf } from "./nodes.ts";

// Each value of a run can be possible while the whole is not: in the wrong unit, say, or upside down. So an import
// judges a sample of each step as a whole. docs/forecast-files.md gives the figures of real files beside the limits.

/** No real weather could be like this run. An import or a download with `force` takes it all the same. */
export class ImplausibleError extends ForecastError {}

/** How to make a forecast from a weather model's fields. */
export interface ImportOptions {
  /** Keeps only this, at the source's own spacing. */
  readonly area?: Area | undefined;
  /** Takes a run even if it is implausible. */
  readonly force?: boolean | undefined;
}

/** The zenith delays at the weather model's ground. */
export interface GroundDelays {
  readonly ground: Metres;
  readonly hydrostatic: Metres;
  readonly wet: Metres;
}

/** The limits for the whole globe. */
const MAX_GROUND_RMS: Metres = 600;
const MAX_WET_FACTOR = 1.25;
const MAX_SIGMAS = { hydrostatic: 2, wet: 1.55 };

/** Decoded on first use, so that importing this file costs nothing. */
let climatology: Climatology | undefined;

export function usualClimate(): Climatology {
  climatology ??= new Climatology(FIELDS);
  return climatology;
}

/** A sample of one step's grid, with the means over it by which the step is judged. */
export class Sample {
  readonly nodes: Nodes;
  /**
   * A factor on the limits, which is 1 for the globe. One storm can fill a region, but averages out over the globe, and
   * the spread of a mean grows as the square root of the area shrinks.
   */
  readonly leeway: number;
  private readonly time: number;
  private readonly weights: Float64Array;

  constructor(nodes: Nodes, { south, west, north, east }: Area, time: number) {
    this.nodes = nodes;
    this.time = time;
    this.leeway = Math.sqrt(720 / ((east - west) * (sinDegrees(north) - sinDegrees(south))));
    const areas = Float64Array.from(nodes.points, (_, node) =>
      sinDegrees(90 - Math.abs(placeOf(nodes, node).latitude)),
    );
    const total = areas.reduce((sum, area) => sum + area);
    this.weights = areas.map((area) => area / total);
  }

  /** Weighted by area. */
  mean(valueAt: (node: number) => number): number {
    return this.weights.reduce((sum, weight, node) => sum + weight * valueAt(node), 0);
  }

  rms(valueAt: (node: number) => number): number {
    return Math.sqrt(this.mean((node) => valueAt(node) ** 2));
  }

  refusal(why: string): ImplausibleError {
    return new ImplausibleError(`The weather of ${toMinute(this.time)} is not plausible: ${why}.`);
  }

  /** @throws ImplausibleError if the delays at the nodes, or their ground, are too far from `climate`'s. */
  checkAgainstClimate(found: readonly GroundDelays[]): void {
    const { nodes, leeway } = this;
    const usual = found.map(({ ground }, node) => {
      const { latitude, longitude } = placeOf(nodes, node);
      const site = climateAt({ latitude, longitude, height: ground, date: this.time });
      return { ...site.zenith, variance: site.zenithCovariance(), ground: usualClimate().ground(latitude, longitude) };
    });

    const ground = this.rms((node) => found[node].ground - usual[node].ground);
    const wetFactor = this.mean((node) => found[node].wet) / this.mean((node) => usual[node].wet);
    const [hydrostatic, wet] = (["hydrostatic", "wet"] as const).map((part) =>
      this.rms((node) => (found[node][part] - usual[node][part]) / Math.sqrt(usual[node].variance[part])),
    );
    if (ground > MAX_GROUND_RMS * leeway) {
      throw this.refusal(
        `its ground is ${Math.round(ground)} m RMS from the Earth's terrain, so it may be flipped, shifted or scaled`,
      );
    }
    if (hydrostatic > MAX_SIGMAS.hydrostatic * leeway) {
      throw this.refusal(
        `its hydrostatic delays are ${hydrostatic.toFixed(1)} sigma RMS from the climate's, where real weather's are about 1, so its pressures do not fit the heights of its ground`,
      );
    }
    if (Math.abs(Math.log(wetFactor)) > Math.log(MAX_WET_FACTOR) * leeway) {
      throw this.refusal(`its mean wet delay is ${wetFactor.toFixed(2)} times the climate's`);
    }
    if (wet > MAX_SIGMAS.wet * leeway) {
      throw this.refusal(
        `its wet delays are ${wet.toFixed(1)} sigma RMS from the climate's, where real weather's are about 1, so they may be flipped, shifted or of another season`,
      );
    }
  }
}
