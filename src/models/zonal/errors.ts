// The sigma of a model that does not know the longitude. Its mean square error is the square of its distance from the
// mean air of the latitude and day, plus the variance of real air about that mean. So the sigma follows the seasons
// and whatever the model was told, with one set of coefficients for all such models.
import { type Air, airAt } from "../../atmosphere/air-column.ts";
import type { Degrees } from "../../atmosphere/units.ts";
import { SEASON_DAYS, seasonalDay } from "../climate/climatology.ts";
import type { Place } from "../inputs.ts";
import type { Covariance } from "../measured-error.ts";
import type { Components } from "../model.ts";
import type { ZonalColumns } from "./columns.ts";
import { spreadAbout, spreadWithWeather, type ZonalSpread } from "./spread.ts";
import { WorldAir } from "./world.ts";

export class ZonalErrors {
  private readonly columns: ZonalColumns;
  readonly spread: ZonalSpread;
  readonly world: WorldAir;

  constructor(columns: ZonalColumns, spread: ZonalSpread) {
    this.columns = columns;
    this.spread = spread;
    this.world = new WorldAir(columns, spread);
  }

  /** The mean square errors of zenith delays that rest on no measured weather. */
  unmeasured(zenith: Components, place: Place, day = seasonalDay(place, place.latitude as Degrees)): Covariance {
    if (day === undefined) return overTheYear((season) => this.unmeasured(zenith, place, season));
    const usual = this.usualAir(place, day);
    const { hydrostatic, wet, cross } = spreadAbout(this.spread, usual, place.height, place.latitude as Degrees, day);
    const dry = zenith.hydrostatic - usual.hydrostatic;
    const moist = zenith.wet - usual.wet;
    return { hydrostatic: hydrostatic + dry * dry, wet: wet + moist * moist, cross: cross + dry * moist };
  }

  /** Those of Saastamoinen's formulas from a full set of weather. */
  measured(zenith: Components, place: Place, day = seasonalDay(place, place.latitude as Degrees)): Covariance {
    if (day === undefined) return overTheYear((season) => this.measured(zenith, place, season));
    return spreadWithWeather(this.spread, zenith, this.usualAir(place, day), place.height);
  }

  /** The place has a latitude. */
  private usualAir({ latitude, height }: Place, day: number): Air {
    return airAt(this.columns.at(latitude as Degrees, day), height);
  }
}

/** For a place that has no time. */
function overTheYear(errorsOn: (day: number) => Covariance): Covariance {
  const mean = { hydrostatic: 0, wet: 0, cross: 0 };
  for (const { hydrostatic, wet, cross } of SEASON_DAYS.map(errorsOn)) {
    mean.hydrostatic += hydrostatic / SEASON_DAYS.length;
    mean.wet += wet / SEASON_DAYS.length;
    mean.cross += cross / SEASON_DAYS.length;
  }
  return mean;
}
