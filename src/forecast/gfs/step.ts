import { geometricHeight, geopotentialHeight, relativeGravity } from "../../atmosphere/air-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import { cosTwiceLatitude } from "../../atmosphere/zenith.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { DelayLevels } from "../delays.ts";
import { describeNode, type Nodes } from "../nodes.ts";
import { Column } from "./column.ts";
import { SURFACE_FIELDS } from "./fields.ts";
import type { Saturation } from "./moisture.ts";
import { Profile, type StepFields, valuesOf } from "./profile.ts";
import { hydrostaticPerHectopascal, wetGravityRatio } from "./refractivity.ts";

// 32 heights in all, which sets the size of a file and the memory to build it. They are closest where a delay is
// large and bends most from an exponential: the hydrostatic one up to the tropopause, the wet one in the lowest 4 km.
export const HYDROSTATIC: DelayLevels = {
  heights: [-500, 0, 1000, 2000, 3000, 4500, 6000, 7500, 9000, 11_000, 13_000, 15_500, 18_500, 23_000, 30_000],
  scale: 1e-4,
};
export const WET: DelayLevels = {
  heights: [-500, 0, 400, 800, 1200, 1600, 2000, 2500, 3000, 3600, 4300, 5200, 6300, 7700, 10_000, 14_000, 30_000],
  scale: 1e-4,
};

/** The longest delays that air could give at −500 m, with room to spare. Both are within 16 bits at their scale. */
const MAX_HYDROSTATIC: Metres = 3.2;
const MAX_WET: Metres = 1.5;
/** Kelvin, as a layer's depth implies it. These are wide, since a thin layer on a mountain implies it poorly. */
const MIN_LAYER_TEMPERATURE = 100;
const MAX_LAYER_TEMPERATURE = 500;

export interface StepDelays {
  readonly hydrostatic: Uint16Array;
  readonly wet: Uint16Array;
  readonly ground: Int16Array;
}

/** The delays at every node, from the complete fields of the step at `hours`. */
export function stepDelays(fields: StepFields, saturation: Saturation, nodes: Nodes, hours: number): StepDelays {
  const hydrostatic = new Uint16Array(nodes.points.length * HYDROSTATIC.heights.length);
  const wet = new Uint16Array(nodes.points.length * WET.heights.length);
  const ground = new Int16Array(nodes.points.length);
  const water = valuesOf(fields, SURFACE_FIELDS.water);
  const profile = new Profile(fields, saturation);
  const column = new Column(profile);

  let node = 0;
  const impossible = (cause: string): ForecastError =>
    new ForecastError(
      `The fields of step ${hours} h are physically impossible at ${describeNode(nodes, node)}: ${cause}.`,
    );

  for (const latitude of nodes.latitudes) {
    const cos2Latitude = cosTwiceLatitude(latitude);
    const gravity = relativeGravity(cos2Latitude);
    const hydrostaticLevels = HYDROSTATIC.heights.map((height) => geopotentialHeight(height, gravity));
    const perHectopascal = HYDROSTATIC.heights.map((height) => hydrostaticPerHectopascal(cos2Latitude, height));
    const wetLevels = WET.heights.map((height) => geopotentialHeight(height, gravity));
    const wetFactors = WET.heights.map((height) => wetGravityRatio(cos2Latitude, height));

    for (const end = node + nodes.longitudes.length; node < end; node++) {
      profile.load(node);
      const layer = unbalancedLayer(profile);
      if (layer) throw impossible(layer);
      column.integrate(water[node]);
      ground[node] = Math.round(geometricHeight(profile.height[0], gravity));

      for (let i = 0; i < hydrostaticLevels.length; i++) {
        const delay = perHectopascal[i] * column.pressureAt(hydrostaticLevels[i]);
        if (!(delay > 0 && delay < MAX_HYDROSTATIC))
          throw impossible(`they give a hydrostatic delay of ${delay.toFixed(2)} m`);
        hydrostatic[node * hydrostaticLevels.length + i] = Math.round(delay / HYDROSTATIC.scale);
      }
      let below = MAX_WET;
      for (let i = 0; i < wetLevels.length; i++) {
        const delay = wetFactors[i] * column.wetAt(wetLevels[i]);
        if (!(delay >= 0 && delay < MAX_WET)) throw impossible(`they give a wet delay of ${delay.toFixed(2)} m`);
        // The gravity ratio takes the vapour to be a fixed way above each height, so through a layer with none it
        // would let the delay grow, by 0.03 % in a kilometre.
        below = Math.min(delay, below);
        wet[node * wetLevels.length + i] = Math.round(below / WET.scale);
      }
    }
  }
  for (const values of [hydrostatic, wet, ground]) levelPoles(values, nodes);
  return { hydrostatic, wet, ground };
}

/** Describes the first layer that is not of a depth that air could have, if there is one. */
function unbalancedLayer(profile: Profile): string | undefined {
  const { count, height, pressure } = profile;
  for (let i = 1; i < count; i++) {
    const temperature = profile.layerTemperature(i - 1, i);
    if (temperature > MIN_LAYER_TEMPERATURE && temperature < MAX_LAYER_TEMPERATURE) continue;
    const depth = Math.round(height[i] - height[i - 1]);
    return `the layer from ${Math.round(pressure[i - 1])} to ${pressure[i]} hPa is ${depth} m deep`;
  }
  return undefined;
}

/** A pole is one place, so every node of its row takes the row's mean. */
function levelPoles(values: Uint16Array | Int16Array, { points, latitudes, longitudes }: Nodes): void {
  const perNode = values.length / points.length;
  const rowLength = perNode * longitudes.length;
  for (const pole of [latitudes.indexOf(-90), latitudes.indexOf(90)].filter((row) => row >= 0)) {
    const row = values.subarray(pole * rowLength, (pole + 1) * rowLength);
    for (let level = 0; level < perNode; level++) {
      let sum = 0;
      for (let i = level; i < rowLength; i += perNode) sum += row[i];
      for (let i = level; i < rowLength; i += perNode) row[i] = Math.round(sum / longitudes.length);
    }
  }
}
