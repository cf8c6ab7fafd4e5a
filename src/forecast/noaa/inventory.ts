import { ForecastError } from "../../models/forecast/tiles.ts";
import { show } from "../../support/wording.ts";

/** One line of the `.idx` file that lies beside each GRIB2 file. */
export interface InventoryEntry {
  /** Of the message that holds the field. Two fields may share one. */
  readonly offset: number;
  /** The bytes up to the next message. An inventory does not say where its last message ends. */
  readonly length: number | undefined;
  /** Unix milliseconds. */
  readonly run: number;
  /** As in "TMP" and "850 mb". */
  readonly variable: string;
  readonly level: string;
  /** Hours after the run began. Undefined for an average or a sum over a period. */
  readonly step: number | undefined;
}

/** `n:offset:d=YYYYMMDDHH:VAR:level:time:`. The fields of one message are numbered n.1, n.2. */
const LINE = /^\d+(?:\.\d+)?:(\d{1,15}):d=(\d{4})(\d\d)(\d\d)(\d\d):([^:]+):([^:]*):([^:]*):/;

function stepOf(time: string): number | undefined {
  const match = /^(\d{1,4}) (hour|day) fcst$/.exec(time);
  if (match) return Number(match[1]) * (match[2] === "day" ? 24 : 1);
  return time === "anl" ? 0 : undefined;
}

/** @throws ForecastError at the first line that is not an inventory's. */
export function readInventory(text: string): InventoryEntry[] {
  const entries: Omit<InventoryEntry, "length">[] = [];
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (line === "") continue;
    const [, start, year, month, day, hour, variable, level, time] = LINE.exec(line) ?? [];
    const [offset, run] = [Number(start), Date.parse(`${year}-${month}-${day}T${hour}:00Z`)];
    if (start === undefined || Number.isNaN(run)) {
      throw new ForecastError(`Line ${index + 1} is ${show(line)}, which is not a line of an inventory.`);
    }
    if (offset < (entries.at(-1)?.offset ?? 0)) {
      throw new ForecastError(`Line ${index + 1} of the inventory has an offset before that of the line above it.`);
    }
    entries.push({ offset, run, variable, level, step: stepOf(time) });
  }
  if (entries.length === 0) throw new ForecastError("The inventory is empty.");

  const offsets = [...new Set(entries.map(({ offset }) => offset))];
  const lengths = new Map(offsets.slice(1).map((next, i) => [offsets[i], next - offsets[i]]));
  return entries.map((entry) => ({ ...entry, length: lengths.get(entry.offset) }));
}
