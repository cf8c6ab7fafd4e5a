import { SERIES_COLUMNS } from "../../formats/series.ts";
import { PARAMETERS } from "../../query/parameters.ts";
import { MAX_SERVED_EPOCHS, NOT_IN_A_SERIES, SERIES_MODELS } from "../../service/series/series.ts";
import { DEFAULT_STEP } from "../../service/series/span.ts";
import type { Series, SeriesEpoch } from "../../service/series/types.ts";
import { queryParameters } from "./parameters.ts";
import { arrayOf, number, objectOf, oneWordOf, ref, type Schema, text } from "./schema.ts";

const FORMULA = `With s the sine of the geometric elevation e, the azimuth A, and the receiver Δh above the place, \
interpolate each number linearly in time. Then:

    m(a, b, c) = (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)))
    rangeError = hydrostatic · exp(−Δh / hydrostaticScale) · m(ah, bh, ch)
               + wet · exp(−Δh / wetScale) · m(aw, bw, cw)
               + (north · cos A + east · sin A) / (s · tan e + 0.0032)`;

export const SERIES_CSV = `The header ${SERIES_COLUMNS.join(",")} and a row for each epoch.`;

function parameters(): Schema[] {
  const inQuery = (name: string, description: string, more: Schema): Schema => ({
    name,
    in: "query",
    description,
    schema: text(),
    ...more,
  });
  const own: readonly unknown[] = [...NOT_IN_A_SERIES, "model", "elevationType"];
  return [
    inQuery("from", "The first epoch: ISO 8601 (UTC if it has no zone), or Unix seconds or milliseconds.", {
      required: true,
      example: "2024-03-15T00:00:00Z",
    }),
    inQuery("to", "The last epoch, in the same forms.", { required: true, example: "2024-03-16T00:00:00Z" }),
    inQuery("step", `Between epochs, such as 30s, 30min, 3h or 1d. Default ${DEFAULT_STEP}.`, { example: "3h" }),
    inQuery("model", "Default auto.", { schema: oneWordOf(SERIES_MODELS) }),
    ...queryParameters("absent", ["latitude", "longitude"]).filter(({ name }) => !own.includes(name)),
  ];
}

/** All of `GET /v1/series` but its responses, which are as a table's. */
export function seriesOperation(): Schema {
  return {
    operationId: "getSeries",
    tags: ["Corrections"],
    summary: "One place's delays over a span of time",
    description: `The few numbers that give every satellite's delay, at up to ${MAX_SERVED_EPOCHS} epochs. ${FORMULA}`,
    parameters: parameters(),
  };
}

/** The arguments are the schemas that a series shares with other replies. */
export function seriesSchemas(units: Schema, forecast: Schema): Record<string, Schema> {
  const coefficient = (part: string): Schema => number(`Of the ${part} mapping function.`);
  const gradient = number("The gradient, in units. It is 0 from a model that has none.");
  const scale = number("The scale height of that zenith delay, in units.");
  return {
    Series: objectOf<Series>({
      units,
      epochs: arrayOf(ref("SeriesEpoch"), "In order of time."),
      forecasts: arrayOf(forecast, "The runs that gave any of the epochs."),
      input: {
        type: "object",
        description: "The query as it was understood.",
        properties: {
          ...Object.fromEntries(PARAMETERS.map(({ name }) => [name, ref(`Query/properties/${name}`)])),
          from: text(),
          to: text(),
          step: text(),
        },
      },
      warnings: arrayOf(ref("Warning"), "One of each code, from the first epoch that has it."),
    }),
    SeriesEpoch: objectOf<SeriesEpoch>({
      date: text("ISO 8601, in UTC."),
      model: oneWordOf(
        SERIES_MODELS.filter((name) => name !== "auto"),
        "The model that answered at this epoch.",
      ),
      hydrostatic: number("The hydrostatic zenith delay, in units."),
      wet: number("The wet zenith delay, in units."),
      sigma: number("The standard error of the total zenith delay, in units."),
      ah: coefficient("hydrostatic"),
      bh: coefficient("hydrostatic"),
      ch: coefficient("hydrostatic"),
      aw: coefficient("wet"),
      bw: coefficient("wet"),
      cw: coefficient("wet"),
      north: gradient,
      east: gradient,
      hydrostaticScale: scale,
      wetScale: scale,
    }),
  };
}
