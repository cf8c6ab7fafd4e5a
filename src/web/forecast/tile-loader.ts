// A bundle of its own, so that a visit that needs no tile does not load the reader.
import { Catalogue } from "../../forecast/catalogue/catalogue.ts";
import { CatalogueTiles } from "../../forecast/catalogue/catalogue-tiles.ts";
import { openService } from "../../forecast/catalogue/http.ts";
import type { RunSource } from "../../forecast/catalogue/run-source.ts";

/** Only a tile never changes. */
const revalidating: typeof fetch = (url, init) =>
  fetch(url, { ...init, cache: String(url).endsWith(".bin") ? "default" : "no-cache" });

/** The service's runs, with no tile loaded yet. @throws ForecastError */
export async function openTiles(): Promise<CatalogueTiles> {
  return new CatalogueTiles(new Catalogue<RunSource>(await openService("", { fetch: revalidating })));
}
