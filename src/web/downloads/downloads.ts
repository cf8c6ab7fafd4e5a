import { FORMATS, type Format } from "../../formats/format.ts";
import { echo } from "../../query/echo.ts";
import { namesOf } from "../../query/parameters.ts";
import { likelyInputs } from "../../query/resolve/inputs.ts";
import { readPairs } from "../../query/text/pairs.ts";
import { MAX_CELLS } from "../../service/limits.ts";
import { SERIES_MODELS } from "../../service/series/series.ts";
import { planTable, type TablePlan } from "../../service/table.ts";
import { toMinute } from "../../support/wording.ts";
import { orGap } from "../charts/sample.ts";
import { type Checked, type Receiver, without, withoutGrid } from "../check.ts";
import { byId } from "../dom.ts";
import { type Inputs, PLACE_MODEL, positionOf, queryString } from "../inputs.ts";
import { counted, HOUR_MS, instantText, placeName } from "../text.ts";
import { DownloadLinks } from "./links.ts";

const FORMAT_LABELS: Readonly<Record<Format, string>> = { json: "JSON", csv: "CSV", msgpack: "MessagePack" };
const SERIES_HOURS = 24;

/** A table or a series for the form, or only why there is none. */
interface Offer {
  readonly about: string;
  readonly query?: Readonly<Record<string, string | undefined>>;
  /** The parts of the file's name. */
  readonly name?: readonly string[];
}

/** As in 48.2N-16.4E. */
function placeInName({ query: { latitude, longitude } }: Receiver): string {
  return latitude === undefined ? "" : placeName(latitude, longitude).replaceAll("° ", "").replace(", ", "-");
}

function tableOffer(inputs: Inputs, { fields, receiver }: Checked): Offer {
  if (!receiver) return { about: "No table while the form’s place, time or model has an error." };
  const planFor = (query: Inputs): TablePlan | null =>
    orGap(() =>
      planTable(readPairs(Object.entries(withoutGrid(query)), ["elevations", "heights"]), receiver.data, MAX_CELLS),
    );
  const atOwnHeight = without(inputs, ["elevation", "azimuth"]);
  const atAnyHeight = without(atOwnHeight, ["height"]);
  // A measurement belongs to the height that it was made at, and ECEF coordinates include their height.
  const isTied = fields.hasAny("ecef") || likelyInputs(fields).airAtObserver(fields) !== undefined;
  const usual = isTied ? null : planFor(atAnyHeight);
  const plan = usual ?? planFor(atOwnHeight);
  if (!plan) return { about: "No table for what the form holds." };

  const { height = 0 } = echo(fields, receiver.site.elevationType);
  const heights = usual ? [...new Set([...usual.heights, height])].sort((a, b) => a - b) : plan.heights;
  const size = heights.length > 1 ? `by ${heights.length} heights, yours among them` : "at your height";
  return {
    about: `${counted(plan.elevations.length, "elevation")} ${size}, for the form’s place, time and model.`,
    query: usual ? { ...atAnyHeight, heights: heights.join(",") } : atOwnHeight,
    name: [placeInName(receiver), receiver.site.model.name],
  };
}

function seriesOffer(inputs: Inputs, { fields: { date, model }, receiver }: Checked): Offer {
  if (receiver?.query.latitude === undefined || date === undefined) {
    return { about: "Give a place and a date for a day of zenith delays and mapping coefficients." };
  }
  const from = Math.floor(date / HOUR_MS) * HOUR_MS;
  const chosen = model && SERIES_MODELS.includes(model) ? model : PLACE_MODEL;
  const base = Object.fromEntries(namesOf("base").map((name) => [name, inputs[name]]));
  const span = { from: toMinute(from), to: toMinute(from + SERIES_HOURS * HOUR_MS), step: "1h" };
  const what = `Hourly for a day from ${instantText(from)}, by ${chosen}, without measured weather`;
  return {
    about: `${what}. Any language gets each satellite’s delay from it by a short formula.`,
    query: {
      ...positionOf(inputs),
      ...(inputs.baseDelay && { ...base, baseDate: inputs.baseDate ?? inputs.date }),
      model: chosen,
      ...span,
    },
    name: [placeInName(receiver), chosen, span.from.split("T")[0]],
  };
}

/** Keeps the links of the table and the series pointed at the form's place, time and model. */
export class Downloads {
  private readonly links = { table: new DownloadLinks("table"), series: new DownloadLinks("series") };

  show(inputs: Inputs, checked: Checked): void {
    this.offer("table", tableOffer(inputs, checked));
    this.offer("series", seriesOffer(inputs, checked));
  }

  private offer(route: "table" | "series", { about, query, name = [] }: Offer): void {
    byId(`${route}-about`).textContent = about;
    const stem = ["tropo", route, ...name].filter((part) => part !== "").join("-");
    const downloads = FORMATS.map((format) => ({
      label: FORMAT_LABELS[format],
      file: query && { url: `/v1/${route}${queryString({ ...query, format })}`, name: `${stem}.${format}` },
    }));
    this.links[route].show(downloads);
  }
}
