/** Measures how large real gradients are, and how much of them a forecast's leave. The gradient itself has no fit. */
import type { Gradient } from "../../src/atmosphere/gradient.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import type { CatalogueTiles } from "../../src/forecast/catalogue/catalogue-tiles.ts";
import type { GradientSpread } from "../../src/models/measured-error.ts";
import { LEVELS } from "../../src/models/measured-error.ts";
import { firstStepOf, forecastData } from "../validate/forecasts.ts";
import { componentRms, gradientMisses } from "../validate/network-scores.ts";
import type { Observation } from "../validate/networks.ts";
import { spreadOverEarth } from "./slopes.ts";
import { significant } from "./statistics.ts";

const PLACES = 2000;

/** All over the Earth, at a height or on the ground if that is higher. */
function gradientsAt(gfs: CatalogueTiles, height: Metres): Gradient[] {
  const date = firstStepOf(gfs);
  return spreadOverEarth(PLACES).map(({ latitude, longitude }) => {
    const { tile } = forecastData(gfs, { latitude, longitude, date });
    const { ground } = tile.columnAt(latitude, longitude, date);
    return tile.gradientAt(latitude, longitude, Math.max(height, ground), date);
  });
}

/** The stations give the size at the ground, and GFS how it falls with height. */
export function measureGradients(
  network: readonly Observation[],
  vmf: CatalogueTiles,
  gfs: CatalogueTiles,
): GradientSpread {
  const misses = gradientMisses(network, vmf);
  const atGround = componentRms(misses.map(({ measured }) => measured));
  const modelled = LEVELS.map((height) => componentRms(gradientsAt(gfs, height)));
  return {
    usual: modelled.map((size) => significant((atGround * size) / modelled[0], 2)),
    unexplained: significant((componentRms(misses.map(({ left }) => left)) / atGround) ** 2, 2),
  };
}
