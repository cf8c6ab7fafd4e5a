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
import { type Conversion, tracedConversion } from "./elevation-conversion.ts";
import type { Site } from "./results.ts";

/** One satellite at a site, in the site's units. */
export interface Evaluation {
  readonly rangeError: number;
  readonly sigma: number;
  readonly method: Method;
  /** Of the model's own type. */
  readonly elevation: Degrees;
  readonly warnings: readonly Warning[];
}

// A converted elevation is only as exact as the conversion, so one this little under a limit counts as on it.
const TRACED_SLACK: Degrees = 2e-5;
const GRID_SLACK: Degrees = 5e-4;

/** Chooses between grid and exact, converts elevations and units, and refuses what is out of range. */
export class PreparedSite implements Site {
  readonly model: Model<ModelName>;
  readonly place: Place;
  readonly modelSite: ModelSite;
  readonly units: Units;
  readonly elevationType: ElevationType;
  readonly warnings: readonly Warning[];
  /** Metres to `units`. */
  readonly scale: number;
  private readonly gridOnly: boolean;
  private readonly grid: LoadedGrid | undefined;
  /** The grid's, if `grid` is set; else the model's. */
  private readonly curve: Curve;
  /** From here up to 90°, `curve` takes an elevation as it comes. */
  private readonly directFrom: Degrees;
  private refraction: Slice | undefined = undefined;
  private conversion: Conversion | undefined = undefined;

  constructor(fields: Fields, resolved: ResolvedSite, grid?: LoadedGrid, slice?: Slice) {
    const { model, place, warnings } = resolved;
    this.model = model;
    this.place = place;
    this.modelSite = model.prepare(place, resolved.siteData);
    this.units = fields.units ?? "m";
    this.elevationType = resolved.elevationType;
    const own = this.modelSite.warnings;
    this.warnings = own.length === 0 ? warnings : [...warnings, ...own.map((warning) => ({ ...warning }))];
    this.scale = inUnits(1, this.units);
    this.gridOnly = fields.method === "grid";
    this.grid = slice && grid;
    this.curve = slice ?? this.modelSite;
    const lowest = Math.max(model.elevation[0], this.grid?.rangeError.elevation.min ?? 0);
    this.directFrom = this.elevationType === model.elevationType ? lowest : 91;
  }

  rangeError(elevation: number): number {
    if (this.isDirect(elevation)) return this.scale * this.curve.rangeError(elevation);
    const located = orThrow(this.locate(elevation));
    return this.scale * located.curve.rangeError(located.elevation);
  }

  rangeErrors(elevations: ArrayLike<number>, out: Float64Array = new Float64Array(lengthOf(elevations))): Float64Array {
    const count = lengthOf(elevations);
    if (!(out instanceof Float64Array)) {
      throw new QueryError([{ parameter: "out", detail: `out is ${show(out)}, but must be a Float64Array.` }]);
    }
    if (out.length < count) {
      throw new QueryError([
        { parameter: "out", detail: `out holds ${out.length} values, but there are ${count} elevations.` },
      ]);
    }
    if (this.curve.fill && this.allDirect(elevations)) {
      this.curve.fill(elevations, out);
      if (this.scale !== 1) for (let i = 0; i < count; i++) out[i] *= this.scale;
      return out;
    }
    let i = 0;
    try {
      for (; i < count; i++) out[i] = this.rangeError(elevations[i]);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      throw new QueryError(
        error.errors.map(({ parameter, detail }) => ({ parameter, detail: `At index ${i}: ${detail}` })),
      );
    }
    return out;
  }

  private allDirect(elevations: ArrayLike<number>): boolean {
    const { length } = elevations;
    for (let i = 0; i < length; i++) if (!this.isDirect(elevations[i])) return false;
    return true;
  }

  private isDirect(elevation: number): boolean {
    return typeof elevation === "number" && elevation >= this.directFrom && elevation <= 90;
  }

  sigma(elevation: number): number {
    const located = orThrow(this.locate(elevation));
    return this.scale * this.modelSite.sigma(located.elevation, located.curve);
  }

  evaluate(given: Degrees): Evaluation | Fault {
    const located = this.locate(given);
    if ("detail" in located) return located;
    const { curve, elevation } = located;
    const radians = radiansWarning(given);
    return {
      rangeError: this.scale * curve.rangeError(elevation),
      sigma: this.scale * this.modelSite.sigma(elevation, curve),
      method: curve === this.modelSite ? "exact" : "grid",
      elevation,
      warnings: radians ? [...this.warnings, radians] : this.warnings,
    };
  }

  tracesRay(elevation: Degrees): boolean {
    if (!this.model.traced) return false;
    const located = this.grid && this.locate(elevation);
    return !located || ("curve" in located && located.curve === this.modelSite);
  }

  /** Finds the curve that serves an elevation, and the elevation in the model's own type; or the fault. */
  private locate(given: Degrees): Located | Fault {
    const { model, grid, curve } = this;
    if (typeof given !== "number" || Number.isNaN(given)) {
      return { parameter: "elevation", detail: `elevation is ${show(given)}, but must be a number of degrees.` };
    }
    if (this.isDirect(given)) return { curve, elevation: given };
    if (beyondReach(model, this.elevationType, given)) return elevationFault(model, given);

    const lowest = model.elevation[0];
    let elevation = given;
    if (this.elevationType !== model.elevationType) {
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

function orThrow(located: Located | Fault): Located {
  if ("detail" in located) throw new QueryError([located]);
  return located;
}

function lengthOf(elevations: ArrayLike<number>): number {
  if (typeof elevations === "object" && typeof elevations?.length === "number") return elevations.length;
  throw new QueryError([
    { parameter: "elevations", detail: `elevations is ${show(elevations)}, but must be an array.` },
  ]);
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
