import assert from "node:assert/strict";
import type { Delays } from "../../src/forecast/delays.ts";
import { type Forecast, openForecast } from "../../src/forecast.ts";
import { roundLength } from "../../src/formats/wire.ts";
import type { Query } from "../../src/index.ts";
import type { RowAnswer, Table } from "../../src/service/results.ts";
import { forecastBytes, HOUR, INVENTED_RUN } from "../support/invented-forecast.ts";
import { fullSizeDelays } from "../support/publish-invented.ts";
import { forecastQuery, searchOf } from "../support/sample-queries.ts";
import type { Job } from "./job.ts";

/** 648 tiles, which is more than an isolate keeps, so some are always being read again. */
const TILE_ROWS = 18;

/** The second is a twentieth moister, so that no answer could come from either. */
function twoRuns(): Delays[] {
  const later = fullSizeDelays(INVENTED_RUN + 3 * HOUR);
  const steps = later.steps.map((step) => ({ ...step, wet: step.wet.map((value) => 1.05 * value) }));
  return [fullSizeDelays(), { ...later, steps }];
}

/** Requests for the forecast. Every reply must be wholly of the one run that it names. */
export class ForecastJobs {
  readonly runs = twoRuns();
  /** How many replies came from each run. */
  readonly served = new Map<string, number>();
  private readonly forecasts: readonly Forecast[] = this.runs.map((delays) => openForecast(forecastBytes(delays)));

  at(i: number): Job {
    const query = forecastQuery(i, i % 2 === 0 ? "forecast" : "auto", TILE_ROWS);
    const common = { status: 200, checkAll: true } as const;
    if (i % 25 === 0) {
      const rows = Array.from({ length: 100 }, (_, row) => forecastQuery(i + Math.floor(row / 10), "auto", TILE_ROWS));
      const check = (body: string): void => this.check(rows, JSON.parse(body).results);
      return { ...common, kind: "forecast batch", path: "/v1/batch", body: JSON.stringify(rows), check };
    }
    if (i % 25 === 1) {
      // Few enough distinct tables that the cache holds the first run's when the second comes.
      const { elevation: _, ...site } = forecastQuery(i % 500, "auto", TILE_ROWS);
      const check = (body: string): void => {
        const { rangeError, forecast }: Table = JSON.parse(body);
        const cells = [5, 90].map((elevation) => ({ rangeError: rangeError[0][elevation - 5], forecast }));
        this.check(
          [
            { ...site, elevation: 5 },
            { ...site, elevation: 90 },
          ],
          cells,
        );
      };
      return { ...common, kind: "forecast table", path: `/v1/table${searchOf(site)}`, check };
    }
    const check = (body: string): void => this.check([query], [JSON.parse(body)]);
    return { ...common, kind: "forecast", path: `/v1/range-error${searchOf(query)}`, check };
  }

  private check(queries: readonly Query[], answers: readonly Pick<RowAnswer, "rangeError" | "forecast">[]): void {
    const source = this.forecasts.find(({ run }) => run === answers[0].forecast?.run);
    assert.ok(source, "The reply names no run that was published.");
    assert.deepEqual(
      answers.map(({ rangeError, forecast }) => [rangeError, forecast?.run]),
      queries.map((query) => [roundLength(source.rangeError(query).rangeError), source.run]),
    );
    this.served.set(source.run, (this.served.get(source.run) ?? 0) + 1);
  }
}
