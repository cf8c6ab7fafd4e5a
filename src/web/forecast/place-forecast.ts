import type { CatalogueTiles } from "../../forecast/catalogue/catalogue-tiles.ts";
import { ForecastError, type Position } from "../../models/forecast/tiles.ts";
import type { Fields } from "../../query/fields.ts";
import { whereabouts } from "../../query/resolve/position.ts";
import { type Data, NO_DATA, needOf, type PlaceAndDate } from "../../service/data.ts";
import { askForecast } from "../service.ts";
import { chartedInstants } from "./periods.ts";

/** Set by scripts/build-web.ts. */
declare const TILE_LOADER_URL: string;

/** What the page knows of the service's forecast at the form's place. */
export type ForecastState =
  | { readonly kind: "no-place" | "loading" | "not-set-up" }
  | { readonly kind: "failed"; readonly message: string }
  | { readonly kind: "ready"; readonly tiles: CatalogueTiles; readonly edition: string };

const NO_PLACE: ForecastState = { kind: "no-place" };
const LOADING: ForecastState = { kind: "loading" };
const NOT_SET_UP: ForecastState = { kind: "not-set-up" };
/** As long as the service lets its list of runs be cached. */
const LIFETIME_MS = 60_000;

export function positionIn(fields: Fields): Position | undefined {
  const { latitude, longitude } = whereabouts(fields);
  return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
}

/** The times that the forecast's chart shows. */
export function instantsFor(tiles: CatalogueTiles, fields: Fields): number[] {
  return chartedInstants(tiles.catalogue.covers(positionIn(fields)), fields.date ?? Date.now());
}

/** What the answer, the comparison and the forecast's chart need between them. */
function placesFor(tiles: CatalogueTiles, fields: Fields, position: Position): PlaceAndDate[] {
  const { places = [] } = needOf(fields.with("model", "forecast"));
  return [...places, ...instantsFor(tiles, fields).map((date) => ({ ...position, date }))];
}

/** What the library needs in order to answer as the service would. */
export function dataOf(state: ForecastState): Data {
  switch (state.kind) {
    case "ready":
      return { forecast: state.tiles };
    case "failed":
      return { forecast: new ForecastError(state.message) };
    case "loading":
      return { forecast: new ForecastError("The forecast is loading.") };
    case "no-place":
    case "not-set-up":
      return NO_DATA;
  }
}

/** Keeps the service's list of runs, and loads their tiles for the form's place and date. */
export class PlaceForecast {
  private state = LOADING;
  private listedAt = Number.NEGATIVE_INFINITY;
  private listing: Promise<void> | undefined;
  private failedImports = 0;

  stateAt(fields: Fields): ForecastState {
    const { state } = this;
    const position = positionIn(fields);
    if (!position) return NO_PLACE;
    if (state.kind !== "ready") return state;
    return placesFor(state.tiles, fields, position).every((place) => state.tiles.has(place)) ? state : LOADING;
  }

  /** Lists the runs again, unless the last list is recent and nothing has failed. */
  async load(fields: Fields, { afresh = false } = {}): Promise<void> {
    const position = positionIn(fields);
    if (!position) return;
    if (afresh || this.state.kind === "failed" || Date.now() - this.listedAt >= LIFETIME_MS) {
      this.listing ??= this.list().then((state) => {
        [this.state, this.listedAt, this.listing] = [state, Date.now(), undefined];
      });
    }
    await this.listing;
    const { state } = this;
    if (state.kind !== "ready") return;
    state.tiles.release();
    await state.tiles.load(placesFor(state.tiles, fields, position));
    const { failure } = state.tiles;
    if (failure && this.state === state) this.state = { kind: "failed", message: failure.message };
  }

  private async list(): Promise<ForecastState> {
    const served = await askForecast();
    if (!served.ok) return { kind: "failed", message: served.message };
    if (!served.value) return NOT_SET_UP;
    const edition = JSON.stringify(served.value);
    if (this.state.kind === "ready" && this.state.edition === edition) return this.state;
    try {
      const { openTiles } = await this.importLoader();
      return { kind: "ready", tiles: await openTiles(), edition };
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
