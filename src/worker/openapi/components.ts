import type { ForecastListing, RunListing } from "../../forecast/listing.ts";
import type { GridListing } from "../../grid/format.ts";
import type { Area } from "../../models/forecast/area.ts";
import { FORECAST_SOURCES, type Period } from "../../models/forecast/tiles.ts";
import type { BaseUse, Components, ForecastOrigin, Gradient, Warning } from "../../models/model.ts";
import type { Fault } from "../../query/errors.ts";
import type { ModelDescription } from "../../service/model-listing.ts";
import type { Answer, BatchReply, RowAnswer, RowFailure, Table } from "../../service/results.ts";
import type { Health } from "../routes/health.ts";
import { queryProperties } from "./parameters.ts";
import { arrayOf, number, objectOf, oneWordOf, ref, type Schema, text } from "./schema.ts";
import { seriesSchemas } from "./series.ts";

const ORIGIN = {
  source: text(`The weather model, such as ${FORECAST_SOURCES.join(", ")}.`),
  run: text("When the run began: ISO 8601, in UTC."),
};

function forecastSchemas(): Record<string, Schema> {
  const period = { from: text("The first instant covered."), to: text("The last.") };
  const span = { ...ORIGIN, ...period, id: text("Of the run's content.") };
  const covers = arrayOf(objectOf<Period<string>>(period), "What all the runs cover between them, past ones included.");
  const listing = {
    ...span,
    formatVersion: { type: "integer" },
    tileSize: number("Degrees of latitude and of longitude."),
    tileUrl: text(
      "Immutable. In place of {tile} goes 72 · row + column, counted from 0 at the South Pole and at 0° east.",
    ),
    credit: text("To show wherever the delays are shown."),
  };
  const area = objectOf<Area>({ south: number(), west: number(), north: number(), east: number() });
  return {
    Forecast: objectOf<ForecastListing>({ ...listing, covers }),
    Run: objectOf<RunListing>(
      {
        ...listing,
        times: arrayOf(text(), "Its steps: ISO 8601, in UTC."),
        spacing: number("Degrees between its nodes, where that is known."),
        area: { ...area, description: "Degrees. Absent if it covers the globe. east is west plus the width." },
        upperAir: { type: "boolean", description: "False if it has only the ground's delays, carried upwards." },
        looksAhead: { type: "boolean", description: "False if each step is an analysis of its own." },
      },
      "spacing",
      "area",
    ),
    Health: objectOf<Health>(
      {
        status: oneWordOf(["ok"]),
        forecast: { ...objectOf<NonNullable<Health["forecast"]>>(span), description: "The current run, if any." },
        covers,
        forecastError: text("Why the forecast, or a past run of it, cannot be read."),
      },
      "forecast",
      "covers",
      "forecastError",
    ),
  };
}

export function schemas(): Record<string, Schema> {
  const query = queryProperties();
  const word = (name: string): Schema => oneWordOf(query[name].enum as string[]);
  const [units, model, method] = [word("units"), word("model"), word("method")];
  const rangeError = number(
    "The one-way excess path, in units. Subtract it from a raw range, but never on top of a positioning " +
      "engine's own tropospheric model.",
  );
  const sigma = number("The standard error of rangeError, in units. It is never rounded to 0.");
  const warnings = arrayOf(ref("Warning"));
  const errors = arrayOf(ref("Fault"), "Every fault that was found.");
  const input = { ...ref("Query"), description: "The query as it was understood." };
  const parts = (description: string): Schema => ({
    ...objectOf<Components>({ hydrostatic: number(), wet: number() }),
    description,
  });
  const forecast = { ...objectOf<ForecastOrigin>(ORIGIN), description: "Only where a forecast answered." };
  const gradient = {
    ...objectOf<Gradient>({ north: number(), east: number() }),
    description: "The horizontal gradient, in units. Only with an azimuth, from a model that has one.",
  };
  const base = {
    ...objectOf<BaseUse>({
      distance: number("From the receiver, in units."),
      weight: number("The share of the model's error at the base that was corrected, from 0 to 1."),
    }),
    description: "Only with a base station.",
  };
  const limits = objectOf<ModelDescription["height"]>({ min: number(), max: number() });
  const maxError = number("The grid's largest difference from the exact model, in metres.");
  const cells = arrayOf(arrayOf(number()), "In units, indexed [height][elevation].");

  return {
    Query: { type: "object", properties: query },
    Warning: objectOf<Warning>(
      {
        code: text("Stable, for programs."),
        detail: text("For people."),
        parameter: text("The input to look at, where there is one."),
      },
      "parameter",
    ),
    Fault: objectOf<Fault>({ parameter: text(), detail: text("What was received and what is allowed.") }),
    Problem: objectOf<Record<"type" | "title" | "status" | "detail" | "errors", unknown>>({
      type: text(),
      title: text(),
      status: { type: "integer" },
      detail: text(),
      errors,
    }),
    Answer: objectOf<Answer>(
      {
        rangeError,
        sigma,
        delayNs: number("rangeError as time, in nanoseconds."),
        units,
        model,
        method,
        level: oneWordOf(["A", "B", "C", "D"], "The 1974 models: how much was known, A being the most."),
        refractivity: number("The 1974 models: surface refractivity, in N units."),
        zenith: parts("The other models: delays towards the zenith, in units."),
        mapping: parts("The other models: slant delay over zenith delay."),
        gradient,
        base,
        forecast,
        position: objectOf<NonNullable<Answer["position"]>>({
          latitude: number(),
          longitude: number(),
          height: number("Above sea level, in units, where ECEF or an ellipsoidal height was given."),
        }),
        input,
        warnings,
      },
      "level",
      "refractivity",
      "zenith",
      "mapping",
      "gradient",
      "base",
      "forecast",
      "position",
    ),
    BatchReply: objectOf<BatchReply>({
      units,
      failed: { type: "integer", description: "How many rows failed." },
      results: arrayOf({ oneOf: [ref("RowAnswer"), ref("RowFailure")] }, "One for each row, in order."),
    }),
    RowAnswer: objectOf<RowAnswer>(
      {
        rangeError,
        sigma,
        model,
        method,
        gradient,
        base,
        forecast,
        zenith: parts("With details, from a model that has them: delays towards the zenith."),
        mapping: parts("With details, from a model that has them: slant delay over zenith delay."),
        units: { ...units, description: "Only where the row's differ." },
        warnings,
      },
      "zenith",
      "mapping",
      "gradient",
      "base",
      "forecast",
      "units",
      "warnings",
    ),
    RowFailure: objectOf<RowFailure>({ errors }),
    Table: objectOf<Table>(
      {
        elevations: arrayOf(number(), "Degrees."),
        heights: arrayOf(number(), "In units."),
        rangeError: cells,
        sigma: cells,
        units,
        model,
        method: oneWordOf([...(method.enum as string[]), "mixed"]),
        forecast,
        input,
        warnings,
      },
      "forecast",
    ),
    ...seriesSchemas(units, forecast),
    Grid: objectOf<GridListing>({
      model,
      url: text("Content-addressed and immutable."),
      bytes: { type: "integer" },
      sha256: text("Of the whole file, in hexadecimal."),
      formatVersion: { type: "integer" },
      maxError,
    }),
    ...forecastSchemas(),
    Model: objectOf<ModelDescription>({
      name: model,
      title: text(),
      source: text(),
      default: { type: "boolean" },
      elevationType: word("elevationType"),
      elevation: { ...limits, description: "Degrees, of the model's own type." },
      height: { ...limits, description: "Metres above sea level." },
      needs: arrayOf(text(), "Inputs that it must have, besides the elevation."),
      optional: arrayOf(text(), "Inputs that it uses if they are given."),
      grid: {
        oneOf: [
          objectOf<NonNullable<ModelDescription["grid"]>>({ elevation: limits, height: limits, maxError }),
          { type: "null" },
        ],
      },
    }),
  };
}
