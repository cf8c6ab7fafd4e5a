import type { ForecastOrigin, Warning } from "../models/model.ts";
import { DEFAULT_MODEL, type ModelName } from "../models/registry.ts";
import { type Echo, echo, queryKey } from "../query/echo.ts";
import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import type { Method } from "../query/query.ts";
import { likelyInputs, type ModelInputs } from "../query/resolve/inputs.ts";
import { radiansWarning } from "../query/resolve/ranges.ts";
import { type Axis, listAxis, readAxis } from "../query/text/axis.ts";
import type { Request } from "../query/text/pairs.ts";
import type { Data } from "./data.ts";
import type { Table } from "./results.ts";
import { type PreparedSite, prepareSite } from "./site.ts";

export const DEFAULT_ELEVATIONS = "5:90:1";
/** Up to the highest ground of the 1974 models, so that the default table never caps it. */
export const DEFAULT_HEIGHTS = { m: "0:4500:250", ft: "0:15000:1000" } as const;

/** A table's inputs, checked and in one form. */
export interface TablePlan {
  readonly fields: Fields;
  readonly elevations: readonly number[];
  readonly heights: readonly number[];
  readonly input: Echo;
  /** Equal for plans that give equal tables from the same data. */
  readonly key: unknown;
}

export interface ComputedTable extends Table {
  /** The codes of the warnings that are true at each height. Replies list warnings for the whole table, but CSV has rows. */
  readonly codesByHeight: readonly (readonly string[])[];
}

function fixesHeight(fields: Fields): boolean {
  return fields.has("height") || fields.hasAny("ecef");
}

function defaultHeights(fields: Fields, inputs: ModelInputs): Axis | undefined {
  const { height = 0, groundHeight } = echo(fields, inputs.model.elevationType);
  if (fixesHeight(fields) || inputs.airAtObserver(fields)) return listAxis([height]);
  const axis = readAxis("heights", DEFAULT_HEIGHTS[fields.units ?? "m"], fields);
  if (!axis || groundHeight === undefined) return axis;
  if (fields.heightReference === "ellipsoid") {
    return fields.fault(
      "heights",
      "heights is missing: with groundHeight and an ellipsoidal reference it has no default.",
    );
  }
  return listAxis([groundHeight, ...valuesOf(axis).filter((value) => value > groundHeight)]);
}

function heightAxis(fields: Fields, raw: unknown): Axis | undefined {
  const inputs = likelyInputs(fields);
  if (raw === undefined) return defaultHeights(fields, inputs);
  if (fixesHeight(fields)) {
    return fields.fault(
      "heights",
      `heights conflicts with ${fields.has("height") ? "height" : "x, y and z"}: give one or the other.`,
    );
  }
  const axis = readAxis("heights", raw, fields);
  const air = inputs.airAtObserver(fields);
  // A refractivity may be asked for at several heights on purpose, each a ground of its own. A measurement may not.
  if (!axis || axis.length === 1 || air === undefined || air === "refractivity") return axis;
  const remedy = inputs.uses("groundHeight") ? "one height, or groundHeight for the weather's" : "one height";
  return fields.fault("heights", `heights has ${axis.length} values, but ${air} is measured at one. Give ${remedy}.`);
}

/** A sounding's table is for its launch site, unless the query says otherwise. */
function atLaunchHeight(fields: Fields, data: Data): Fields {
  if (!data.sounding || fields.model !== data.sounding.name || fixesHeight(fields)) return fields;
  const site = prepareSite(fields, data);
  if (!site) throw new QueryError(fields.faults);
  return fields.without(["heightReference"]).with("height", site.defaultHeight);
}

function valuesOf(axis: Axis): number[] {
  return Array.from({ length: axis.length }, (_, index) => axis.at(index));
}

/** The site at one height of the axis. Faults go to `fields`, which is otherwise left as it is. */
function siteAt(fields: Fields, height: number, data: Data): PreparedSite | undefined {
  if (fixesHeight(fields)) return prepareSite(fields, data);
  const row = fields.with("height", height);
  const before = fields.faults.length;
  const site = prepareSite(row, data);
  for (let i = before; i < fields.faults.length; i++) {
    if (fields.faults[i].parameter === "height") fields.faults[i] = { ...fields.faults[i], parameter: "heights" };
  }
  return site;
}

/** @throws QueryError, for a table of more than `maxCells` before any of it is allocated. */
export function planTable(request: Request<"elevations" | "heights">, data: Data, maxCells: number): TablePlan {
  const { extras } = request;
  const fields = extras.heights === undefined ? atLaunchHeight(request.fields, data) : request.fields;
  if (fields.has("elevation"))
    fields.fault("elevation", "A table takes elevations, like 5:90:5 or 5,10,30, not elevation.");
  const elevations = readAxis("elevations", extras.elevations ?? DEFAULT_ELEVATIONS, fields);
  const heights = heightAxis(fields, extras.heights);
  if (elevations && heights && !(elevations.length * heights.length <= maxCells)) {
    const size = `${elevations.length} elevations by ${heights.length} heights`;
    const longer = elevations.length > heights.length ? "elevations" : "heights";
    fields.fault(longer, `The table would be ${size}, but may have at most ${maxCells} cells.`);
  }
  const site = siteAt(fields, heights?.at(0) ?? 0, data);
  if (!site || !elevations || !heights) throw new QueryError(fields.faults);
  const { height, ...input } = echo(fields, site.elevationType);
  const axis = height === undefined ? [Number((site.place.height * site.scale).toFixed(4))] : valuesOf(heights);
  const angles = valuesOf(elevations);
  const key = [queryKey(fields, site.elevationType), angles, axis, site.warnings];
  return { fields, elevations: angles, heights: axis, input, key };
}

/** The lengths are not rounded. @throws QueryError if a height or an elevation is out of range. */
export function computeTable({ fields, elevations, heights, input }: TablePlan, data: Data): ComputedTable {
  const { azimuth } = fields;
  const rangeError: number[][] = [];
  const sigma: number[][] = [];
  const warnings = new Map<string, Warning>();
  const codesByHeight: string[][] = [];
  const methods = new Set<Method>();
  const models = new Set<ModelName>();
  let forecast: ForecastOrigin | undefined;
  for (const height of heights) {
    const site = siteAt(fields, height, data);
    if (!site) throw new QueryError(fields.faults);
    models.add(site.model.name);
    forecast ??= site.modelSite.forecast;
    const cells = elevations.map((elevation) => {
      const cell = site.evaluate({ elevation, azimuth });
      if ("detail" in cell) {
        throw new QueryError([cell.parameter === "elevation" ? { ...cell, parameter: "elevations" } : cell]);
      }
      methods.add(cell.method);
      return cell;
    });
    rangeError.push(cells.map((cell) => cell.rangeError));
    sigma.push(cells.map((cell) => cell.sigma));
    // The zenith stands for the row, because a low elevation is warned of once, for the whole table.
    const ofRow = site.warningsAt({ elevation: 90, azimuth });
    codesByHeight.push(ofRow.map(({ code }) => code));
    for (const warning of ofRow) {
      const { code, detail } = warning;
      // A bias has another size at each height, so one stands for all.
      if (code !== "model-bias") warnings.set(detail, warning);
      else if (!warnings.has(code)) warnings.set(code, { ...warning, detail: `First at height ${height}: ${detail}` });
    }
  }
  const radians = elevations.every((elevation) => elevation < 2) && radiansWarning(elevations[elevations.length - 1]);
  if (radians) {
    warnings.set(radians.detail, radians);
    for (const codes of codesByHeight) codes.push(radians.code);
  }
  const method = methods.size > 1 ? "mixed" : [...methods][0];
  const { units = "m", model: asked = DEFAULT_MODEL.name } = fields;
  const model = models.size > 1 ? asked : [...models][0];
  const origin = forecast && { forecast };
  return {
    elevations,
    heights,
    rangeError,
    sigma,
    units,
    model,
    method,
    ...origin,
    input,
    warnings: [...warnings.values()],
    codesByHeight,
  };
}
