import { SOURCE_TRAITS } from "../../models/forecast/sources.ts";
import { coversDate, type ForecastRun } from "../../models/forecast/tiles.ts";
import { Chart } from "../charts/chart.ts";
import { showLegend } from "../charts/legend.ts";
import type { Subject } from "../check.ts";
import { byId } from "../dom.ts";
import { instantText, runName } from "../text.ts";
import { forecastFigure } from "./forecast-figure.ts";
import type { ForecastState } from "./place-forecast.ts";

const WITHOUT_TILE = {
  "no-place": "Give a latitude and a longitude, or pick a place on the map, to see whether there is a forecast for it.",
  loading: "Loading the forecast…",
  "not-set-up": "This service has no forecast set up, so auto answers with climate: your region’s usual air.",
};

function coverage(run: ForecastRun, date: number | undefined): string {
  const [from, to] = [run.times[0], run.times[run.times.length - 1]].map((time) => instantText(time, { year: true }));
  const span = `The run ${runName(run)} covers ${from === to ? `only ${from}` : `${from} to ${to}`}.`;
  if (date === undefined) return `${span} For an answer from it, give a date in that span.`;
  return coversDate(run, date) ? span : `${span} Your date is outside that span.`;
}

function statusOf(state: ForecastState, date: number | undefined): string {
  if (state.kind === "ready") return coverage(state.tile, date);
  return state.kind === "failed" ? `The forecast could not be loaded. ${state.message}` : WITHOUT_TILE[state.kind];
}

/** The forecast at the form's place, or why there is none. */
export class ForecastPanel {
  private readonly chart = new Chart("forecast-chart");

  constructor(retry: () => void) {
    byId("forecast-retry").addEventListener("click", retry);
  }

  show(state: ForecastState, subject: Subject | undefined, date: number | undefined): void {
    const [status, text] = [byId("forecast-status"), statusOf(state, date)];
    // A screen reader would repeat it at each keystroke.
    if (status.textContent !== text) status.textContent = text;
    byId("forecast-retry").hidden = state.kind !== "failed";
    const run = state.kind === "ready" ? state.tile : undefined;
    // While another tile loads, the chart keeps its room, or the map would jump under the pointer.
    if (state.kind !== "loading") byId("forecast-shown").hidden = !run;
    if (!run) {
      this.chart.show(undefined, text);
      return;
    }
    const figure = subject && forecastFigure(subject, run);
    this.chart.show(figure, subject && "The forecast does not cover this height.");
    if (figure) showLegend("forecast-legend", figure.lines);
    byId("forecast-credit").textContent = SOURCE_TRAITS[run.source].credit;
  }
}
