import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { FORMAT_VERSION, GridError, type GridListing } from "../grid/format.ts";
import { QueryError } from "../query/errors.ts";
import { type Grid, openGrid } from "../service/open-grid.ts";
import { show } from "../support/wording.ts";
import { unlessAborted } from "./abort.ts";
import { readStored, writeStored } from "./grid-store.ts";
import { SharedAttempts } from "./shared-attempts.ts";
import type { GridStorage } from "./storage.ts";
import { isPath, jsonWith, send, type Transport } from "./transport.ts";

export interface OfflineGrid extends Grid {
  /** Of the grid file, as `/v1/grids` lists it. */
  readonly sha256: string;
  /** False if there is no storage or it refused the grid. It then works only until the app closes. */
  readonly stored: boolean;
}

interface Opened {
  readonly grid: OfflineGrid;
  readonly bytes: Uint8Array;
}

/** Hashed in plain JavaScript, since React Native has no `crypto.subtle`. */
function open(model: string, bytes: Uint8Array, stored: boolean): Opened {
  const grid = openGrid(bytes);
  if (grid.model !== model) throw new GridError(`The grid is for ${grid.model}, not ${model}.`);
  return { bytes, grid: { ...grid, sha256: bytesToHex(sha256(bytes)), stored } };
}

/** One model's grid: in memory, else from storage, else from the service. */
export class GridKeeper {
  private readonly transport: Transport;
  private readonly storage: GridStorage | undefined;
  private readonly model: string;
  private current: Opened | undefined;
  /** Of the newest good record in storage. */
  private sequence = -1;
  private readonly attempts = new SharedAttempts<OfflineGrid>();

  constructor(transport: Transport, storage: GridStorage | undefined, model: string) {
    this.transport = transport;
    this.storage = storage;
    this.model = model;
  }

  async get(signal: AbortSignal | undefined): Promise<OfflineGrid> {
    await unlessAborted(this.restore(), signal);
    return (
      this.current?.grid ?? this.attempts.runUnlessJustFailed(this.model, (shared) => this.refresh(shared), signal)
    );
  }

  async update(signal: AbortSignal | undefined): Promise<OfflineGrid> {
    await unlessAborted(this.restore(), signal);
    return this.attempts.run(this.model, (shared) => this.refresh(shared), signal);
  }

  private async restore(): Promise<void> {
    if (this.current || !this.storage) return;
    const found = await readStored(this.storage, this.model, (bytes) => open(this.model, bytes, true));
    if (!found || this.current) return;
    this.current = found.value;
    this.sequence = found.sequence;
  }

  /** Nothing is replaced, in memory or in storage, before the new grid has been verified and opened. */
  private async refresh(signal: AbortSignal | undefined): Promise<OfflineGrid> {
    const listing = await this.listing(signal);
    let next = this.current?.grid.sha256 === listing.sha256 ? this.current : await this.download(listing, signal);
    if (
      !next.grid.stored &&
      this.storage &&
      (await writeStored(this.storage, this.model, this.sequence + 1, next.bytes))
    ) {
      this.sequence++;
      next = { ...next, grid: { ...next.grid, stored: true } };
    }
    this.current = next;
    return next.grid;
  }

  private async listing(signal: AbortSignal | undefined): Promise<GridListing> {
    const readManifest = jsonWith<{ grids: GridListing[] }>("grids");
    const { models, listings } = await send(this.transport, {
      path: "/v1/grids",
      signal,
      read: async (response) => {
        const { grids } = await readManifest(response);
        if (!grids.every((grid) => isPath(grid.url))) throw new Error("a grid's url is not a path.");
        return { models: grids.map((grid) => grid.model), listings: grids.filter((grid) => grid.model === this.model) };
      },
    });
    if (listings.length === 0) {
      const detail = `model is ${show(this.model)}, but the service has grids only for ${models.join(", ")}.`;
      throw new QueryError([{ parameter: "model", detail }]);
    }
    const readable = listings.find((grid) => grid.formatVersion <= FORMAT_VERSION);
    if (readable) return readable;
    const versions = `version ${listings[0].formatVersion}, and this release reads up to version ${FORMAT_VERSION}`;
    throw new GridError(`The service's ${this.model} grid is ${versions}. Update tropo-delay to a newer release.`);
  }

  private download(listing: GridListing, signal: AbortSignal | undefined): Promise<Opened> {
    return send(this.transport, {
      path: listing.url,
      accept: "application/msgpack",
      signal,
      read: async (response) => {
        const bytes = new Uint8Array(await response.arrayBuffer());
        if (bytes.length !== listing.bytes)
          throw new GridError(`The grid has ${bytes.length} bytes, not ${listing.bytes}.`);
        const opened = open(this.model, bytes, false);
        if (opened.grid.sha256 !== listing.sha256) throw new GridError("The grid's SHA-256 is not the manifest's.");
        return opened;
      },
    });
  }
}
