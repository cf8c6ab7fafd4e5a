import { ForecastError, type ForecastSpan, spanOf } from "../../models/forecast/tiles.ts";
import type { RequestContext } from "../context.ts";
import { type ForecastStore, storeOf } from "../forecast/store.ts";
import { logForecastError } from "../log.ts";
import { headersFor, NO_STORE } from "../responses.ts";

export interface Health {
  /** The service answers, whatever the state of its forecast. */
  readonly status: "ok";
  /** Absent unless a run is being served. */
  readonly forecast?: ForecastSpan & { readonly id: string };
  /** Why the forecast cannot be read. */
  readonly forecastError?: string;
}

async function forecastHealth(store: ForecastStore): Promise<Omit<Health, "status">> {
  try {
    const { run } = await store.readCurrent();
    return run ? { forecast: { ...spanOf(await store.currentHeader(run.id)), id: run.id } } : {};
  } catch (error) {
    if (!(error instanceof ForecastError)) throw error;
    logForecastError("/health", error);
    return { forecastError: error.message };
  }
}

export async function getHealth(c: RequestContext): Promise<Response> {
  const store = storeOf(c.env.FORECAST);
  const health: Health = { status: "ok", ...(store && (await forecastHealth(store))) };
  return new Response(JSON.stringify(health), { headers: headersFor("application/json", NO_STORE) });
}
