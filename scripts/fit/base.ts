/** Fits how far a model's errors are alike: each scale is the one that leaves the least error after the correction. */
import { groundDistance } from "../../src/atmosphere/geodesy.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import { correlation, type ErrorScales, weigh } from "../../src/models/base.ts";
import { climateAt } from "../../src/models/climate/climate.ts";
import { forecastSiteAt } from "../../src/models/forecast/site.ts";
import type { ForecastAt, ForecastTiles } from "../../src/models/forecast/tiles.ts";
import { totalVariance } from "../../src/models/measured-error.ts";
import type { TwoPartSite } from "../../src/models/two-part-site.ts";
import { forecastData } from "../validate/forecasts.ts";
import type { AscentBesideGfs } from "../validate/gfs-ascents.ts";
import type { Position } from "../validate/measurements.ts";
import { HOUR, type Observation } from "../validate/networks.ts";
import { groupBy, mean, minimise, significant } from "./statistics.ts";

/** Pairs further apart are many more, and would decide the fit where a base hardly helps. */
const FURTHEST: Metres = 200_000;
/** An old measurement is paired with the stations this near to it, its own among them. */
const NEARBY: Metres = 50_000;
/** The levels of the ascents that are paired with their ground. */
const ALOFT = ["3000", "6000", "10000"];
/** The search for each scale ends here. */
const LARGEST: ErrorScales = { distance: 5e6, height: 3e4, age: 200 * HOUR };

interface Sample {
  readonly position: Position;
  readonly error: Metres;
  readonly variance: number;
}

type Pair = readonly [antenna: Sample, base: Sample];
type SiteAt = (position: Position, data: ForecastAt) => TwoPartSite;

function sampleOf(site: TwoPartSite, { position, delay }: { position: Position; delay: Metres }): Sample {
  const { hydrostatic, wet } = site.zenith;
  return { position, error: delay - hydrostatic - wet, variance: totalVariance(site.zenithCovariance()) };
}

/** A bias of VMF1 against one network would make errors look alike over any distance, and says nothing of GFS. */
function withoutBias(samples: readonly Sample[]): Sample[] {
  const bias = mean(samples, ({ error }) => error);
  return samples.map((sample) => ({ ...sample, error: sample.error - bias }));
}

/** The value of one scale that serves these pairs best, with the others as they are. */
function fitScale(name: keyof ErrorScales, others: ErrorScales, pairs: readonly Pair[]): ErrorScales {
  const distances = pairs.map(([antenna, base]) => groundDistance(antenna.position, base.position));
  const meanSquare = (scale: number): number => {
    const scales = { ...others, [name]: scale };
    const left = pairs.map(([antenna, base], i) => {
      const [here, there] = [antenna.position, base.position];
      const alike = correlation(scales, distances[i], here.height - there.height, here.date - there.date);
      const { weight } = weigh({ antenna: antenna.variance, unmeasured: antenna.variance, base: base.variance }, alike);
      // In sigmas, so that the small errors aloft count too.
      return (antenna.error - weight * base.error) / Math.sqrt(antenna.variance);
    });
    return mean(left, (error) => error * error);
  };
  return { ...others, [name]: significant(minimise(meanSquare, LARGEST[name]), 2) };
}

/** Each sample, with each that is `hours` older and within `reach`. */
function pairsOf(samples: readonly Sample[], hours: number, reach: Metres): Pair[] {
  const byDate = groupBy(samples, ({ position }) => position.date);
  return samples.flatMap((antenna) =>
    (byDate.get(antenna.position.date - hours * HOUR) ?? [])
      .filter((base) => base !== antenna && groundDistance(antenna.position, base.position) <= reach)
      .map((base): Pair => [antenna, base]),
  );
}

export function fitErrorScales(
  network: readonly Observation[],
  vmf: ForecastTiles,
  ascents: readonly AscentBesideGfs[],
): Record<"climate" | "forecast", ErrorScales> {
  const launches = new Map(ascents.filter(({ level }) => level === "surface").map((row) => [row.site, row]));

  const onNetwork = (siteAt: SiteAt): Sample[] =>
    network.map((row) => sampleOf(siteAt(row.position, forecastData(vmf, row.position)), row));

  /** `ages` are the hours at which a base still helps that model much. */
  function fit(siteAt: SiteAt, samples: readonly Sample[], ages: readonly number[]): ErrorScales {
    const onAscent = (row: AscentBesideGfs): Sample => sampleOf(siteAt(row.position, row.gfs), row);
    const vertical = ascents.flatMap((row): Pair[] => {
      const launch = launches.get(row.site);
      return ALOFT.includes(row.level) && launch ? [[onAscent(row), onAscent(launch)]] : [];
    });
    const inHeight = fitScale("height", LARGEST, vertical);
    const inSpace = fitScale("distance", inHeight, pairsOf(samples, 0, FURTHEST));
    const aged = ages.flatMap((hours) => pairsOf(samples, hours, NEARBY));
    return fitScale("age", inSpace, aged);
  }

  return {
    climate: fit(climateAt, onNetwork(climateAt), [1, 3, 6, 12, 24]),
    forecast: fit(forecastSiteAt, withoutBias(onNetwork(forecastSiteAt)), [1, 2, 3, 4, 6]),
  };
}
