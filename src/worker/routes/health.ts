import { getRange, spotCheck } from "../../forecast/bucket/run-file.ts";
import { isoCovers } from "../../forecast/catalogue/catalogue.ts";
import { ForecastError, type ForecastSpan, spanOf } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import type { RequestContext } from "../context.ts";
import { type BucketRun, type ForecastStore, fromBucket, storeOf } from "../forecast/store.ts";
import { logForecastError } from "../log.ts";
import { headersFor, NO_STORE } from "../responses.ts";

const ROUTE = "/health";

export interface Health {
  /** The service answers, whatever the state of its forecast. */
  readonly status: "ok";
  /** The current run. Absent unless it is being served and could be read. */
  readonly forecast?: ForecastSpan & { readonly id: string };
  /** The times that the forecast answers, past runs included. */
  readonly covers?: readonly { readonly from: string; readonly to: string }[];
  /** Why the forecast, or a past run of it, cannot be read. */
  readonly forecastError?: string;
}

/** It reads the bucket itself, since the caches would hide a fault there. */
function check({ bucket }: ForecastStore, run: BucketRun): Promise<void> {
  return spotCheck(run, (range) => fromBucket(() => getRange(bucket, run.id, range)));
}

function reported(error: unknown, prefix = ""): Pick<Health, "forecastError"> {
  if (!(error instanceof ForecastError)) throw error;
  logForecastError(ROUTE, error);
  return { forecastError: prefix + error.message };
}

/** Checks the current run, and one of the others at random. */
async function forecastHealth(store: ForecastStore): Promise<Omit<Health, "status">> {
  const { served, failure } = await store.readPointer(ROUTE);
  if (failure) return { forecastError: failure.message };
  if (!served) return {};
  const { current, catalogue } = served;
  await check(store, current);
  const health = { forecast: { ...spanOf(current), id: current.id }, covers: isoCovers(catalogue) };
  const others = catalogue.runs.filter((run) => run !== current);
  if (others.length === 0) return health;
  const other = others[Math.floor(Math.random() * others.length)];
  return check(store, other).then(
    () => health,
    (error: unknown) => ({ ...health, ...reported(error, `The run of ${toMinute(other.run)} cannot be read. `) }),
  );
}

export async function getHealth(c: RequestContext): Promise<Response> {
  const store = storeOf(c.env.FORECAST);
  const health: Health = { status: "ok", ...(store && (await forecastHealth(store).catch(reported))) };
  return new Response(JSON.stringify(health), { headers: headersFor("application/json", NO_STORE) });
}
