import { LayerTracer, type SplitRay } from "../../atmosphere/layer-tracer.ts";
import type { LevelProfile, ProfilePoint } from "../../atmosphere/level-profile.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees, ElevationType, Metres } from "../../atmosphere/units.ts";
import { show } from "../../support/wording.ts";
import { usualGradient } from "../gradient-error.ts";
import type { SiteError } from "../measured-error.ts";
import type { Components, Details, ForecastOrigin, ModelSite, Warning } from "../model.ts";

/** The air above one site, from a sounding or a forecast. */
export interface ActualAir {
  readonly profile: LevelProfile;
  /** The zenith delays, which the traced mapping factors multiply. Absent if the profile is not split into parts. */
  readonly zenith?: Components | undefined;
  readonly warnings: readonly Warning[];
  readonly forecast?: ForecastOrigin | undefined;
  /** The errors of the column itself. The site adds that of the air beside it. */
  error(): SiteError;
}

/** Under this, there is no vapour to speak of, and the wet mapping factor is given as the hydrostatic one. */
const LEAST_WET: Metres = 1e-9;

/** Traces a ray for each satellite. It takes elevations of either type as they come. */
export class ProfileSite implements ModelSite {
  readonly warnings: readonly Warning[];
  readonly forecast: ForecastOrigin | undefined;
  private readonly air: ActualAir;
  private readonly antenna: ProfilePoint;
  private readonly zenith: Components;
  private readonly elevationType: ElevationType;
  private readonly tracer: LayerTracer;
  private error: SiteError | undefined = undefined;
  /** An answer asks for the same ray four times. */
  private last: { readonly elevation: Degrees; readonly ray: SplitRay | undefined } | undefined = undefined;

  constructor(air: ActualAir, height: Metres, elevationType: ElevationType = "geometric") {
    this.warnings = air.warnings;
    this.forecast = air.forecast;
    this.air = air;
    this.antenna = air.profile.at(height);
    this.zenith = air.zenith ?? { hydrostatic: this.antenna.hydrostaticDelay, wet: 0 };
    this.elevationType = elevationType;
    this.tracer = new LayerTracer(air.profile, height);
  }

  unreachable(elevation: Degrees): string | undefined {
    if (this.rayAt(elevation)) return undefined;
    const { trappingElevation, ductTop, lowestRay } = this.tracer;
    // Rounded up, so that the elevation that is named has a ray.
    const from = (limit: Degrees): string => `${(Math.ceil(limit * 1000) / 1000).toFixed(3)}°`;
    const given = `elevation is ${show(elevation)}`;
    if (this.elevationType === "apparent") {
      const duct = `a duct up to ${Math.round(ductTop)} m above sea level`;
      return `${given}, but that ray is trapped in ${duct}. Rays escape from ${from(trappingElevation)} of apparent elevation.`;
    }
    const lowest = `The lowest one reaches ${from(lowestRay.geometricElevation)} of geometric elevation`;
    return `${given}, but no ray that leaves the antenna upwards reaches a satellite there through this air. ${lowest}.`;
  }

  rangeError(elevation: Degrees): Metres {
    const { hydrostatic, wet } = this.mapping(elevation);
    return this.zenith.hydrostatic * hydrostatic + this.zenith.wet * wet;
  }

  /**
   * One profile cannot know how the air changes along the ray. A horizontal gradient G adds G·m²·cos e to a delay whose
   * mapping factor is m. That is near Chen and Herring's term from 5° up and, unlike theirs, grows to the horizon.
   */
  sigma(elevation: Degrees): Metres {
    this.error ??= this.air.error();
    const { hydrostatic, wet } = this.mapping(elevation);
    const beside = usualGradient(this.antenna.height) * hydrostatic * hydrostatic * sinDegrees(90 - elevation);
    return Math.hypot(this.error.sigma(hydrostatic, wet), beside);
  }

  details(elevation: Degrees): Details {
    return this.air.zenith ? { zenith: this.zenith, mapping: this.mapping(elevation) } : {};
  }

  profile(): Profile {
    return this.air.profile;
  }

  private mapping(elevation: Degrees): Components {
    const ray = this.rayAt(elevation);
    if (!ray) throw new RangeError(this.unreachable(elevation));
    const { hydrostaticDelay, wetDelay } = this.antenna;
    const hydrostatic = ray.hydrostatic / hydrostaticDelay;
    return { hydrostatic, wet: wetDelay > LEAST_WET ? ray.wet / wetDelay : hydrostatic };
  }

  private rayAt(elevation: Degrees): SplitRay | undefined {
    if (this.last?.elevation !== elevation) {
      const { tracer, elevationType } = this;
      const ray = elevationType === "apparent" ? tracer.leavingAt(elevation) : tracer.reaching(elevation);
      this.last = { elevation, ray };
    }
    return this.last.ray;
  }
}
