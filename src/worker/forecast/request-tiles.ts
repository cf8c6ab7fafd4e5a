import { startOf } from "../../forecast/bucket/layout.ts";
import { CatalogueTiles } from "../../forecast/catalogue/catalogue-tiles.ts";
import { TILE_SIZE } from "../../forecast/file/tile-index.ts";
import { limitError } from "../../formats/rows.ts";
import type { PlaceAndDate } from "../../service/data.ts";
import { MAX_BUCKET_READS, MAX_TILE_BYTES_A_REQUEST, MAX_TILES } from "../../service/limits.ts";
import type { BucketRun, Served } from "./store.ts";
import type { TileReader } from "./tile-reader.ts";

function tooMany(what: string): Error {
  return limitError(
    `The request needs more than ${what}. ` +
      "Split it by region or by date, or use the tropo command with --forecast, which has no limit.",
  );
}

/** The runs that one request has settled on, and their tiles. Each tile is read at most once, and held to the end. */
export class RequestTiles {
  readonly tiles: CatalogueTiles<BucketRun>;
  /** Whether every date asked about is answered by a run older than the newest, which no new run will change. */
  isPast: boolean | undefined = undefined;
  private readonly served: Served;

  constructor(served: Served, reader: TileReader) {
    this.tiles = new CatalogueTiles(served.catalogue, ({ id }, index) => reader.load(id, index));
    this.served = served;
  }

  /** Of the runs whose tiles are held. */
  get runIds(): string[] {
    return [...new Set(this.tiles.held.map(({ run }) => run.id))].sort();
  }

  has(place: PlaceAndDate): boolean {
    if (this.isPast !== false) {
      const { current, catalogue } = this.served;
      const { latitude, longitude, date } = place;
      this.isPast = date < startOf(current) && catalogue.choose(latitude, longitude, date) !== undefined;
    }
    return this.tiles.has(place);
  }

  /**
   * The bytes that it will hold once it has loaded these places.
   * @throws LimitError. Cached tiles count too, so that a request is not refused by one isolate and served by another.
   */
  bytesWith(places: readonly PlaceAndDate[]): number {
    const missing = this.tiles.missing(places.filter((place) => !this.has(place)));
    const all = [...this.tiles.held, ...missing];
    if (new Set(all.map(({ index }) => index)).size > MAX_TILES) {
      throw tooMany(`${MAX_TILES} tiles of the forecast, each ${TILE_SIZE}° by ${TILE_SIZE}°`);
    }
    if (all.length + new Set(all.map(({ run }) => run)).size > MAX_BUCKET_READS) {
      throw tooMany(`${MAX_BUCKET_READS} reads of the forecast: one for each run, and one for each tile of each run`);
    }
    const bytes = all.reduce((sum, { run }) => sum + run.meanTileBytes, 0);
    // The tile that crosses the limit is allowed.
    if (all.length > 0 && bytes - all[all.length - 1].run.meanTileBytes >= MAX_TILE_BYTES_A_REQUEST) {
      throw tooMany(
        `${Math.ceil((MAX_TILE_BYTES_A_REQUEST * all.length) / bytes)} tiles of this forecast, whose tiles are large`,
      );
    }
    return bytes;
  }

  /** @throws LimitError */
  async load(places: readonly PlaceAndDate[]): Promise<void> {
    this.bytesWith(places);
    await this.tiles.load(places);
  }
}
