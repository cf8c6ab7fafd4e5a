import { ForecastError } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import { fieldName, GFS_FIELDS, type GfsField } from "../gfs/fields.ts";
import type { GribField } from "../grib/field.ts";
import { readMessage } from "../grib/message.ts";
import type { BodyBuffer } from "./body-buffer.ts";
import { RetryableError } from "./faults.ts";
import { type InventoryEntry, readInventory } from "./inventory.ts";
import type { Requests } from "./requests.ts";

/** Two fields at 0.25°, unpacked to 32 bits, would fit. A real one takes about 1 MB. */
const MAX_MESSAGE_BYTES = 8 * 2 ** 20;

type Entries = ReadonlyMap<GfsField, InventoryEntry>;

/** Reads what a server sent. If it makes no sense, the request is worth repeating. */
function understood<T>(read: () => T, context: string): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ForecastError ? new RetryableError("inventory", `${context} ${error.message}`) : error;
  }
}

/** The GRIB2 file of one step on a server, from which single fields are downloaded. */
export class StepFile {
  readonly url: string;
  private readonly requests: Requests;
  private readonly run: number;
  private readonly step: number;
  private entries: Promise<Entries> | undefined;

  constructor(requests: Requests, url: string, run: number, step: number) {
    this.requests = requests;
    this.url = url;
    this.run = run;
    this.step = step;
  }

  /**
   * Reads the inventory, unless that has been done.
   * @throws MissingFileError if the server has none.
   */
  open(): Promise<Entries> {
    this.entries ??= this.requests.retrying(async () => this.select(await this.requests.text(`${this.url}.idx`)));
    return this.entries;
  }

  /** About how many bytes the needed fields take. One that ends the file, and so has no length, is taken as average. */
  async size(): Promise<number> {
    const lengths = [...(await this.open()).values()].flatMap(({ length }) => length ?? []);
    return (GFS_FIELDS.length * lengths.reduce((sum, length) => sum + length, 0)) / Math.max(lengths.length, 1);
  }

  /** The field refers to the buffer's memory. */
  download(wanted: GfsField, buffer: BodyBuffer): Promise<{ field: GribField; bytes: number }> {
    return this.requests.retrying(async () => {
      const opened = this.open();
      const { offset, length = MAX_MESSAGE_BYTES } = (await opened).get(wanted) as InventoryEntry;
      try {
        const message = await this.requests.range(this.url, offset, Math.min(length, MAX_MESSAGE_BYTES), buffer);
        return { field: this.identify(wanted, message, offset), bytes: message.length };
      } catch (error) {
        // The fault may be the inventory's, and may have been fixed since.
        if (error instanceof RetryableError && error.kind === "inventory" && this.entries === opened) {
          this.entries = undefined;
        }
        throw error;
      }
    });
  }

  private select(text: string): Entries {
    const all = understood(() => readInventory(text), `${this.url}.idx cannot be read.`);
    const ours = all.filter(({ run, step }) => run === this.run && step === this.step);
    const entries = new Map<GfsField, InventoryEntry>();
    for (const field of GFS_FIELDS) {
      const entry = ours.find(({ variable, level }) => variable === field.variable && level === field.level);
      if (!entry) {
        const what = ours.length > 0 ? fieldName(field) : `anything for step ${this.step} h of ${toMinute(this.run)}`;
        throw new RetryableError("inventory", `${this.url}.idx does not list ${what}.`);
      }
      entries.set(field, entry);
    }
    return entries;
  }

  /** NOAA has served wrong offsets, so only a message's own sections are believed. */
  private identify(wanted: GfsField, message: Uint8Array, offset: number): GribField {
    const context = `The inventory of ${this.url} gives offset ${offset} for ${fieldName(wanted)}, but`;
    const field = understood(() => readMessage(message), `${context} that cannot be read.`).find(wanted.matches);
    if (!field) throw new RetryableError("inventory", `${context} another field is there.`);
    if (field.run !== this.run || field.step !== this.step) {
      const found = `step ${field.step ?? "?"} h of ${toMinute(field.run)}`;
      throw new RetryableError(
        "inventory",
        `${context} that is of ${found}, not ${this.step} h of ${toMinute(this.run)}.`,
      );
    }
    return field;
  }
}
