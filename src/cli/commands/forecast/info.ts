import { ForecastFile } from "../../../forecast/file/forecast-file.ts";
import type { ForecastHeader } from "../../../forecast/file/header.ts";
import { TILE_COUNT, TILE_SIZE } from "../../../forecast/file/tile-index.ts";
import { toMinute } from "../../../support/wording.ts";
import type { Flags } from "../../flags.ts";
import { writeWhole } from "../../io/output.ts";
import { counted, labelled } from "../../layout.ts";
import { describeSize, describeSpan } from "./describe.ts";
import { reading } from "./files.ts";
import { readOptions } from "./options.ts";

function largestTile(header: ForecastHeader): number {
  return Math.max(...Array.from({ length: TILE_COUNT }, (_, index) => header.rangeOf(index).length));
}

function readable(header: ForecastHeader): string {
  const tiles = `${counted(TILE_COUNT, "tile")} of ${TILE_SIZE}°, all intact`;
  return labelled([
    ["Source", header.source],
    ["Run", toMinute(header.run)],
    ["Covers", describeSpan(header)],
    ["Size", `${describeSize(header)} in ${tiles}; the largest has ${counted(largestTile(header), "byte")}`],
    ["Format", `version ${header.formatVersion}`],
    ["Id", header.id],
  ]);
}

function json(header: ForecastHeader): string {
  const { source, formatVersion, id, byteLength } = header;
  const [run, ...times] = [header.run, ...header.times].map((time) => new Date(time).toISOString());
  const span = { from: times[0], to: times[times.length - 1] };
  const size = { bytes: byteLength, tiles: TILE_COUNT, maxTileBytes: largestTile(header) };
  return JSON.stringify({ source, run, ...span, times, formatVersion, id, ...size });
}

export async function runInfo(path: string, flags: Flags): Promise<void> {
  const { format } = readOptions(flags, [], true);
  const header = reading(path, ({ read, size }) => {
    const file = new ForecastFile(read, size);
    file.verify();
    return file.header;
  });
  await writeWhole(undefined, format, format ? json(header) : readable(header));
}
