import { type Gradient, gradientDelay } from "../atmosphere/gradient.ts";
import { type FittedRefraction, LOWEST_FITTED } from "../atmosphere/refraction.ts";
import type { Degrees, ElevationType } from "../atmosphere/units.ts";
import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { Slice } from "../grid/table.ts";
import type { Place } from "../models/inputs.ts";
import type { Curve, Model, ModelSite, Warning } from "../models/model.ts";
import type { ModelName } from "../models/registry.ts";
import { type Fault, QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import { inUnits } from "../query/quantities.ts";
import type { Method, Units } from "../query/query.ts";
import type { ModelInputs } from "../query/resolve/inputs.ts";
import { beyondReach, elevationFault, radiansWarning } from "../query/resolve/ranges.ts";
import { type ResolvedSite, resolveSite } from "../query/resolve/site.ts";
import { listed, show } from "../support/wording.ts";
import type { Data } from "./data.ts";
import type { Direction } from "./direction.ts";
import {
  type Conversion,
  type ConvertingCurve,
  FittedCurve,
  fittedRefraction,
  tracedConversion,
} from "./elevation-conversion.ts";

/** One satellite at a site, in the site's units. */
export interface Evaluation {
  readonly rangeError: number;
  readonly sigma: number;
  readonly method: Method;
  /** Of the model's own type. */
  readonly elevation: Degrees;
  /** In metres. Only if the direction has an azimuth, and the model a gradient. */
  readonly gradient: Gradient | undefined;
  readonly warnings: readonly Warning[];
}

// A converted elevation is only as exact as the conversion, so one this little under a limit counts as on it.
const TRACED_SLACK: Degrees = 2e-5;
const GRID_SLACK: Degrees = 5e-4;
/** Above every elevation. */
const NEVER: Degrees = 91;

/** Chooses between grid and exact, converts elevations and units, and refuses what is out of range. */
export class PreparedSite {
  readonly model: Model<ModelName>;
  readonly place: Place;
  readonly modelSite: ModelSite;
  readonly units: Units;
  readonly elevationType: ElevationType;
  readonly warnings: readonly Warning[];
  /** Metres to `units`. */
  readonly scale: number;
  /** In metres: the grid's, if `grid` is set; else the model's. */
  readonly curve: Curve;
  /** From here up to 90°, `curve` takes an elevation as it comes. */
  readonly unconvertedFrom: Degrees;
  /** In `units`: the height of a query that gives none. */
  readonly defaultHeight: number;
  /** Whether elevations are of another type than the model takes. */
  private readonly converts: boolean;
  private readonly gridOnly: boolean;
  private readonly grid: LoadedGrid | undefined;
  private readonly fitted: FittedRefraction | undefined;
  private refraction: Slice | undefined = undefined;
  private conversion: Conversion | undefined = undefined;
  private knownGradient: Gradient | undefined = undefined;

  constructor(fields: Fields, resolved: ResolvedSite, grid?: LoadedGrid, slice?: Slice) {
    const { model, place, warnings } = resolved;
    this.model = model;
    this.place = place;
    this.modelSite = model.prepare(place, resolved.siteData, resolved.elevationType);
    this.units = fields.units ?? "m";
    this.elevationType = resolved.elevationType;
    this.warnings = withCopies(warnings, this.modelSite.warnings);
    this.scale = inUnits(1, this.units);
    this.defaultHeight = Math.round(this.scale * resolved.defaultHeight * 1e4) / 1e4;
    this.gridOnly = fields.method === "grid";
    this.grid = slice && grid;
    this.curve = slice ?? this.modelSite;
    const converts = this.elevationType !== model.elevationType && !model.bothElevationTypes;
    this.converts = converts;
    this.unconvertedFrom =
      converts || this.modelSite.unreachable ? NEVER : Math.max(model.elevation[0], slice?.lowest ?? 0);
    this.fitted = converts && !slice ? fittedRefraction(model, this.modelSite, place.height) : undefined;
  }

  /**
   * The quickest way to many range errors, if the elevations need converting and there is one. A grid may first have
   * to build a table for it, which a site that is asked once does better without.
   */
  convertingCurve(): ConvertingCurve | undefined {
    if (!this.converts) return undefined;
    return this.fitted ? new FittedCurve(this.curve, this.fitted) : this.grid?.composed()?.slice(this.place);
  }

  /** In metres. It is worked out on first use, so that a site without azimuths never pays for it. */
  get gradient(): Gradient | undefined {
    this.knownGradient ??= this.modelSite.gradient?.();
    return this.knownGradient;
  }

  rangeError(given: Degrees, azimuth?: Degrees): number {
    return this.rangeErrorAt(orThrow(this.locate(given)), azimuth);
  }

  sigma(elevation: number): number {
    return this.scale * this.modelSite.sigma(orThrow(this.locate(elevation)).elevation);
  }

  evaluate(direction: Direction): Evaluation | Fault {
    const located = this.locate(direction.elevation);
    if ("detail" in located) return located;
    const { curve, elevation } = located;
    const gradient = direction.azimuth === undefined ? undefined : this.gradient;
    return {
      rangeError: this.rangeErrorAt(located, direction.azimuth),
      sigma: this.scale * this.modelSite.sigma(elevation, gradient !== undefined),
      method: curve === this.modelSite ? "exact" : "grid",
      elevation,
      gradient,
      warnings: this.warningsAt(direction),
    };
  }

  /** The site's warnings, and those about the direction. */
  warningsAt({ elevation, azimuth }: Direction): readonly Warning[] {
    const radians = radiansWarning(elevation);
    const warnings = radians ? [...this.warnings, radians] : this.warnings;
    if (azimuth === undefined || this.gradient) return warnings;
    const detail = `${this.model.name} does not use azimuth: it answers with the mean over all directions.`;
    return [...warnings, { code: "unused-input", detail, parameter: "azimuth" }];
  }

  private rangeErrorAt({ curve, elevation }: Located, azimuth: Degrees | undefined): number {
    const mean = curve.rangeError(elevation);
    if (azimuth === undefined || !this.gradient) return this.scale * mean;
    return this.scale * (mean + gradientDelay(this.gradient, elevation, azimuth));
  }

  /** Finds the curve that serves an elevation, and the elevation in the model's own type; or the fault. */
  private locate(given: Degrees): Located | Fault {
    const { model, grid, curve, fitted } = this;
    if (typeof given !== "number" || Number.isNaN(given)) {
      return { parameter: "elevation", detail: `elevation is ${show(given)}, but must be a number of degrees.` };
    }
    if (given <= 90) {
      if (given >= this.unconvertedFrom) return { curve, elevation: given };
      if (fitted && given >= LOWEST_FITTED) return { curve, elevation: fitted.apparentElevation(given) };
    }
    if (beyondReach(model, this.elevationType, given)) return elevationFault(model, given);

    const lowest = model.elevation[0];
    let elevation = given;
    if (this.converts) {
      if (grid && given >= grid.refraction.elevation.min) {
        this.refraction ??= grid.refraction.slice(this.place);
        const interpolated = given + (this.refraction?.at(given) ?? Number.NaN);
        const from = Math.max(lowest, grid.rangeError.elevation.min);
        if (interpolated >= from - GRID_SLACK) return { curve, elevation: Math.min(interpolated, 90) };
      }
      this.conversion ??= tracedConversion(model, this.modelSite, this.place.height);
      elevation = this.conversion(given);
      if (elevation < lowest - TRACED_SLACK) return elevationFault(model, given, elevation);
    }
    const noRay = this.modelSite.unreachable?.(elevation);
    if (noRay) return { parameter: "elevation", detail: noRay };
    if (this.gridOnly) {
      const covered = `the ${model.name} grid starts at ${grid?.rangeError.elevation.min}° ${model.elevationType}`;
      return { parameter: "method", detail: `elevation is ${show(given)}, but ${covered}. Use method=exact.` };
    }
    return { curve: this.modelSite, elevation: Math.min(Math.max(elevation, 0), 90) };
  }
}

interface Located {
  readonly curve: Curve;
  readonly elevation: Degrees;
}

/** A model may share its warnings among sites, so a caller gets copies. */
function withCopies(warnings: readonly Warning[], shared: readonly Warning[]): readonly Warning[] {
  if (shared.length === 0) return warnings;
  const all = warnings.slice();
  for (const { code, detail, parameter } of shared)
    all.push(parameter ? { code, detail, parameter } : { code, detail });
  return all;
}

function orThrow(located: Located | Fault): Located {
  if ("detail" in located) throw new QueryError([located]);
  return located;
}

function whyNoGrid({ model, beyondGrid }: ModelInputs, data: Data): string {
  const { name, grid: coverage } = model;
  if (!data.grids) return 'this entry point only computes; openGrid in "tropo-delay/grid" interpolates';
  const grid = data.grids.get(name);
  if (!grid || !coverage) return `there is no grid for ${name}`;
  const { min, max } = grid.rangeError.height;
  const needs = `a latitude of ${coverage.latitude.join(" to ")}, a time of year and a height of ${min} to ${max} m`;
  return `the ${name} grid needs ${needs}${beyondGrid.length > 0 ? `, and takes no ${listed(beyondGrid, "or")}` : ""}`;
}

/** Returns undefined if there are faults, which are then in `fields.faults`. */
export function prepareSite(fields: Fields, data: Data): PreparedSite | undefined {
  const resolved = resolveSite(fields, data);
  if (!resolved) return undefined;
  const { model, inputs, place } = resolved;
  const grid =
    data.grids && fields.method !== "exact" && inputs.gridCovers(fields, place)
      ? data.grids.get(model.name)
      : undefined;
  const slice = grid?.rangeError.slice(place);
  if (slice || fields.method !== "grid") return new PreparedSite(fields, resolved, grid, slice);
  return fields.fault("method", `method is grid, but ${whyNoGrid(inputs, data)}. Use method=exact.`);
}
