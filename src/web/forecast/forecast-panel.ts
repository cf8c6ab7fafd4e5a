import type { CatalogueTiles } from "../../forecast/catalogue/catalogue-tiles.ts";
import { traitsOf } from "../../models/forecast/sources.ts";
import type { Period } from "../../models/forecast/tiles.ts";
import { DEFAULT_MODEL } from "../../models/registry.ts";
import type { Fields } from "../../query/fields.ts";
import { dependsOnData } from "../../service/data.ts";
import { toMinute } from "../../support/wording.ts";
import { Chart } from "../charts/chart.ts";
import { showLegend } from "../charts/legend.ts";
import type { Receiver } from "../check.ts";
import { byId, setText } from "../dom.ts";
import type { QueryForm } from "../form/form.ts";
import { type Inputs, PLACE_MODEL } from "../inputs.ts";
import { counted, instantText, runName } from "../text.ts";
import { forecastFigure } from "./forecast-figure.ts";
import { nearestInstant, nearestPeriod } from "./periods.ts";
import { type ForecastState, instantsFor, positionIn } from "./place-forecast.ts";

const WITHOUT_TILES = {
  "no-place": "Give a latitude and a longitude, or pick a place on the map, to see whether there is a forecast for it.",
  loading: "Loading the forecast…",
  "not-set-up": "This service has no forecast set up, so auto answers with climate: your region’s usual air.",
};

/** How the form stands to the forecast. */
interface Standing {
  readonly status: string;
  /** For the date's field. */
  readonly hint?: string;
  /** What to change for an answer from the forecast, if anything. */
  readonly offer?: { readonly label: string; readonly change: Inputs } | undefined;
}

function periodText({ from, to }: Period, year: boolean): string {
  const [first, last] = [from, to].map((time) => instantText(time, { year }));
  return from === to ? `only ${first}` : `${first.replace(/\sUTC$/, "")} to ${last}`;
}

function standingOf({ catalogue }: CatalogueTiles, fields: Fields): Standing {
  const { date, model = DEFAULT_MODEL.name } = fields;
  const time = date ?? Date.now();
  const periods = catalogue.covers(positionIn(fields));
  const period = nearestPeriod(periods, time);
  if (!period) return { status: "The forecast does not cover this place." };

  const others = periods.length > 1 ? `, and ${counted(periods.length - 1, "other period")}` : "";
  const sentences = [
    `The forecast covers ${periodText(period, true)}${others}.`,
    `Its newest run is ${runName(catalogue.newest)}.`,
  ];
  const nearest = nearestInstant(period, time);
  const change: Inputs = {};
  if (nearest !== date) {
    sentences.push(date === undefined ? "It needs a date." : "Your date is not covered.");
    Object.assign(change, { season: "", month: "", date: toMinute(nearest) });
  }
  if (!dependsOnData(fields)) {
    sentences.push(`The answer above is by ${model}, which does not use it.`);
    change.model = PLACE_MODEL;
  }
  const label = `Answer from the forecast${change.date ? ` at ${instantText(nearest)}` : ""}`;
  const isOtherYear = new Date(period.to).getUTCFullYear() !== new Date(time).getUTCFullYear();
  return {
    status: sentences.join(" "),
    hint: `Forecast: ${periodText(period, isOtherYear)}${others}`,
    offer: change.date || change.model ? { label, change } : undefined,
  };
}

function standingIn(state: ForecastState, fields: Fields): Standing {
  if (state.kind === "ready") return standingOf(state.tiles, fields);
  if (state.kind === "failed") return { status: `The forecast could not be loaded. ${state.message}` };
  return { status: WITHOUT_TILES[state.kind] };
}

/** The forecast at the form's place, or why there is none. */
export class ForecastPanel {
  private readonly chart = new Chart("forecast-chart");
  private offer: Standing["offer"];

  constructor(form: QueryForm, retry: () => void) {
    byId("forecast-retry").addEventListener("click", retry);
    byId("forecast-use").addEventListener("click", () => this.offer && form.change(this.offer.change));
  }

  show(state: ForecastState, receiver: Receiver | undefined, fields: Fields): void {
    const { status, hint = "", offer } = standingIn(state, fields);
    this.offer = offer;
    setText(byId("forecast-status"), status);
    byId("forecast-retry").hidden = state.kind !== "failed";
    byId("forecast-use").hidden = !offer;
    byId("forecast-use").textContent = offer?.label ?? "";
    const instants = state.kind === "ready" ? instantsFor(state.tiles, fields) : [];
    // While more tiles load, the chart and the hint keep their room, or the map would jump under the pointer.
    if (state.kind !== "loading") {
      byId("forecast-shown").hidden = instants.length === 0;
      byId("date-covered").textContent = hint;
    }
    if (state.kind !== "ready" || instants.length === 0) {
      this.chart.show(() => undefined, status);
      return;
    }
    this.chart.show(() => {
      const figure = receiver && forecastFigure(receiver, instants, fields.date);
      if (figure) showLegend("forecast-legend", figure.lines);
      return figure;
    }, receiver && "The forecast does not cover this height.");
    const runs = state.tiles.catalogue.during(instants[0], instants[instants.length - 1]);
    byId("forecast-credit").textContent = [...new Set(runs.map((run) => traitsOf(run).credit))].join(" ");
  }
}
