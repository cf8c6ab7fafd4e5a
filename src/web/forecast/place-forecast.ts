import type { OpenedTile } from "../../client/tile-download.ts";
import { tileIndexAt } from "../../forecast/file/tile-index.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { Fields } from "../../query/fields.ts";
import { whereabouts } from "../../query/resolve/position.ts";
import { type Data, NO_DATA } from "../../service/data.ts";
import { Channel } from "../service.ts";

/** Set by scripts/build-web.ts. */
declare const TILE_LOADER_URL: string;

/** What the page knows of the service's forecast at the form's place. */
export type ForecastState =
  | { readonly kind: "no-place" | "loading" | "not-set-up" }
  | { readonly kind: "failed"; readonly message: string }
  | ({ readonly kind: "ready" } & OpenedTile);

/** The part of `/health` that is read here. */
interface Health {
  readonly forecast?: { readonly id: string };
  readonly forecastError?: string;
}

const NO_PLACE: ForecastState = { kind: "no-place" };
const LOADING: ForecastState = { kind: "loading" };
const NOT_SET_UP: ForecastState = { kind: "not-set-up" };
/** As long as the service lets its listing be cached. */
const LIFETIME_MS = 60_000;

function tileIndexOf(fields: Fields): number | undefined {
  const { latitude, longitude } = whereabouts(fields);
  return latitude === undefined || longitude === undefined ? undefined : tileIndexAt(latitude, longitude);
}

/** What the library needs in order to answer as the service would. */
export function dataOf(state: ForecastState): Data {
  if (state.kind === "failed") return { forecast: new ForecastError(state.message) };
  if (state.kind === "loading") return { forecast: new ForecastError("The forecast is loading.") };
  if (state.kind !== "ready") return NO_DATA;
  const { tile } = state;
  return { forecast: { source: tile.source, run: tile.run, times: tile.times, tileAt: () => tile } };
}

/** Fetches the tile for the form's place. It keeps only the last: the browser's cache has the others. */
export class PlaceForecast {
  private last: { readonly index: number; readonly state: ForecastState; readonly at: number } | undefined;
  private pending: { readonly index: number; readonly done: Promise<void> } | undefined;
  private failedImports = 0;

  stateAt(fields: Fields): ForecastState {
    const index = tileIndexOf(fields);
    if (index === undefined) return NO_PLACE;
    const { last } = this;
    return last && (last.index === index || last.state === NOT_SET_UP) ? last.state : LOADING;
  }

  /** Asks the service, unless what is known is recent and no failure. Never rejects. */
  async load(fields: Fields): Promise<void> {
    const { kind } = this.stateAt(fields);
    const recent = this.last && Date.now() - this.last.at < LIFETIME_MS;
    if (recent && (kind === "ready" || kind === "not-set-up")) this.pending = undefined;
    else await this.reload(fields);
  }

  async reload(fields: Fields): Promise<void> {
    const index = tileIndexOf(fields);
    if (index === undefined) return;
    if (this.pending?.index !== index) {
      const done: Promise<void> = this.fetchState(index).then((state) => {
        // The form may have moved on to another tile.
        if (this.pending?.done !== done) return;
        this.last = { index, state, at: Date.now() };
        this.pending = undefined;
      });
      this.pending = { index, done };
    }
    await this.pending.done;
  }

  private async fetchState(index: number): Promise<ForecastState> {
    // The listing would tell of no forecast by a 404, and of a failing one by a 503, which the browser logs as errors.
    const health = await new Channel<Health>((response) => response.json()).ask("/health");
    const message = health?.ok ? health.value.forecastError : health?.message;
    if (message) return { kind: "failed", message };
    const served = health?.ok && health.value.forecast;
    if (!served) return NOT_SET_UP;
    const known = this.last?.index === index ? this.last.state : undefined;
    const atHand = known?.kind === "ready" ? [known] : [];
    if (atHand[0]?.runId === served.id) return atHand[0];
    try {
      const { loadTile } = await this.importLoader();
      return { kind: "ready", ...(await loadTile(index, atHand)) };
    } catch (error) {
      return { kind: "failed", message: error instanceof Error ? error.message : String(error) };
    }
  }

  /** A browser remembers that an import failed, so each further try has another fragment. */
  private importLoader(): Promise<typeof import("./tile-loader.ts")> {
    return import(`${TILE_LOADER_URL}#${this.failedImports}`).catch(() => {
      this.failedImports++;
      throw new Error("A part of this page could not be fetched.");
    });
  }
}
